import { defineMethod, type Estimator, type Interval } from "@hushstat/core";
import { clamp, measurePolynomials } from "@hushstat/mechanisms";
import type { Polynomial } from "@hushstat/mechanisms/internal";
import { around, boundedBy, numericAudit, numericOptions, numericPlan } from "./column-options.js";
import type { Records } from "./records.js";
import { oneDraw, statistic } from "./statistic.js";

const POSSIBLE: Interval = [0, 1 / 4];

/** (1 - t)², 2t(1 - t) and t², for a value t scaled to [0, 1]. Each row's three parts add up to exactly 1. */
const PARTS: readonly Polynomial[] = [
  [[1], [-2, 0], [1, 0, 0]],
  [
    [2, 0],
    [-2, 0, 0],
  ],
  [[1, 0, 0]],
];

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
  create: (options): Estimator<Records, number> =>
    statistic(options, {
      ...oneDraw("sums"),
      types: ["numeric"],
      *run([column]) {
        const { totals, noise } = yield* measurePolynomials({ values: [boundedBy(column, options)], totals: PARTS });
        const [lower, middle, upper] = totals.map((sum) => Math.max(0, sum));
        // All three true sums lie in this box at the stated confidence, so the variance lies between its extremes.
        const margin = noise.errorBound(options.confidence ** (1 / 3));
        const [lowers, middles, uppers] = Array.from(totals, (sum) => around(sum, margin, [0, Infinity]));
        const counts = [0, 1].map((end) => lowers[end] + middles[end] + uppers[end]);
        const least = varianceOf(lowers[0], middles[1], uppers[0], counts[1]);
        const most = counts[0] > 0 ? varianceOf(lowers[1], middles[0], uppers[1], counts[0]) : POSSIBLE[1];
        const square = (options.bounds[1] - options.bounds[0]) ** 2;
        return {
          value: square * varianceOf(lower, middle, upper, lower + middle + upper),
          interval: [square * least, square * most],
          covers: "noise",
        };
      },
    }),
  plan: numericPlan,
  audit: (epsilon) => numericAudit(epsilon, {}),
});
