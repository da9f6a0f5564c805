// Figures with standard errors that allow for the noise and for the sampling of the rows.
import type { Expression, Interval } from "@hushstat/core";
import { clamp, measurePolynomials, type RowStep, type Steps } from "@hushstat/mechanisms";
import { normalQuantile } from "@hushstat/numeric";
import type { Purse } from "../survey/purse.js";

/** What every measurement of an evaluation needs. */
export interface Judging {
  readonly rows: readonly RowStep[];
  readonly purse: Purse;
  readonly confidence: number;
  /** The most rows of one person. They may be all alike, which multiplies the variance of sampling by as much. */
  readonly rowsEach: number;
}

/** An estimate, and the variances that the noise and the sampling give it. */
export interface Figure {
  readonly value: number;
  readonly noise: number;
  readonly sampling: number;
}

/** Half the width of a figure's interval. Laplace noise has longer tails than its variance suggests. */
export function marginOf({ noise, sampling }: Figure, { confidence, purse }: Judging): number {
  const normal = -normalQuantile((1 - confidence) / 2);
  const ofNoise = purse.isGaussian ? normal : Math.max(normal, -Math.log(1 - confidence) / Math.SQRT2);
  return Math.sqrt(ofNoise ** 2 * noise + normal ** 2 * sampling);
}

/** A figure within its limits, and its interval. */
export function reported(figure: Figure, limits: Interval, judging: Judging): { value: number; interval: Interval } {
  const [value, margin] = [clamp(figure.value, limits), marginOf(figure, judging)];
  if (!(margin < Infinity)) return { value, interval: limits };
  return { value, interval: [clamp(value - margin, limits), clamp(value + margin, limits)] };
}

/** Where a divisor is within this many deviations of 0, the quotient could be anything. */
export const LEAST_DIVISOR = 3;

/** The share of some rows among all, from the two noisy counts and the variance of each one's noise. */
export function shareOf([some, others]: Interval, [first, second]: Interval, { rowsEach }: Judging): Figure {
  const all = some + others;
  if (all < Math.max(0.5, LEAST_DIVISOR * Math.sqrt(first + second)))
    return { value: some / all, noise: Infinity, sampling: 0 };
  // Two more rows on each side keep the interval open near 0 and 1 (Agresti and Coull, 1998).
  const share = (clamp(some, [0, all]) + 2) / (all + 4);
  const noise = ((1 - share) ** 2 * first + share ** 2 * second) / all ** 2;
  return { value: some / all, noise, sampling: (rowsEach * share * (1 - share)) / (all + 4) };
}

/** The count and the squares only shape the interval, so they get this small a weight. */
const MINOR = 0.3;

/** The mean of a value that is clamped to `bounds`, which must be [0, top] or [-top, top]. */
export function* meanOf(of: Expression, bounds: Interval, share: number, judging: Judging): Steps<Figure> {
  const [low, width] = [bounds[0] / bounds[1], 1 - bounds[0] / bounds[1]];
  const { totals, noise } = yield* measurePolynomials({
    rows: judging.rows,
    values: [{ of, bounds }],
    totals: [
      [[MINOR]],
      [[low], [width, 0]],
      [[MINOR * low ** 2], [2 * MINOR * low * width, 0], [MINOR * width ** 2, 0, 0]],
    ],
    share: judging.purse.take(share),
  });
  const [count, deviation] = [totals[0] / MINOR, Math.sqrt(noise.variance) / MINOR];
  if (count < Math.max(0.5, LEAST_DIVISOR * deviation))
    return { value: bounds[1] * clamp(totals[1] / judging.purse.rows, [low, 1]), noise: Infinity, sampling: 0 };
  const mean = totals[1] / count;
  // The noise may hide the variance, which is then taken to be as small as it can plausibly be.
  const variance = clamp(totals[2] / MINOR / count - mean ** 2, [Math.min(mean ** 2, deviation / count), 1]);
  return {
    value: bounds[1] * mean,
    noise: (bounds[1] / count) ** 2 * (noise.variance + (mean * deviation) ** 2),
    sampling: (bounds[1] ** 2 * judging.rowsEach * variance) / count,
  };
}
