// The variance of values scaled to [0, 1], from the noisy sums of `MOMENT_PARTS`.
import type { Interval } from "@hushstat/core";
import { clamp, type NoiseLaw } from "@hushstat/mechanisms";
import { around } from "./column-options.js";

const POSSIBLE: Interval = [0, 1 / 4];

function varianceOf(lower: number, middle: number, upper: number, count: number): number {
  return clamp((lower * upper - middle ** 2 / 4) / count ** 2, POSSIBLE, 0);
}

/** The variance, the number of rows, and the standard deviation of the variance's noise, to first order. */
export function spreadOf(totals: Float64Array, noise: NoiseLaw): { variance: number; rows: number; deviation: number } {
  const [lower, middle, upper] = totals.map((sum) => Math.max(0, sum));
  const rows = lower + middle + upper;
  const deviation =
    rows > 0 ? (Math.sqrt(noise.variance) * Math.hypot(upper, middle / 2, lower)) / rows ** 2 : Infinity;
  return { variance: varianceOf(lower, middle, upper, rows), rows, deviation };
}

/** All three true sums lie in a box at this confidence, so the variance lies between its extremes there. */
export function spreadInterval(totals: Float64Array, noise: NoiseLaw, confidence: number): Interval {
  const margin = noise.errorBound(confidence ** (1 / 3));
  const [lowers, middles, uppers] = Array.from(totals, (sum) => around(sum, margin, [0, Infinity]));
  const counts = [0, 1].map((end) => lowers[end] + middles[end] + uppers[end]);
  const most = counts[0] > 0 ? varianceOf(lowers[1], middles[0], uppers[1], counts[0]) : POSSIBLE[1];
  return [varianceOf(lowers[0], middles[1], uppers[0], counts[1]), most];
}

/** The shares of a mean's requests. With `sampling`, a second one takes a fifth to measure the variance. */
export const momentShares = (share: number, sampling: boolean): number[] =>
  sampling ? [share * 0.8, share * 0.2] : [share];

/** A variance for an interval to rest on. One deviation is added, since too small a one costs more than too large a one. */
export function cautiousVariance(totals: Float64Array, noise: NoiseLaw): number {
  const { variance, deviation } = spreadOf(totals, noise);
  return variance + deviation;
}
