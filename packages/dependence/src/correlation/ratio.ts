import type { Interval } from "@hushstat/core";
import { clamp, type NoiseLaw } from "@hushstat/mechanisms";
import { marginOfMany } from "@hushstat/mechanisms/internal";
import { dot, norm } from "@hushstat/numeric";

/** A function of the released sums, with its slope in each of them. */
export interface Moment {
  readonly value: number;
  readonly slopes: readonly number[];
}

/** The three parts of a correlation, on any common scale. */
export interface Moments {
  readonly covariance: Moment;
  readonly xVariance: Moment;
  readonly yVariance: Moment;
}

const ANY: Interval = [-1, 1];

/**
 * The correlation, and every value r for which covariance - r √(xVariance yVariance) is within its own noise, to first
 * order. If a variance is within its noise of 0, the data could have any correlation.
 */
export function correlationOf(
  { covariance, xVariance, yVariance }: Moments,
  noise: Omit<NoiseLaw, "simulate">,
  confidence: number,
): { value: number; interval: Interval } {
  const margin = marginOfMany(noise, confidence);
  // A variance below the noise's scale would blow the noise up.
  const spread = Math.sqrt(Math.max(xVariance.value, noise.scale) * Math.max(yVariance.value, noise.scale));
  const centre = covariance.value / spread;
  const value = clamp(centre, ANY);
  if ([xVariance, yVariance].some((variance) => variance.value <= margin * norm(variance.slopes))) {
    return { value, interval: ANY };
  }

  // The ends solve (centre - r)² = |top - r bottom|².
  const top = covariance.slopes.map((slope) => (margin * slope) / spread);
  const bottom = xVariance.slopes.map(
    (slope, sum) => (margin / 2) * (slope / xVariance.value + yVariance.slopes[sum] / yVariance.value),
  );
  const [a, b, c] = [1 - dot(bottom, bottom), centre - dot(top, bottom), centre ** 2 - dot(top, top)];
  const root = Math.sqrt(Math.max(0, b * b - a * c));
  return {
    value,
    interval: [clamp(Math.min(value, (b - root) / a), ANY), clamp(Math.max(value, (b + root) / a), ANY)],
  };
}
