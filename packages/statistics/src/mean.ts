import { defineMethod, type Cells, type Estimator, type Interval } from "@hushstat/core";
import { clamp, laplace, pluck, READ_ROUNDING, requireCells } from "@hushstat/mechanisms";
import { leastPositive } from "@hushstat/numeric";
import {
  around,
  fillOf,
  hasPublicSize,
  numericAudit,
  numericOptions,
  numericPlan,
  statisticCost,
} from "./column-options.js";
import { quantizer } from "./quantizer.js";

const UNIT: Interval = [0, 1];

/** Two sums over rows t in [0, 1], chosen so that a neighbour moves them by at most 1 in L1. */
interface RatioDesign {
  encode(total: number, count: number): number[];
  decode(noisy: Float64Array): { total: number; count: number };
  /** The weights of the two noises in total - share * count. */
  weights(share: number): readonly [number, number];
}

const DESIGNS: Record<"add-remove" | "replace-one", RatioDesign> = {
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
function pairBound(weights: readonly [number, number], confidence: number): number {
  // Nudging the larger weight up keeps the formula away from 0 / 0, and can only widen the bound.
  const [a, b] = [Math.max(...weights) * (1 + 1e-5), Math.min(...weights)];
  const tail = (t: number): number => (a * a * Math.exp(-t / a) - b * b * Math.exp(-t / b)) / (a * a - b * b);
  return leastPositive((t) => tail(t) <= 1 - confidence, 3, 1e-4);
}

/** Every share whose own noise could explain the release. The bound is largest at an end of any range of shares. */
function plausibleShares(design: RatioDesign, noisy: Float64Array, scale: number, confidence: number): Interval {
  const { total, count } = design.decode(noisy);
  let shares = UNIT;
  for (let round = 0; round < 3 && count > 0; round++) {
    const bound = Math.max(...shares.map((share) => pairBound(design.weights(share), confidence)));
    shares = around(total / count, (bound * scale) / count, shares);
  }
  return shares;
}

/**
 * The mean of values clamped to the bounds. With a fill value under replace-one the size is public, and only the sum is
 * noisy. Otherwise one release of sensitivity 1 carries both the sum and the count. The add-remove form is from
 * Kulesza, Suresh and Wang, "Mean Estimation in the Add-Remove Model of Differential Privacy", 2024.
 */
export const mean = defineMethod({
  id: "mean",
  kind: "estimator",
  summary: "The mean of a bounded column.",
  options: numericOptions,
  create(options): Estimator<Cells, number> {
    const { bounds, confidence } = options;
    const { width, sum } = quantizer(bounds);
    const design = DESIGNS[options.neighbours];
    const noise = laplace({ sensitivity: READ_ROUNDING ** 4, epsilon: options.epsilon });
    const toUnits = (share: number): number => clamp(bounds[0] + share * width, bounds);
    return {
      cost: statisticCost(options, noise.cost.events),
      check: (data) => requireCells(data),
      estimate(data, context) {
        const { excess, count } = sum(pluck(data, options.accessor), fillOf(options));
        if (hasPublicSize(options)) {
          const share = context.release(noise, excess / width) / count;
          const [low, high] = count > 0 ? around(share, noise.errorBound(confidence) / count) : UNIT;
          return { value: toUnits(count > 0 ? share : 0.5), interval: [toUnits(low), toUnits(high)] };
        }
        const noisy = context.release(noise, design.encode(excess / width, count));
        const released = design.decode(noisy);
        const [low, high] = plausibleShares(design, noisy, noise.scale, confidence);
        return {
          value: toUnits(clamp(released.count > 0 ? released.total / released.count : 0.5, UNIT)),
          interval: [toUnits(low), toUnits(high)],
        };
      },
    };
  },
  plan: numericPlan,
  audit: (epsilon) => numericAudit(epsilon, {}),
});
