import type { ColumnSpec, Estimate, Interval } from "@hushstat/core";
import { measurePolynomials, type BoundedValue, type Steps } from "@hushstat/mechanisms";
import type { Polynomial } from "@hushstat/mechanisms/internal";
import { correlationOf, type Moments } from "./ratio.js";

/** 1, u, v, u² - 1/2, uv and v² - 1/2, for u = 2s - 1 and v = 2t - 1. Centring the squares halves their reach. */
const TOTALS: readonly Polynomial[] = [
  [[1]],
  [[2, 0], [-1]],
  [[2, 1], [-1]],
  [[4, 0, 0], [-4, 0], [1 / 2]],
  [[4, 0, 1], [-2, 0], [-2, 1], [1]],
  [[4, 1, 1], [-4, 1], [1 / 2]],
];

function momentsOf([noisyCount, u, v, uu, uv, vv]: Float64Array): Moments {
  const count = Math.max(1, noisyCount);
  const [uMean, vMean] = [u / count, v / count];
  return {
    covariance: { value: uv - u * vMean, slopes: [uMean * vMean, -vMean, -uMean, 0, 1, 0] },
    xVariance: { value: uu + count / 2 - u * uMean, slopes: [0.5 + uMean ** 2, -2 * uMean, 0, 1, 0, 0] },
    yVariance: { value: vv + count / 2 - v * vMean, slopes: [0.5 + vMean ** 2, 0, -2 * vMean, 0, 0, 1] },
  };
}

/** One side of a correlation. A category of two levels counts as 0 and 1. */
export function sideOf(column: ColumnSpec, bounds: Interval, missing: number | "skip"): BoundedValue {
  return { of: column, bounds, ...(missing !== "skip" && { fill: missing }) };
}

/** Pearson's correlation of two bounded values, from the count and five sums. */
export function* pearson(values: readonly BoundedValue[], confidence: number): Steps<Estimate<number>> {
  const { totals, noise } = yield* measurePolynomials({ values, totals: TOTALS });
  return { ...correlationOf(momentsOf(totals), noise, confidence), covers: "noise" };
}
