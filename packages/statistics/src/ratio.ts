// A mean as the ratio of two noisy sums.
import type { Interval } from "@hushstat/core";
import type { NoiseLaw } from "@hushstat/mechanisms";
import type { Polynomial } from "@hushstat/mechanisms/internal";
import { leastPositive, minimize } from "@hushstat/numeric";
import { around } from "./column-options.js";

export const UNIT: Interval = [0, 1];

/** Two sums over rows t in [0, 1], chosen so that a neighbour moves them by at most 1 in L1. */
export interface RatioDesign {
  readonly totals: readonly Polynomial[];
  decode(noisy: Float64Array): { total: number; count: number };
  /** The weights of the two noises in total - share * count. */
  weights(share: number): readonly [number, number];
}

export const DESIGNS: Record<"add-remove" | "replace-one", RatioDesign> = {
  // A new row adds t and 1 - t.
  "add-remove": {
    totals: [[[1, 0]], [[1], [-1, 0]]],
    decode: ([total, rest]) => ({ total, count: total + rest }),
    weights: (share) => [1 - share, share],
  },
  // A changed value moves only the first, by up to 1; a value that replaces a blank moves each by up to 1/2.
  "replace-one": {
    totals: [[[1, 0], [-1 / 2]], [[1 / 2]]],
    decode: ([centred, half]) => ({ total: centred + half, count: 2 * half }),
    weights: (share) => [1, Math.abs(1 - 2 * share)],
  },
};

type Noise = Omit<NoiseLaw, "simulate">;

/** Only Gaussian noise has its deviation for its scale. */
const isGaussian = ({ scale, variance }: Noise): boolean => variance === scale ** 2;

/** The bound that |a X + b Y| stays within, for two independent draws of the noise. */
export function pairBound(noise: Noise, weights: readonly [number, number], confidence: number): number {
  if (isGaussian(noise)) return Math.hypot(...weights) * noise.errorBound(confidence);
  // Nudging the larger weight up keeps the formula away from 0 / 0, and can only widen the bound.
  const [a, b] = [Math.max(...weights) * (1 + 1e-5), Math.min(...weights)];
  const tail = (t: number): number => (a * a * Math.exp(-t / a) - b * b * Math.exp(-t / b)) / (a * a - b * b);
  return noise.scale * leastPositive((t) => tail(t) <= 1 - confidence, 3, 1e-4);
}

/**
 * Every share whose own noise could explain a noisy total and count. `boundAt` bounds the noise in total - share * count,
 * and must be largest at an end of any range of shares.
 */
export function sharesWithin(total: number, count: number, boundAt: (share: number) => number): Interval {
  let shares = UNIT;
  for (let round = 0; round < 3 && count > 0; round++) {
    shares = around(total / count, Math.max(...shares.map(boundAt)) / count, shares);
  }
  return shares;
}

/** The interval of a mean in [0, 1], from the two sums that a design released with this noise. */
export function plausibleShares(design: RatioDesign, noisy: Float64Array, noise: Noise, confidence: number): Interval {
  const { total, count } = design.decode(noisy);
  return sharesWithin(total, count, (share) => pairBound(noise, design.weights(share), confidence));
}

/** Some counts, each with Laplace noise of its own. */
interface NoisyCells {
  readonly cells: number;
  readonly total: number;
}

/**
 * The interval of the share that some cells hold of a histogram. It is Chernoff's bound: the moment generating function
 * of Laplace noise is 1 / (1 - (scale t)²), and that of its integer form is smaller.
 */
export function plausiblePart(part: NoisyCells, whole: NoisyCells, noise: Noise, confidence: number): Interval {
  const rarity = Math.log(2 / (1 - confidence));
  return sharesWithin(part.total, whole.total, (share) => {
    const squares = part.cells * (1 - share) ** 2 + (whole.cells - part.cells) * share ** 2;
    if (isGaussian(noise)) return Math.sqrt(squares) * noise.errorBound(confidence);
    const logMoment = (t: number): number =>
      -part.cells * Math.log1p(-((t * (1 - share)) ** 2)) -
      (whole.cells - part.cells) * Math.log1p(-((t * share) ** 2));
    return noise.scale * minimize((t) => (rarity + logMoment(t)) / t, 0, 1 / Math.max(share, 1 - share), 20).value;
  });
}
