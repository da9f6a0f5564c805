// Warnings that cost nothing, for fits whose noise is known. Noise adds its variance to a fit's error and to the spread
// of its predictions alike. So where it is most of that spread, a constant predicts better.
import { dot, multiplyVector, symmetricEigen, total, type Rows, type Vector } from "@hushstat/numeric";

/** At this share of the spread, noise has taken half of what the fit would gain over a constant. */
const MOST_NOISE = 1 / 3;

/** Warns where the noise on the predictions, as a variance, is a large part of their whole variance. */
export function noiseWarnings(noise: number, spread: number): string[] {
  if (noise <= MOST_NOISE * spread) return [];
  return [
    "The privacy noise is about as large as the differences that this fit finds, so it may predict worse than a constant. Raise epsilon, use fewer features or give tighter bounds.",
  ];
}

/** Noisy cross-products, and the weights that were found with them. */
export interface NoisyLeastSquares {
  readonly gram: Rows;
  readonly weights: Vector;
  /** The first weight is an intercept. */
  readonly intercept: boolean;
  /** Of the noise on an entry of `gram`. */
  readonly deviation: number;
  /** For a fit that went on to measure its gradient near the minimum: the noise on that. Then `gram` only guided it. */
  readonly gradientDeviation?: number;
}

/** The same for least squares from noisy cross-products. */
export function leastSquaresWarnings(fit: NoisyLeastSquares): string[] {
  const { gram, weights, intercept, deviation, gradientDeviation } = fit;
  const floor = 2 * Math.sqrt(gram.length) * deviation;
  const { values } = symmetricEigen(gram);
  const squares = gradientDeviation === undefined ? dot(weights, weights) : 0;
  const scatter =
    (gradientDeviation ?? deviation) ** 2 * (1 + squares) * total(values.map((value) => 1 / Math.max(value, floor)));
  // Where the noise hides a direction, the fit along it is pulled towards 0, which errs by at most a quarter of this.
  const pull = floor * squares * Math.max(0, 1 - Math.max(0, values[0]) / floor) ** 2;
  const centred = Float64Array.from(weights);
  if (intercept) centred[0] -= dot(gram[0], weights) / Math.max(gram[0][0], floor);
  // The spread is read from the same noisy sums, so a low estimate of it is taken.
  const spread = dot(centred, multiplyVector(gram, centred)) - deviation * dot(centred, centred);
  return noiseWarnings(scatter + pull / 4, spread);
}
