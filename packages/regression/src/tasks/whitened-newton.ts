import { defineMethod, InputError, type Estimator } from "@hushstat/core";
import { createEncoder, type ColumnOption, type Steps } from "@hushstat/mechanisms";
import { multiplyVector, transpose } from "@hushstat/numeric";
import * as z from "zod";
import { auditSetting } from "../model/audit-table.js";
import { requireWidth, type RegressionData } from "../model/columns.js";
import { responseEncoder } from "../model/encoded-data.js";
import { linearModel, type LinearModel } from "../model/linear-model.js";
import { fitEstimator, fitOptions, fitPlan, type FitOptions, type Fitting } from "./fit-task.js";
import { honestCovariance } from "./honest-covariance.js";
import { newtonSteps } from "./newton-steps.js";
import { scheduleFor, signalOf } from "./schedule.js";
import { whiten } from "./whiten.js";

/** The option of linear fits that trades width for safety against rare, extreme responses. */
export const clipResiduals = z
  .boolean()
  .default(true)
  .describe("false: assume that any residual may span the response's bounds, for wider intervals.");

/** An encoded slope is the effect of half a column's range, which may be hundreds of its standard deviations. */
const PLAUSIBLE_SLOPE = 500;

/** The size that each encoded weight could have. A level's effect is within the response's range, or 10 in log odds. */
function plausibleWeights(features: readonly ColumnOption[], isLogistic: boolean): number[] {
  const sizes = features.flatMap(({ levels }) =>
    levels ? levels.slice(1).map(() => (isLogistic ? 10 : 2)) : [PLAUSIBLE_SLOPE],
  );
  return [PLAUSIBLE_SLOPE * Math.sqrt(features.length), ...sizes];
}

/** Checks a fit's options, and gives its steps. */
export function newtonFit(
  options: FitOptions & { readonly clipResiduals?: boolean },
  isLogistic: boolean,
): (fitting: Fitting) => Steps<LinearModel> {
  const { delta, confidence, intervals = delta > 0, clipResiduals: clips = true } = options;
  if (intervals && delta === 0) throw new InputError("intervals", "need a delta above 0. Add one, such as 1e-6.");
  const link = isLogistic ? "logit" : "identity";
  const encoder = createEncoder(options.features);
  const size = encoder.features.length + 1;
  requireWidth(size);
  const { response } = responseEncoder(options.target, link);
  const plausible = plausibleWeights(options.features, isLogistic);
  return function* ({ vector: encoded, target, strength, measurer, features, onStep }) {
    const schedule = scheduleFor(signalOf(strength, measurer.count, size), {
      clipResiduals: clips,
      isLogistic,
      intervals,
    });
    const { vector, map, typicalNorm } = yield* whiten(encoded, encoder.mostNonZero + 1, schedule, measurer);
    const toPlausible = transpose(map).map((row, axis) => row.map((entry) => entry / plausible[axis]));
    const problem = { vector, target, isLogistic, typicalNorm, toPlausible, constant: map[0][0] };
    const last = yield* newtonSteps(problem, schedule, measurer, (done) => onStep(done, schedule.steps.length));
    const covariance = last.scoreMoments && honestCovariance(last, last.scoreMoments, map, plausible, isLogistic);
    return linearModel(features, {
      weights: multiplyVector(transpose(map), last.weights),
      covariance,
      confidence,
      response,
      link,
    });
  };
}

/**
 * Least squares or logistic regression by a few noisy Newton steps on privately whitened features.
 * Every measurement is a histogram of rows or a sum of clipped rows, at a radius that follows from earlier ones.
 */
export const whitenedNewton = defineMethod({
  id: "whitened-newton",
  kind: "estimator",
  summary: "Linear or logistic regression that adapts to the data's scale, with intervals that include the noise.",
  citation: 'Avella-Medina, Bradshaw and Loh, "Differentially Private Inference via Noisy Optimization", 2023',
  options: z.strictObject({
    ...fitOptions,
    family: z.enum(["linear", "logistic"]).optional().describe("by default logistic if the response has levels."),
    clipResiduals,
  }),
  create(options): Estimator<RegressionData, LinearModel> {
    const isLogistic = (options.family ?? (options.target.levels ? "logistic" : "linear")) === "logistic";
    const fit = newtonFit(options, isLogistic);
    return fitEstimator(options, isLogistic, function* (fitting) {
      return { value: yield* fit(fitting) };
    });
  },
  plan: fitPlan(),
  audit: (epsilon) =>
    [
      { ...auditSetting({ bounds: [-5, 5] }), delta: 1e-3 },
      { ...auditSetting({ levels: [0, 1] }), delta: 0 },
    ].map(({ columns, table, delta }) => ({ options: { ...columns, epsilon, delta }, table })),
});
