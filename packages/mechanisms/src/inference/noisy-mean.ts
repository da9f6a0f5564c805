// A mean of values in [0, 1] as the ratio of two noisy sums, with its error from the noise and the sampling together.
import type { Interval } from "@hushstat/core";
import { clamp } from "@hushstat/data/internal";
import { bisect, millsRatio, normalCdf, normalDensity } from "@hushstat/numeric";
import type { Polynomial } from "../measure/polynomials.js";
import { scaledError, type ErrorPart } from "./error-law.js";

/** One draw of noise, and the factors with which it enters the two sums. */
export interface SharedNoise extends ErrorPart {
  readonly inTotal: number;
  readonly inWeight: number;
}

/** The noisy sums behind a mean. */
export interface MeanSums {
  /** The sum of each value times its weight. */
  readonly total: number;
  /** The sum of the weights, or the number of rows. */
  readonly weight: number;
  readonly noises: readonly SharedNoise[];
}

/** A mean, with all that its interval needs. */
export interface NoisyMean extends MeanSums {
  /** The sampling variance of `total - mean * weight`, if this were the true mean. */
  sampling(mean: number): number;
}

const UNIT: Interval = [0, 1];

/** (1 - t)², 2t(1 - t) and t². They add up to 1, so a count, a mean and a variance together cost no more than a count. */
export const MOMENT_PARTS: readonly Polynomial[] = [
  [[1], [-2, 0], [1, 0, 0]],
  [
    [2, 0],
    [-2, 0, 0],
  ],
  [[1, 0, 0]],
];

/** w(1 - t) and wt, for a weight w and a value t at these places. */
export const weightedParts = (weight: number, value: number): Polynomial[] => [
  [
    [1, weight],
    [-1, weight, value],
  ],
  [[1, weight, value]],
];

/** The sums from totals that divide each row's weight among them. `levels` has the value for which each total stands. */
export function sumsOfParts(totals: ArrayLike<number>, levels: readonly number[], noise: ErrorPart): MeanSums {
  return {
    total: levels.reduce((sum, level, part) => sum + level * totals[part], 0),
    weight: levels.reduce((sum, _, part) => sum + totals[part], 0),
    noises: levels.map((inTotal) => ({ ...noise, inTotal, inWeight: 1 })),
  };
}

export const meanOf = ({ total, weight }: MeanSums): number => clamp(weight > 0 ? total / weight : 0.5, UNIT);

/** A noisy sum of squares, and the standard deviation of its noise. */
export interface NoisySquares {
  readonly value: number;
  readonly deviation: number;
}

/** The sums from the three totals of {@link MOMENT_PARTS}, and the squared distances from the mean. */
export function momentsOfParts(totals: ArrayLike<number>, noise: ErrorPart): MeanSums & { squares: NoisySquares } {
  const sums = sumsOfParts(totals, [0, 1 / 2, 1], noise);
  const mean = meanOf(sums);
  const factors = [mean ** 2, -mean * (1 - mean), (1 - mean) ** 2];
  const value = factors.reduce((sum, factor, part) => sum + factor * totals[part], 0);
  return { ...sums, squares: { value, deviation: Math.sqrt(noise.variance) * Math.hypot(...factors) } };
}

/** What a noisy sum of squares is taken to exceed its estimate by, in deviations of its noise. Set by simulation. */
const CAUTION = 0.5;

/**
 * A sum of squares for use in a standard error. Noise can make it far too small, or negative, and an interval loses more
 * from that than it gains from the opposite error. So this is its mean given that it is positive, and a little more.
 */
export function cautiousSquares({ value, deviation }: NoisySquares): number {
  if (!(deviation > 0)) return Math.max(0, value);
  const score = value / deviation;
  const lift = score < 0 ? 1 / millsRatio(-score) : normalDensity(score) / normalCdf(score);
  return value + deviation * (lift + CAUTION);
}

/** A mean whose sampling variance is this sum of squares, or the most that values in [0, 1] can have if that is less. */
export function withSquares(sums: MeanSums, squares: number): NoisyMean {
  const { sampling: most } = asShare(sums);
  return { ...sums, sampling: (mean) => Math.min(squares, Math.max(most(mean), most(meanOf(sums)))) };
}

/** A share, whose sampling variance follows from its true value, as in Wilson's interval. Weights change it by a `factor`. */
export function asShare(sums: MeanSums, factor = 1): NoisyMean {
  return { ...sums, sampling: (share) => factor * Math.max(0, sums.weight) * share * (1 - share) };
}

/** A share whose rows have weights of at most 1, from their squared weighted distances from it. */
export function asWeightedShare(sums: MeanSums, squares: number): NoisyMean {
  const unweighted = asShare(sums).sampling(meanOf(sums));
  // With next to no events the squares say nothing of the weights, and the factor tends to its largest value, 1.
  const lacking = Math.max(0, 1 - unweighted);
  return asShare(sums, Math.min(1, (squares + lacking) / (unweighted + lacking)));
}

/** The variance of the noise in `total - mean * weight`. */
const noiseAt = ({ noises }: MeanSums, mean: number): number =>
  noises.reduce((sum, { variance, inTotal, inWeight }) => sum + variance * (inTotal - mean * inWeight) ** 2, 0);

const weightDeviation = ({ noises }: MeanSums): number =>
  Math.sqrt(noises.reduce((sum, { variance, inWeight }) => sum + variance * inWeight ** 2, 0));

/** Whether the rows stand out from the noise by so many standard deviations. */
export const hasRows = (sums: MeanSums, deviations: number): boolean =>
  sums.weight > deviations * weightDeviation(sums) && sums.weight > 0;

/** The parts of the mean's error: first the sampling, then the noises. */
export function errorOfMean(mean: NoisyMean): ErrorPart[] {
  const [at, weight] = [meanOf(mean), Math.max(mean.weight, weightDeviation(mean), 1e-9)];
  const noises = mean.noises.map((noise) => scaledError(noise, noise.inTotal - at * noise.inWeight));
  return [{ variance: mean.sampling(at) }, ...noises].map((part) => scaledError(part, 1 / weight));
}

/** Every mean from which the sums are at most so many standard deviations away, as in Fieller's interval for a ratio. */
export function plausibleMeans(mean: NoisyMean, deviations: number): Interval {
  if (!hasRows(mean, deviations)) return UNIT;
  const estimate = meanOf(mean);
  const isPlausible = (other: number): boolean =>
    ((other - estimate) * mean.weight) ** 2 <= deviations ** 2 * (mean.sampling(other) + noiseAt(mean, other));
  const endTowards = (limit: number): number =>
    isPlausible(limit) ? limit : bisect(isPlausible, estimate, limit, 1e-12);
  return [endTowards(0), endTowards(1)];
}
