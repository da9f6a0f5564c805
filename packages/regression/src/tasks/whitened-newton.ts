import { defineMethod, InputError, type Estimator } from "@hushstat/core";
import { createEncoder, fillNote, option, type ColumnOption } from "@hushstat/mechanisms";
import { multiplyVector, transpose } from "@hushstat/numeric";
import * as z from "zod";
import { auditSetting } from "../model/audit-table.js";
import { columnOptions, regressionPlan, requireRows, requireWidth, type RegressionData } from "../model/columns.js";
import { checkpoint, responseEncoder, withDesign } from "../model/encoded-data.js";
import { linearModel, type LinearModel } from "../model/linear-model.js";
import { Allowance, strengthOf } from "./allowance.js";
import { honestCovariance } from "./honest-covariance.js";
import { newtonSteps } from "./newton-steps.js";
import { scheduleFor, signalOf } from "./schedule.js";
import { whiten } from "./whiten.js";

/** The options that the regression tasks share with this method. */
export const fitOptions = {
  ...columnOptions,
  epsilon: option.epsilon,
  delta: option.optionalDelta,
  intervals: z.boolean().optional().describe("whether to pay for standard errors; by default, if delta is above 0."),
  confidence: option.confidence,
};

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

/**
 * Least squares or logistic regression by a few noisy Newton steps on privately whitened features, under replace-one.
 * Every release is a histogram of rows or a sum of clipped rows, at a radius that follows from earlier releases, and
 * together they spend one allowance.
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
    const { features, target, epsilon, delta, confidence, intervals = delta > 0 } = options;
    const { family = target.levels ? "logistic" : "linear" } = options;
    const isLogistic = family === "logistic";
    if (intervals && delta === 0) throw new InputError("intervals", "need a delta above 0. Add one, such as 1e-6.");
    const link = isLogistic ? "logit" : "identity";
    const encoder = createEncoder(features);
    const size = encoder.features.length + 1;
    requireWidth(size);
    const { response, encode } = responseEncoder(target, link);
    const plausible = plausibleWeights(features, isLogistic);
    const strength = strengthOf(epsilon, delta);
    return {
      cost: { ...strength.cost, notes: [fillNote([...features, target])] },
      check: (data) => void requireRows(data, features),
      estimate: (data, context) =>
        withDesign(data, options, encoder, (design) => {
          const schedule = scheduleFor(signalOf(strength, design.rows, size), { ...options, isLogistic, intervals });
          const allowance = new Allowance(strength, context);
          const { map, typicalNorm } = whiten(design, encoder.mostNonZero + 1, schedule, allowance);
          const toPlausible = transpose(map).map((row, axis) => row.map((entry) => entry / plausible[axis]));
          const problem = { design, targets: encode(data), isLogistic, typicalNorm, toPlausible, constant: map[0][0] };
          const last = newtonSteps(problem, schedule, allowance, (done) =>
            checkpoint(context, done, schedule.steps.length),
          );
          const covariance = last.scoreMoments && honestCovariance(last, last.scoreMoments, map, plausible, isLogistic);
          const weights = multiplyVector(transpose(map), last.weights);
          return { value: linearModel(features, { weights, covariance, confidence, response, link }) };
        }),
    };
  },
  plan: regressionPlan({ usesDelta: true }),
  audit: (epsilon) =>
    [
      { ...auditSetting({ bounds: [-5, 5] }), delta: 1e-3 },
      { ...auditSetting({ levels: [0, 1] }), delta: 0 },
    ].map(({ columns, table, delta }) => ({ options: { ...columns, epsilon, delta }, table })),
});
