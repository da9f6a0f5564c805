import { defineMethod, type Estimator } from "@hushstat/core";
import { signalOf } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { auditSetting } from "../model/audit-table.js";
import type { RegressionData } from "../model/columns.js";
import type { LinearModel } from "../model/linear-model.js";
import { parseModel } from "../model/parse-model.js";
import { clipResiduals, familyEstimator, newtonFit, taskOptions, taskPlan, type TaskOptions } from "./newton-fit.js";
import { onePassFit, suitsOnePass, withOnePassQuery } from "./one-pass.js";
import { whitenedNewton } from "./whitened-newton.js";

/**
 * The signal from which adapting to the data beats spending everything on one release. `pnpm reproduce regression/rule`
 * measures both methods on either side of it.
 */
const LEAST_SIGNAL = { logistic: 10, linear: 6, pureLinear: 3 };

/** Both candidates spend the same allowance. The choice looks at the number of rows alone, which is public or noisy. */
function createTask(family: "linear" | "logistic", options: TaskOptions): Estimator<RegressionData, LinearModel> {
  const estimator = familyEstimator(family, options, function* (fitting) {
    const { measurer, matrix, intervals } = fitting;
    const least = LEAST_SIGNAL[family === "linear" && measurer.isPure ? "pureLinear" : family];
    const isScarce = signalOf(measurer.strength, measurer.count, matrix.regressors.length + 1) < least;
    if (isScarce && !intervals && suitsOnePass(options) && measurer.rows.maxRows === 1)
      return yield* onePassFit(fitting, options, family === "logistic");
    return { ...(yield* newtonFit(family, options, fitting)), method: whitenedNewton.id };
  });
  return family === "linear"
    ? { ...estimator, fromTotals: withOnePassQuery(estimator.fromTotals, options) }
    : estimator;
}

const VARIANTS = [{}, { delta: 1e-3 }, { delta: 1e-3, intervals: false, neighbours: "add-remove" }] as const;

function auditOf(target: Parameters<typeof auditSetting>[0]) {
  const { columns, table } = auditSetting(target);
  return (epsilon: number) => VARIANTS.map((variant) => ({ options: { ...columns, epsilon, ...variant }, table }));
}

/**
 * How a number depends on some columns: least squares in their own units, on the rows without a blank. With a delta or a
 * rho it gives robust standard errors, intervals and p-values that include the noise; without, it is pure. The result
 * names the method that it chose.
 *
 * @example
 * await patients.run({ method: "linear-regression", formula: "cost ~ age * smoker", epsilon: 1, delta: 1e-6 });
 */
export const linearRegression = defineMethod({
  id: "linear-regression",
  kind: "estimator",
  summary: "Linear regression, with standard errors and intervals if delta is above 0.",
  knownAs: ["lm", "ols", "glm", "svyglm", "regression", "linear", "least-squares", "anova", "ancova"],
  options: z.strictObject({ ...taskOptions, clipResiduals }),
  create: (options) => createTask("linear", options),
  resultKind: "coefficients",
  restore: parseModel,
  plan: taskPlan(),
  audit: auditOf({ bounds: [-5, 5] }),
});

/**
 * How the odds of an event depend on some columns, as log odds and odds ratios, with intervals on the same terms. Without
 * intervals and with little data it chooses `fm-logistic`, which classifies well but shrinks the log odds.
 *
 * @example
 * await patients.run({ method: "logistic-regression", formula: "died ~ age + I(age^2) + sex", epsilon: 1, delta: 1e-6 });
 */
export const logisticRegression = defineMethod({
  id: "logistic-regression",
  kind: "estimator",
  summary: "Logistic regression, with odds ratios, and with standard errors and intervals if delta is above 0.",
  knownAs: ["glm", "svyglm", "regression", "logit", "logistic", "odds-ratio"],
  options: z.strictObject(taskOptions),
  create: (options) => createTask("logistic", options),
  resultKind: "coefficients",
  restore: parseModel,
  plan: taskPlan(),
  audit: auditOf({ levels: [0, 1] }),
});

/**
 * How the rate of a count depends on some columns, as log rates and rate ratios. An `offset(log(years))` in the formula
 * makes it a rate for each year. Its errors are robust, so they allow for overdispersion, and on an outcome of 0 or 1 it
 * gives risk ratios (Zou, "A Modified Poisson Regression Approach to Prospective Studies with Binary Data", 2004).
 *
 * @example
 * await patients.run({ method: "poisson-regression", formula: "visits ~ plan + offset(log(years))", epsilon: 1, delta: 1e-6 });
 */
export const poissonRegression = defineMethod({
  id: "poisson-regression",
  kind: "estimator",
  summary: "Poisson regression for counts, with an offset, rate ratios, and errors that allow for overdispersion.",
  knownAs: ["glm", "svyglm", "poisson", "quasipoisson", "negative-binomial", "glm.nb", "rate-ratio"],
  options: z.strictObject({ ...taskOptions, clipResiduals }),
  create: (options) => familyEstimator("poisson", options),
  resultKind: "coefficients",
  restore: parseModel,
  plan: taskPlan(),
  audit: auditOf({ bounds: [0, 5] }),
});
