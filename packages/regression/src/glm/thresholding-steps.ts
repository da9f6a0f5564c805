// One step of iterative hard thresholding. Every release is a sum of terms in [-1, 1], which replacing a row moves by 2.
import type { Context, Mechanism } from "@hushstat/core";
import type { AdditiveMechanism, SparseVector } from "@hushstat/mechanisms";
import { dot, norm, type Vector } from "@hushstat/numeric";
import type { SparseRows } from "./sparse-rows.js";

/** A sparse fit on the encoded scale. */
export interface SparseFit extends SparseVector {
  readonly constant: number;
  /** The size of the next step. */
  readonly learningRate: number;
}

/** What a step works with. */
export interface StepSetting {
  readonly data: SparseRows;
  readonly intercept: boolean;
  /** A slope of 1 stands for a gradient of this size. */
  readonly gradientBound: number;
  readonly curvature: number;
  readonly threshold: Mechanism<Vector, SparseVector> & { readonly scale: number };
  readonly context: Context;
}

/** Below this, subtracting a sum from a weight rounds by less than one more `READ_ROUNDING` covers. */
const LARGEST_STATE = 2 ** 34;

/** A weight in units of one row's largest step. */
const inUnits = (weight: number, unit: number): number =>
  Math.max(-LARGEST_STATE, Math.min(LARGEST_STATE, weight / unit)) || 0;

/** Every weight after a gradient step, in units of one row's largest step. */
function stepAll({ indices, values }: SparseFit, sums: readonly number[], unit: number): number[] {
  const stepped = sums.map((sum) => -sum);
  indices.forEach((index, at) => (stepped[index] += inUnits(values[at], unit)));
  return stepped;
}

/** The published step, of a fixed size. An intercept is the first coordinate, which the threshold always keeps. */
export function fixedStep(fit: SparseFit, slopes: Float64Array, setting: StepSetting): SparseFit {
  const { data, intercept, gradientBound, threshold, context } = setting;
  const [unit, lead] = [(fit.learningRate * gradientBound) / data.rows, Number(intercept)];
  const stepped = stepAll(fit, data.sums(slopes), unit);
  if (intercept) stepped.unshift(inUnits(fit.constant, unit) - data.sum(slopes));
  const { indices, values } = context.release(threshold, stepped);
  return {
    constant: intercept ? unit * values[0] : 0,
    indices: indices.slice(lead).map((index) => index - lead),
    values: values.slice(lead).map((value) => unit * value),
    learningRate: fit.learningRate,
  };
}

/** How many sums {@link normalisedStep} releases besides the threshold. */
export const furtherSums = (intercept: boolean): number => (intercept ? 4 : 1);

/**
 * A step whose size follows the noisy variance of the rows along it, after Blumensath and Davies, "Normalized Iterative
 * Hard Thresholding", 2010. With an intercept the slopes are centred and the intercept absorbs the mean of the step,
 * which is what centring every feature would do, at the price of a few sums.
 */
export function normalisedStep(
  fit: SparseFit,
  slopes: Float64Array,
  setting: StepSetting,
  noise: AdditiveMechanism,
): SparseFit {
  const { data, intercept, gradientBound, curvature, threshold, context } = setting;
  const noisyMean = (terms: Float64Array): number =>
    Math.max(-1, Math.min(1, context.release(noise, data.sum(terms)) / data.rows));
  const centreOf = (terms: Float64Array): number => (intercept ? noisyMean(terms) : 0);
  const meanSlope = centreOf(slopes);
  const unit = (fit.learningRate * gradientBound) / data.rows;
  const sums = data.sums(slopes.map((slope) => Math.max(-1, Math.min(1, slope)) - meanSlope));
  const { indices, values } = context.release(threshold, stepAll(fit, sums, unit));

  const earlier = new Map(fit.indices.map((index, at) => [index, fit.values[at]]));
  const before = Float64Array.from(indices, (index) => earlier.get(index) ?? 0);
  const gradient = before.map((weight, at) => ((inUnits(weight, unit) - values[at]) * gradientBound) / data.rows);
  // Dividing by the L1 norm of the weights keeps every row's combination within ±1.
  const along = (chosen: readonly number[], weights: Float64Array): [reach: number, terms: Float64Array] => {
    const reach = norm(weights, 1);
    const shares = weights.map((weight) => weight / reach || 0);
    return [reach, data.combine(0, chosen, shares)];
  };
  const [reach, moves] = along(indices, gradient);
  const meanMove = centreOf(moves);
  const meanSquare = (1 + noisyMean(moves.map((move) => 2 * move * move - 1))) / 2;
  // Two deviations of its noise are added, since too low a variance would overshoot.
  const doubt = ((1 + 4 * Math.abs(meanMove)) * noise.scale) / data.rows;
  const bend = curvature * reach ** 2 * (Math.max(0, meanSquare - meanMove ** 2) + doubt);
  const squares = dot(gradient, gradient);
  const learningRate = squares / bend || fit.learningRate;
  // The part of the gradient that is noise is not worth following.
  const noiseSquares = indices.length * ((threshold.scale * gradientBound) / data.rows) ** 2;
  const length = Math.max(0, squares - noiseSquares) / bend || 0;

  const kept = new Set(indices);
  const [lost, losses] = along(
    fit.indices,
    fit.values.map((weight, at) => (kept.has(fit.indices[at]) ? 0 : weight)),
  );
  const shift = length * reach * meanMove + lost * centreOf(losses) - (meanSlope * gradientBound) / curvature;
  return {
    constant: fit.constant + shift,
    indices,
    values: before.map((weight, at) => weight - length * gradient[at]),
    learningRate,
  };
}
