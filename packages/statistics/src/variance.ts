import { defineMethod, type Cells, type Estimator, type Interval } from "@hushstat/core";
import { clamp, ExactSums, laplace, READ_ROUNDING } from "@hushstat/mechanisms";
import {
  around,
  fillOf,
  numericAudit,
  numericOptions,
  numericPlan,
  rowsMoved,
  statisticCost,
} from "./column-options.js";
import { checkRecords, readColumns, type Records } from "./records.js";

const STEPS = 2 ** 44;
const POSSIBLE: Interval = [0, 1 / 4];

/** The sums of (1 - t)², 2t(1 - t) and t² over values t scaled to [0, 1]. Each row's three parts add up to exactly 1. */
function bernsteinSums(cells: Cells, bounds: Interval, fill: number): Float64Array {
  const sums = new ExactSums(3);
  for (let row = 0; row < cells.length; row++) {
    const t = (clamp(cells[row], bounds, fill) - bounds[0]) / (bounds[1] - bounds[0]);
    if (Number.isNaN(t)) continue;
    const lower = Math.floor((1 - t) * (1 - t) * STEPS);
    const upper = Math.min(Math.floor(t * t * STEPS), STEPS - lower);
    sums.add(0, lower);
    sums.add(1, STEPS - lower - upper);
    sums.add(2, upper);
  }
  return sums.read(1 / STEPS);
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
    const noise = laplace({ sensitivity: rowsMoved(options) * READ_ROUNDING, epsilon });
    const margin = noise.errorBound(options.confidence ** (1 / 3));
    const square = (bounds[1] - bounds[0]) ** 2;
    return {
      cost: statisticCost(options, noise.cost.events),
      check: (data) => checkRecords(data, options),
      estimate(data, context) {
        const noisy = context.release(
          noise,
          bernsteinSums(readColumns(data, options, context)[0], bounds, fillOf(options)),
        );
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
    };
  },
  plan: numericPlan,
  audit: (epsilon) => numericAudit(epsilon, {}),
});
