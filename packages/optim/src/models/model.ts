import type { Cells, RandomSource } from "@hushstat/core";
import { countUp, type Vector } from "@hushstat/numeric";

/** A row that lists only its entries that are not zero. Repeated indices add up; `values` are 1 by default. */
export interface SparseRow {
  readonly indices: Vector;
  readonly values?: Vector;
}

/** Inputs: a list of rows (arrays or {@link SparseRow}s), or one typed array that holds dense rows end to end. */
export type Inputs = Cells;

/** Training data. An example with a cell that is not a finite number has no gradient. */
export interface Examples {
  readonly x: Inputs;
  readonly y: Cells;
}

/** Row numbers. */
export type Batch = Int32Array;

/**
 * Asks for the sum over `batch` of each example's
 * `clip(scale * (weight * gradient(parameters) - previousWeight * gradient(previous)))`.
 */
export interface GradientQuery {
  readonly parameters: Float64Array;
  readonly batch: Batch;
  /** The bound on each example's L2 norm: at least 1e-6, or `Infinity`. */
  readonly clip: number;
  /** One positive factor for each parameter, at most 1e12. */
  readonly scale?: Float64Array;
  readonly difference?: { readonly weight: number; readonly previous: Float64Array; readonly previousWeight: number };
}

/** A model together with its training data. Everything that it returns is exact, and so not private. */
export interface Objective {
  readonly rows: number;
  /** Each example's loss. */
  losses(parameters: Float64Array, batch: Batch): Float64Array;
  /**
   * Each example gives a vector of norm at most `clip` that depends on no other example, and zero if it is not finite.
   * The result is within `clip / 512` of their exact sum, whatever the batch's size: see {@link gradientSensitivity}.
   */
  gradientSum(query: GradientQuery): Float64Array;
  /** A quicker way to the losses at `parameters - length * direction`, for many lengths. Each overwrites the last. */
  lossesAlong?(parameters: Float64Array, direction: Float64Array, batch: Batch): (length: number) => Float64Array;
  /** `gradientSum` for a whole run, on this many threads if the platform has them. The calling thread is one. */
  inParallel?(workers: number): ParallelGradients;
}

/** Threads that sum gradients, one query at a time. The objective's next sum of gradients may overwrite the last. */
export interface ParallelGradients {
  /**
   * `meanwhile` draws part of the noise for every parameter. If it is called while the other threads work, less is left
   * to do afterwards. It need not be called.
   */
  gradientSum(query: GradientQuery, meanwhile?: () => void): Promise<Float64Array>;
  close(): void;
}

/** What is proven of one example's loss, for inputs of a given norm. */
export interface Certificate {
  readonly lipschitz: number;
  readonly smoothness: number;
  readonly convex: boolean;
}

/** A family of functions with a flat vector of parameters. It holds neither parameters nor data. */
export interface Model {
  /** The number of parameters. */
  readonly size: number;
  /** The number of scores for one row. */
  readonly outputs: number;
  /** Parameters to start from. */
  initial(random: RandomSource): Float64Array;
  /** The scores of all rows, end to end. */
  forward(parameters: Float64Array, x: Inputs): Float64Array;
  /** One row's prediction from its scores. */
  decide(scores: Float64Array): number;
  /** Refuses data of the wrong shape, and returns the number of rows. */
  check(data: Examples): number;
  /** Never throws on cells. */
  bind(data: Examples): Objective;
  /** Bounds for inputs of at most this L2 norm, where the model can prove them. */
  certify?(rowNorm: number): Certificate;
  /** The JSON from which `parseTrainedModel` makes this model again. A model of your own has none. */
  readonly spec?: { readonly type: string };
}

/** How far a computed sum of gradients may lie from the exact one, as a share of the clipping bound. */
const SUM_ERROR = 2 ** -9;

/**
 * The L2 sensitivity of {@link Objective.gradientSum}. The exact sums of neighbours differ by one vector of norm at
 * most `clip`, or two if a row is replaced, and each computed sum adds its own rounding error.
 */
export function gradientSensitivity(clip: number, neighbours: "replace-one" | "add-remove" | "zero-out"): number {
  return clip * ((neighbours === "replace-one" ? 2 : 1) + 2 * SUM_ERROR);
}

/** The plain mean gradient over a batch, by default all rows. It is not private. */
export function meanGradient(
  objective: Objective,
  parameters: Float64Array,
  batch = countUp(objective.rows),
): Float64Array {
  const sum = objective.gradientSum({ parameters, batch, clip: Infinity });
  for (let index = 0; index < sum.length; index++) sum[index] /= Math.max(1, batch.length);
  return sum;
}
