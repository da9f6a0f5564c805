import { defineMethod, InputError, type Estimator, type TotalsForm } from "@hushstat/core";
import { createEncoder, namedForm, type Steps } from "@hushstat/mechanisms";
import { measureCrossProducts } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { fmLinear, fmLogistic } from "../functional/fm-regression.js";
import { functionalModel } from "../functional/functional-model.js";
import { coordinatesOf, unpackMoments } from "../functional/moment-totals.js";
import { auditSetting } from "../model/audit-table.js";
import type { RegressionData } from "../model/columns.js";
import { responseEncoder } from "../model/encoded-data.js";
import type { LinearModel } from "../model/linear-model.js";
import { parseModel } from "../model/parse-model.js";
import { fitEstimator, fitOptions, fitPlan, type FitOptions, type Fitting } from "./fit-task.js";
import { signalOf } from "./schedule.js";
import { clipResiduals, newtonFit, whitenedNewton } from "./whitened-newton.js";

/**
 * The signal from which adapting to the data beats spending everything on one release. `pnpm reproduce regression/rule`
 * measures both methods on either side of it.
 */
const LEAST_SIGNAL = { usual: 10, pureLinear: 3 };

/** The functional mechanism's fit, from one measurement of the cross-products. */
function* onePassFit(
  { rows, columns, features, left }: Fitting,
  options: FitOptions,
  isLogistic: boolean,
): Steps<LinearModel> {
  const { column: target, response } = responseEncoder(options.target, isLogistic ? "logit" : "identity");
  const coordinates = coordinatesOf(columns, { features, target, intercept: true }, isLogistic);
  const { totals, noise } = yield* measureCrossProducts({ rows, coordinates, share: left });
  const moments = { ...unpackMoments(totals, coordinates.length), deviation: Math.sqrt(noise.variance) };
  return functionalModel(moments, {
    columns: features,
    response,
    intercept: true,
    isLogistic,
    repair: "floor",
    ridge: 0,
  });
}

/** On a source that cannot answer in rounds, least squares without intervals can still be had from one set of totals. */
function withOnePassQuery(
  form: TotalsForm<LinearModel> | undefined,
  options: FitOptions,
): TotalsForm<LinearModel> | undefined {
  const { features, target, epsilon, delta, neighbours, intervals = delta > 0 } = options;
  if (!form?.task || neighbours !== "replace-one") return form;
  const query: TotalsForm<LinearModel>["query"] = (input) => {
    const onePass = namedForm(fmLinear.id, fmLinear({ features, target, epsilon, delta }).fromTotals);
    if (onePass && !intervals) return onePass.query(input);
    throw new InputError(
      "intervals",
      "need a source that answers in rounds, as tableSource and a database do. Set this to false.",
    );
  };
  return { lastResort: true, query, task: { ...form.task, query } };
}

/** Both candidates spend the same allowance. The choice looks at the number of rows alone, which is public or noisy. */
function createTask(
  family: "linear" | "logistic",
  options: FitOptions & { clipResiduals?: boolean },
): Estimator<RegressionData, LinearModel> {
  const [{ features, delta, intervals = delta > 0 }, isLogistic] = [options, family === "logistic"];
  const [adaptiveFit, size] = [newtonFit(options, isLogistic), createEncoder(features).features.length + 1];
  const leastSignal = !isLogistic && delta === 0 ? LEAST_SIGNAL.pureLinear : LEAST_SIGNAL.usual;
  const estimator = fitEstimator(options, isLogistic, function* (fitting) {
    const adapts = intervals || signalOf(fitting.strength, fitting.measurer.count, size) >= leastSignal;
    if (adapts) return { value: yield* adaptiveFit(fitting), method: whitenedNewton.id };
    return { value: yield* onePassFit(fitting, options, isLogistic), method: (isLogistic ? fmLogistic : fmLinear).id };
  });
  return isLogistic ? estimator : { ...estimator, fromTotals: withOnePassQuery(estimator.fromTotals, options) };
}

const VARIANTS = [{}, { delta: 1e-3 }, { delta: 1e-3, intervals: false, neighbours: "add-remove" }] as const;
const [bounded, binary] = [auditSetting({ bounds: [-5, 5] }), auditSetting({ levels: [0, 1] })];

/**
 * Least squares in the columns' own units, on the rows without a blank. With a delta it gives standard errors and intervals that
 * include the noise; without one it is pure. The result names the method that it chose.
 */
export const linearRegression = defineMethod({
  id: "linear-regression",
  kind: "estimator",
  summary: "Linear regression, with standard errors and intervals if delta is above 0.",
  options: z.strictObject({ ...fitOptions, clipResiduals }),
  create: (options) => createTask("linear", options),
  resultKind: "coefficients",
  restore: parseModel,
  plan: fitPlan(),
  audit: (epsilon) =>
    VARIANTS.map((variant) => ({ options: { ...bounded.columns, epsilon, ...variant }, table: bounded.table })),
});

/**
 * Logistic regression in log odds, with intervals on the same terms. Without intervals and with
 * little data it chooses `fm-logistic`, which classifies well but shrinks the log odds.
 */
export const logisticRegression = defineMethod({
  id: "logistic-regression",
  kind: "estimator",
  summary: "Logistic regression, with standard errors and intervals if delta is above 0.",
  options: z.strictObject(fitOptions),
  create: (options) => createTask("logistic", options),
  resultKind: "coefficients",
  restore: parseModel,
  plan: fitPlan(),
  audit: (epsilon) =>
    VARIANTS.map((variant) => ({ options: { ...binary.columns, epsilon, ...variant }, table: binary.table })),
});
