import { InputError, type Cost, type Estimator, type PrivacyEvent } from "@hushstat/core";
import {
  fillNote,
  gaussian,
  noisyHardThreshold,
  PRODUCT_SUM_SENSITIVITY,
  READ_ROUNDING,
  resolveRho,
} from "@hushstat/mechanisms";
import { requireWork } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { featureCells, featureNames, requireRows, type RegressionData } from "../model/columns.js";
import { checkpoint, type ResponseEncoder } from "../model/encoded-data.js";
import { linearModel, type LinearModel, type Link } from "../model/linear-model.js";
import { descentOptions, requireStated } from "./family.js";
import { columnEncoder, SparseRows } from "./sparse-rows.js";
import { fixedStep, furtherSums, normalisedStep, type SparseFit } from "./thresholding-steps.js";

/** A linear model in which most coefficients are 0. */
export interface SparseModel extends LinearModel {
  /** The names of the selected coefficients, without the intercept. */
  readonly support: readonly string[];
}

/** The options of iterative hard thresholding. */
export const thresholdingOptions = z.strictObject({
  ...descentOptions,
  learningRate: descentOptions.learningRate.describe(
    "a fixed size on the encoded scale; by default each step sizes itself.",
  ),
  sparsity: z.int().positive().optional().describe("how many coefficients to select; by default up to 10."),
  steps: z
    .int()
    .positive()
    .max(10_000)
    .optional()
    .describe("the number of steps: 5, or on standardised rows more as the noise falls."),
});

/** A loss as thresholding sees it. */
export interface SparseLoss extends ResponseEncoder {
  readonly link: Link;
  slope(predictor: number, target: number): number;
  /** Each coordinate of a row's gradient is clamped to this. */
  readonly gradientBound: number;
  readonly curvature: number;
  /** The first intercept, 0 by default. */
  readonly start?: number;
  /** What an indicator is where it is not 0: at most 1, which is the default. */
  readonly indicator?: number;
  /** The paper's sensitivity of a gradient coordinate, over `gradientBound`. */
  readonly paperSensitivity: number;
}

/**
 * Iterative hard thresholding, under replace-one. Given a `learningRate` or the paper's calibration it takes the published
 * steps. Otherwise each step sizes itself, and each of its further sums costs as much as one released weight.
 */
export function hardThresholding(
  options: z.output<typeof thresholdingOptions>,
  loss: SparseLoss,
): Estimator<RegressionData, SparseModel> {
  const { features, target, intercept, steps = 5, calibration, learningRate = 1 / loss.curvature } = options;
  const encoders = featureNames(features).map((name, index) =>
    columnEncoder({ ...features[index], name }, intercept, loss.indicator),
  );
  const coordinates = encoders.flatMap((encoder) => encoder.features);
  const { sparsity = Math.max(1, Math.min(10, coordinates.length)) } = options;
  if (sparsity > coordinates.length) {
    const problem = `is ${sparsity}, and the features give ${coordinates.length} coefficients.`;
    throw new InputError("sparsity", `${problem} Lower it.`);
  }
  const isFixed = options.learningRate !== undefined || calibration === "paper";
  const further = isFixed ? 0 : furtherSums(intercept);
  const { rho, stated } = resolveRho(options);
  const rhoEach = rho / steps / (2 * sparsity + further);
  const sensitivity = PRODUCT_SUM_SENSITIVITY * READ_ROUNDING;
  const paperStrength = (): { sensitivity: number; epsilon: number; delta: number } => {
    const { epsilon, delta } = requireStated(stated);
    return { sensitivity: loss.paperSensitivity, epsilon: epsilon / steps, delta: delta / steps };
  };
  const threshold = noisyHardThreshold({
    ...(calibration === "paper" ? paperStrength() : { sensitivity, rho: 2 * sparsity * rhoEach }),
    sparsity,
    calibration,
    keep: isFixed && intercept ? [0] : [],
  });
  const noise = isFixed ? undefined : gaussian({ sensitivity, rho: rhoEach });
  const repeated = ({ events }: Cost, times: number): PrivacyEvent[] =>
    events.map((event) => ({ ...event, count: (event.count ?? 1) * times }));

  return {
    cost: {
      events: [...repeated(threshold.cost, steps), ...(noise ? repeated(noise.cost, further * steps) : [])],
      ...(stated && { stated }),
      neighbours: "replace-one",
      trust: "central",
      notes: [fillNote([...features, target])],
    },
    check: (data) => requireWork(4 * requireRows(data, features) * steps * coordinates.length, options, "Lower steps"),
    estimate(given, context) {
      const [data, targets] = [new SparseRows(encoders, featureCells(given.x, features)), loss.encode(given)];
      const { gradientBound, curvature, link, response } = loss;
      const setting = { data, intercept, gradientBound, curvature, threshold, context };
      let fit: SparseFit = { constant: loss.start ?? 0, indices: [], values: new Float64Array(0), learningRate };
      for (let step = 1; step <= steps; step++) {
        const predictors = data.combine(fit.constant, fit.indices, fit.values);
        const slopes = predictors.map((predictor, row) => loss.slope(predictor, targets[row]) / gradientBound);
        fit = noise ? normalisedStep(fit, slopes, setting, noise) : fixedStep(fit, slopes, setting);
        checkpoint(context, step, steps);
      }
      const { constant, indices, values } = fit;
      const weights = new Array<number>(coordinates.length).fill(0);
      indices.forEach((index, at) => (weights[index] = values[at]));
      if (intercept) weights.unshift(constant);
      const model = linearModel(features, { weights, link, response, features: coordinates });
      return { value: { ...model, support: indices.map((index) => coordinates[index].name) } };
    },
  };
}
