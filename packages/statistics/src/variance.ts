import { defineMethod, type Estimator, type Interval, type Totals } from "@hushstat/core";
import { clamp, laplace, quantizer, READ_ROUNDING } from "@hushstat/mechanisms";
import {
  around,
  fillOf,
  numericAudit,
  numericOptions,
  numericPlan,
  rowsMoved,
  statisticCost,
} from "./column-options.js";
import type { Records } from "./records.js";
import { overall, summed } from "./summed.js";

const POSSIBLE: Interval = [0, 1 / 4];

/** The sums of (1 - t)², 2t(1 - t) and t² over values t scaled to [0, 1]. Each row's three parts add up to exactly 1. */
function bernsteinSums(totals: Totals, steps: number): number[] {
  const { rows, sums } = overall(totals);
  const [whole, linear, squares] = [BigInt(rows) * BigInt(steps) ** 2n, BigInt(steps) * sums[0], sums[1]];
  return [whole - 2n * linear + squares, 2n * (linear - squares), squares].map((sum) => Number(sum) / steps ** 2);
}

function varianceOf(lower: number, middle: number, upper: number, count: number): number {
  return clamp((lower * upper - middle ** 2 / 4) / count ** 2, POSSIBLE, 0);
}

/**
 * The population variance (divisor n) of values clamped to the bounds. Each row splits a weight of 1 over three sums,
 * so adding a row moves them by 1 in L1, and replacing one by at most 2. A person moves `maxRows` rows.
 */
export const variance = defineMethod({
  id: "variance",
  kind: "estimator",
  summary: "The variance of a bounded column.",
  options: numericOptions,
  create(options): Estimator<Records, number> {
    const { bounds, epsilon } = options;
    const { step, steps, term } = quantizer(bounds, 25);
    // Each sum is rounded when it is read, and again when it is scaled.
    const noise = laplace({ sensitivity: rowsMoved(options) * READ_ROUNDING ** 2, epsilon });
    const margin = noise.errorBound(options.confidence ** (1 / 3));
    const square = (steps * step) ** 2;
    return {
      cost: statisticCost(options, noise.cost.events),
      ...summed(options, {
        types: ["numeric"],
        aggregation: ([column]) => ({ values: [term(column, fillOf(options))], sums: [[0], [0, 0]] }),
        estimate(totals, context) {
          const noisy = context.release(noise, bernsteinSums(totals, steps));
          const [lower, middle, upper] = noisy.map((sum) => Math.max(0, sum));
          // All three true sums lie in this box at the stated confidence, so the variance lies between its extremes.
          const [lowers, middles, uppers] = Array.from(noisy, (sum) => around(sum, margin, [0, Infinity]));
          const counts = [0, 1].map((end) => lowers[end] + middles[end] + uppers[end]);
          const least = varianceOf(lowers[0], middles[1], uppers[0], counts[1]);
          const most = counts[0] > 0 ? varianceOf(lowers[1], middles[0], uppers[1], counts[0]) : POSSIBLE[1];
          return {
            value: square * varianceOf(lower, middle, upper, lower + middle + upper),
            interval: [square * least, square * most],
          };
        },
      }),
    };
  },
  plan: numericPlan,
  audit: (epsilon) => numericAudit(epsilon, {}),
});
