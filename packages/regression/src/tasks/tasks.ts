import { defineMethod, InputError, type Estimator } from "@hushstat/core";
import { createEncoder, countPoints, namedForm } from "@hushstat/mechanisms";
import * as z from "zod";
import { fmLinear, fmLogistic } from "../functional/fm-regression.js";
import { auditSetting } from "../model/audit-table.js";
import { regressionPlan, type RegressionData } from "../model/columns.js";
import type { LinearModel } from "../model/linear-model.js";
import { strengthOf } from "./allowance.js";
import { signalOf } from "./schedule.js";
import { clipResiduals, fitOptions, whitenedNewton } from "./whitened-newton.js";

/**
 * The signal from which adapting to the data beats spending everything on one release. `pnpm reproduce regression/rule`
 * measures both methods on either side of it.
 */
const LEAST_SIGNAL = { usual: 10, pureLinear: 3 };

/** Both candidates cost the same, and the choice looks at the number of rows alone, which is public. */
function createTask(
  family: "linear" | "logistic",
  options: z.output<z.ZodObject<typeof fitOptions>> & { clipResiduals?: boolean },
): Estimator<RegressionData, LinearModel> {
  const { features, target, epsilon, delta, intervals = delta > 0 } = options;
  const adaptive = whitenedNewton({ ...options, family });
  const functional = family === "linear" ? fmLinear : fmLogistic;
  const onePass = functional({ features, target, epsilon, delta });
  const [strength, size] = [strengthOf(epsilon, delta), createEncoder(features).features.length + 1];
  const leastSignal = family === "linear" && delta === 0 ? LEAST_SIGNAL.pureLinear : LEAST_SIGNAL.usual;
  // From totals alone, log odds would come out too close to even, however much data there is.
  const form = family === "linear" ? namedForm(functional.id, onePass.fromTotals) : undefined;
  return {
    ...adaptive,
    fromTotals: form && {
      lastResort: true,
      query(input) {
        if (!intervals) return form.query(input);
        throw new InputError(
          "intervals",
          "need the rows themselves, and a database gives only totals. Set this to false.",
        );
      },
    },
    async estimate(data, context) {
      const adapts = intervals || signalOf(strength, countPoints(data.x), size) >= leastSignal;
      const { value } = await (adapts ? adaptive : onePass).estimate(data, context);
      return { value, method: (adapts ? whitenedNewton : functional).id };
    },
  };
}

const VARIANTS = [{}, { delta: 1e-3 }, { delta: 1e-3, intervals: false }];
const [bounded, binary] = [auditSetting({ bounds: [-5, 5] }), auditSetting({ levels: [0, 1] })];

/**
 * Least squares in the columns' own units, under replace-one. With a delta it gives standard errors and intervals that
 * include the noise; without one it is pure. The result names the method that it chose.
 */
export const linearRegression = defineMethod({
  id: "linear-regression",
  kind: "estimator",
  summary: "Linear regression, with standard errors and intervals if delta is above 0.",
  options: z.strictObject({ ...fitOptions, clipResiduals }),
  create: (options) => createTask("linear", options),
  plan: regressionPlan({ usesDelta: true }),
  audit: (epsilon) =>
    VARIANTS.map((variant) => ({ options: { ...bounded.columns, epsilon, ...variant }, table: bounded.table })),
});

/**
 * Logistic regression in log odds, under replace-one, with intervals on the same terms. Without intervals and with
 * little data it chooses `fm-logistic`, which classifies well but shrinks the log odds.
 */
export const logisticRegression = defineMethod({
  id: "logistic-regression",
  kind: "estimator",
  summary: "Logistic regression, with standard errors and intervals if delta is above 0.",
  options: z.strictObject(fitOptions),
  create: (options) => createTask("logistic", options),
  plan: regressionPlan({ usesDelta: true }),
  audit: (epsilon) =>
    VARIANTS.map((variant) => ({ options: { ...binary.columns, epsilon, ...variant }, table: binary.table })),
});
