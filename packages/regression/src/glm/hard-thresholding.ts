import { InputError, type Estimator } from "@hushstat/core";
import {
  createEncoder,
  fillNote,
  noisyHardThreshold,
  PRODUCT_SUM_SENSITIVITY,
  productSum,
  READ_ROUNDING,
  resolveRho,
} from "@hushstat/mechanisms";
import { addScaled } from "@hushstat/numeric";
import * as z from "zod";
import { featureCells, requireRows, type RegressionData } from "../model/columns.js";
import { checkpoint, type ResponseEncoder } from "../model/encoded-data.js";
import { linearModel, type LinearModel, type Link } from "../model/linear-model.js";
import { descentOptions, requireStated } from "./family.js";

/** A linear model in which most coefficients are 0. */
export interface SparseModel extends LinearModel {
  /** The names of the selected coefficients, without the intercept. */
  readonly support: readonly string[];
}

/** The options of iterative hard thresholding. */
export const thresholdingOptions = z.strictObject({
  ...descentOptions,
  sparsity: z.int().positive().optional().describe("how many coefficients to select; by default up to 10."),
  steps: z.int().positive().max(10_000).default(5).describe("the number of steps; few and large ones work best."),
});

/** A loss as thresholding sees it. */
export interface SparseLoss extends ResponseEncoder {
  readonly link: Link;
  slope(predictor: number, target: number): number;
  /** Each coordinate of a row's gradient is clamped to this. */
  readonly gradientBound: number;
  readonly curvature: number;
  /** The paper's sensitivity of a gradient coordinate, over `gradientBound`. */
  readonly paperSensitivity: number;
}

/** Below this, subtracting a sum from a weight rounds by less than one more `READ_ROUNDING` covers. */
const LARGEST_STATE = 2 ** 34;

/**
 * Iterative hard thresholding, under replace-one. The weights are kept in units of one row's largest step, in which
 * replacing a row moves each coordinate of the stepped vector by at most 2. Columns are encoded one at a time, so the
 * data is never copied.
 */
export function hardThresholding(
  options: z.output<typeof thresholdingOptions>,
  loss: SparseLoss,
): Estimator<RegressionData, SparseModel> {
  const { features, target, intercept, steps, calibration, stepSize = 1 / loss.curvature } = options;
  const encoders = features.map((column) => createEncoder([column], { centred: intercept }));
  const coordinates = createEncoder(features, { centred: intercept }).features;
  const owners = encoders.flatMap((encoder, column) => encoder.features.map((_, part) => ({ column, part })));
  const { sparsity = Math.max(1, Math.min(10, owners.length)) } = options;
  if (sparsity > owners.length) {
    throw new InputError("sparsity", `is ${sparsity}, and the features give ${owners.length} coefficients. Lower it.`);
  }
  const lead = Number(intercept);
  const { rho, stated } = resolveRho(options);
  const paperStrength = (): { sensitivity: number; epsilon: number; delta: number } => {
    const { epsilon, delta } = requireStated(stated);
    return { sensitivity: loss.paperSensitivity, epsilon: epsilon / steps, delta: delta / steps };
  };
  const threshold = noisyHardThreshold({
    ...(calibration === "paper"
      ? paperStrength()
      : { sensitivity: PRODUCT_SUM_SENSITIVITY * READ_ROUNDING, rho: rho / steps }),
    sparsity,
    calibration,
    keep: intercept ? [0] : [],
  });
  const events = threshold.cost.events.map((event) => ({ ...event, count: (event.count ?? 1) * steps }));

  return {
    cost: {
      events,
      ...(stated && { stated }),
      neighbours: "replace-one",
      trust: "central",
      notes: [fillNote([...features, target])],
    },
    check: (data) => void requireRows(data, features),
    estimate(data, context) {
      const [cells, targets] = [featureCells(data.x, features), loss.encode(data)];
      const rows = targets.length;
      const unit = (stepSize * loss.gradientBound) / rows;
      const ones = new Float64Array(rows).fill(1);
      const columnAt = (index: number): Float64Array => {
        if (index < lead) return ones;
        const { column, part } = owners[index - lead];
        return encoders[column].encode([cells[column]])[part];
      };
      const state = new Float64Array(lead + owners.length);
      let kept: number[] = [];
      for (let step = 1; step <= steps; step++) {
        const predictors = new Float64Array(rows);
        for (const index of kept) addScaled(predictors, unit * state[index], columnAt(index));
        const slopes = predictors.map((predictor, row) => loss.slope(predictor, targets[row]) / loss.gradientBound);
        const sums = encoders.flatMap((encoder, column) =>
          encoder.encodeForProducts([cells[column]], 0, rows).map((encoded) => productSum(encoded, slopes)),
        );
        if (intercept) sums.unshift(productSum(ones, slopes));
        const stepped = state.map((weight, index) => weight - sums[index]);
        const { indices, values } = context.release(threshold, stepped);
        state.fill(0);
        kept = indices;
        kept.forEach((index, at) => (state[index] = Math.max(-LARGEST_STATE, Math.min(LARGEST_STATE, values[at]))));
        checkpoint(context, step, steps);
      }
      const weights = state.map((weight) => unit * weight);
      const model = linearModel(features, { weights, link: loss.link, response: loss.response, features: coordinates });
      return { value: { ...model, support: kept.slice(lead).map((index) => coordinates[index - lead].name) } };
    },
  };
}
