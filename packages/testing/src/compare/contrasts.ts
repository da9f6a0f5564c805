// The difference and the ratio of two noisy means. Their intervals are recovered from those of the two means, after Zou and
// Donner, "Construction of Confidence Limits about Effect Measures: A General Approach", 2008. For shares without noise
// that is Newcombe's interval, and for means it is Welch's and Fieller's.
import type { Interval } from "@hushstat/core";
import { clamp } from "@hushstat/mechanisms";
import {
  errorOfMean,
  errorReach,
  errorTail,
  hasRows,
  meanOf,
  plausibleMeans,
  varianceOf,
  type NoisyMean,
} from "@hushstat/mechanisms/internal";
import { bisect } from "@hushstat/numeric";

/** Two means from 0 to 1, and the way back to their units. */
export interface MeanPair {
  readonly means: readonly NoisyMean[];
  /** The sampling covariance of their totals. */
  readonly covariance: number;
  /** A mean of m stands for `origin + width * m`. */
  readonly origin: number;
  readonly width: number;
  /** The variance of the origin, where that is estimated too. */
  readonly originVariance: number;
  /** The bounds of the column. */
  readonly bounds: Interval;
}

/** A range whose ends are `null` where the data set no limit. */
export type OpenInterval = readonly [low: number | null, high: number | null];

/** The estimates, and their intervals. */
export interface Contrasts {
  readonly means: readonly { readonly mean: number; readonly interval: Interval }[];
  readonly difference: number;
  readonly differenceInterval: Interval;
  readonly ratio: number | null;
  readonly ratioInterval: OpenInterval;
  readonly pValue: number;
}

/** Beyond so many standard deviations, a normal tail is below the least number. */
const MOST_DEVIATIONS = 40;

const inUnits = ({ origin, width }: MeanPair, mean: number): number => origin + width * mean;

/** Gives the interval of any sum of multiples of the two means, so many standard deviations wide. */
function combiner(pair: MeanPair, deviations: number): (first: number, second: number) => Interval {
  const { means, covariance, width, originVariance } = pair;
  const [centres, intervals] = [means.map(meanOf), means.map((mean) => plausibleMeans(mean, deviations))];
  const [one, other] = means.map((mean) => Math.sqrt(varianceOf(errorOfMean(mean))) * mean.weight);
  const correlation = one > 0 && other > 0 ? clamp(covariance / one / other, [-1, 1]) : 0;
  // A group that may be empty may have any mean, so its interval is no error that could cancel the other's.
  const isBlind = means.some((mean) => !hasRows(mean, deviations));
  return (...factors) => {
    const centre = factors[0] * inUnits(pair, centres[0]) + factors[1] * inUnits(pair, centres[1]);
    const shared = (factors[0] + factors[1]) ** 2 * deviations ** 2 * originVariance;
    const reach = (side: -1 | 1): number => {
      const [first, second] = factors.map(
        (factor, group) => factor * width * Math.abs(intervals[group][factor * side > 0 ? 1 : 0] - centres[group]),
      );
      const cross = isBlind ? Math.abs(first * second) : correlation * first * second;
      return Math.sqrt(Math.max(0, first ** 2 + second ** 2 + 2 * cross) + shared);
    };
    return [centre - reach(-1), centre + reach(1)];
  };
}

const holdsZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0;

/** Every ratio r for which the second mean less r times the first may be 0. It searches over r's angle, which is bounded. */
function plausibleRatios(
  combine: ReturnType<typeof combiner>,
  [first, second]: readonly number[],
  bounds: Interval,
): OpenInterval {
  const [canBeNegative, isUnbounded] = [bounds[0] < 0 && bounds[1] > 0, holdsZero(combine(1, 0))];
  if (canBeNegative && isUnbounded) return [null, null];
  const isPlausible = (angle: number): boolean => holdsZero(combine(-Math.sin(angle), Math.cos(angle)));
  const start = first === 0 ? Math.PI / 2 : Math.atan(second / first);
  const endTowards = (limit: number): number =>
    Math.tan(isPlausible(limit) ? limit : bisect(isPlausible, start, limit));
  return [endTowards(canBeNegative ? -Math.PI / 2 : 0), isUnbounded ? null : endTowards(Math.PI / 2)];
}

/** Compares the second mean with the first. The p-value is below 1 - `confidence` just where the intervals exclude no effect. */
export function contrastsOf(pair: MeanPair, confidence: number): Contrasts {
  const { means, bounds } = pair;
  const errors = means.map(errorOfMean);
  const within = (range: Interval, limits: Interval): Interval => [clamp(range[0], limits), clamp(range[1], limits)];
  const figures = means.map((mean, group) => ({
    mean: clamp(inUnits(pair, meanOf(mean)), bounds),
    interval: within(combiner(pair, errorReach(errors[group], confidence))(1 - group, group), bounds),
  }));
  const [first, second] = figures.map(({ mean }) => mean);

  const combine = combiner(pair, errorReach(errors.flat(), confidence));
  const mayBeEqual = (deviations: number): boolean => holdsZero(combiner(pair, deviations)(-1, 1));
  const distance = mayBeEqual(1e-9) ? 0 : bisect(mayBeEqual, MOST_DEVIATIONS, 0, 1e-7);
  const span = bounds[1] - bounds[0];
  return {
    means: figures,
    difference: second - first,
    differenceInterval: within(combine(-1, 1), [-span, span]),
    ratio: first === 0 ? null : second / first + 0,
    ratioInterval: plausibleRatios(combine, [first, second], bounds),
    pValue: errorTail(errors.flat(), distance),
  };
}
