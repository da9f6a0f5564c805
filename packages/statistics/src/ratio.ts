// A mean as the ratio of two noisy sums.
import type { Interval } from "@hushstat/core";
import { leastPositive } from "@hushstat/numeric";
import { around } from "./column-options.js";

export const UNIT: Interval = [0, 1];

/** Two sums over rows t in [0, 1], chosen so that a neighbour moves them by at most 1 in L1. */
interface RatioDesign {
  encode(total: number, count: number): number[];
  decode(noisy: Float64Array): { total: number; count: number };
  /** The weights of the two noises in total - share * count. */
  weights(share: number): readonly [number, number];
}

export const DESIGNS: Record<"add-remove" | "replace-one", RatioDesign> = {
  // A new row adds t and 1 - t.
  "add-remove": {
    encode: (total, count) => [total, count - total],
    decode: ([total, rest]) => ({ total, count: total + rest }),
    weights: (share) => [1 - share, share],
  },
  // A changed value moves only the first, by up to 1; a value that replaces a blank moves each by up to 1/2.
  "replace-one": {
    encode: (total, count) => [total - count / 2, count / 2],
    decode: ([centred, half]) => ({ total: centred + half, count: 2 * half }),
    weights: (share) => [1, Math.abs(1 - 2 * share)],
  },
};

/** The bound that |a X + b Y| stays within, for independent Laplace variables of scale 1. */
export function pairBound(weights: readonly [number, number], confidence: number): number {
  // Nudging the larger weight up keeps the formula away from 0 / 0, and can only widen the bound.
  const [a, b] = [Math.max(...weights) * (1 + 1e-5), Math.min(...weights)];
  const tail = (t: number): number => (a * a * Math.exp(-t / a) - b * b * Math.exp(-t / b)) / (a * a - b * b);
  return leastPositive((t) => tail(t) <= 1 - confidence, 3, 1e-4);
}

/** Every share whose own noise could explain the release. The bound is largest at an end of any range of shares. */
export function plausibleShares(design: RatioDesign, noisy: Float64Array, scale: number, confidence: number): Interval {
  const { total, count } = design.decode(noisy);
  let shares = UNIT;
  for (let round = 0; round < 3 && count > 0; round++) {
    const bound = Math.max(...shares.map((share) => pairBound(design.weights(share), confidence)));
    shares = around(total / count, (bound * scale) / count, shares);
  }
  return shares;
}
