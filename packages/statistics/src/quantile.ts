import { defineMethod, type Cells, type Estimator } from "@hushstat/core";
import { exponentialOverRuns, pluck, requireCells, type ScoreRuns } from "@hushstat/mechanisms";
import * as z from "zod";
import { fillOf, numericAudit, numericOptions, numericPlan, statisticCost } from "./column-options.js";
import { candidateGrid, type RankRuns } from "./rank-runs.js";

/** Covers the rounding of q times a count below 2^33. */
const SCORE_ROUNDING = 2 ** -17;

/**
 * Minus the number of ranks by which each candidate misses `rank`. The ends of the grid also stand for the ranks beyond
 * them, so some candidate always scores 0.
 */
function scoresFor({ ends, below, atOrBelow }: RankRuns, rank: number): ScoreRuns {
  const scores = ends.map((_, run) => {
    const tooHigh = run === 0 ? 0 : below[run] - rank;
    const tooLow = run === ends.length - 1 ? 0 : rank - atOrBelow[run];
    return -Math.max(0, tooHigh, tooLow);
  });
  return { ends, scores };
}

/**
 * A quantile of values clamped to the bounds, by the exponential mechanism on ranks. Replacing a row moves a score by
 * at most 1, and adding one by max(q, 1 - q). The noise is in rank, so an interval in the column's units must be paid
 * for: each end takes a quarter of epsilon, unless `interval` is false.
 */
export const quantile = defineMethod({
  id: "quantile",
  kind: "estimator",
  summary: "A quantile of a bounded column; by default the median.",
  citation: 'Smith, "Privacy-Preserving Statistical Estimation with Optimal Convergence Rates", 2011',
  options: numericOptions.extend({
    q: z.number().min(0).max(1).default(0.5).describe("the share of values below the quantile."),
    interval: z.boolean().default(true).describe("spend half of epsilon on an interval."),
  }),
  create(options): Estimator<Cells, number> {
    const { q, epsilon } = options;
    const grid = candidateGrid(options.bounds);
    const sensitivity = (options.neighbours === "add-remove" ? Math.max(q, 1 - q) : 1) + SCORE_ROUNDING;
    const centre = exponentialOverRuns({ sensitivity, epsilon: options.interval ? epsilon / 2 : epsilon });
    const end = exponentialOverRuns({ sensitivity, epsilon: epsilon / 4 });
    // A pick misses its rank by this much with probability at most (1 - confidence) / 2.
    const slack = ((8 * sensitivity) / epsilon) * Math.log((2 * grid.size) / (1 - options.confidence));
    const draws = options.interval ? [centre, end, end] : [centre];
    return {
      cost: statisticCost(
        options,
        draws.flatMap(({ cost }) => cost.events),
      ),
      check: (data) => requireCells(data),
      estimate(data, context) {
        const runs = grid.rank(pluck(data, options.accessor), fillOf(options));
        const [value, low, high] = draws.map((draw, index) => {
          // Beyond every possible rank, a larger shift would change no score's order and only add rounding.
          const shift = [0, -1, 1][index] * Math.min(slack, 2 ** 33);
          return grid.valueAt(context.release(draw, scoresFor(runs, q * runs.count + shift)));
        });
        return options.interval ? { value, interval: [Math.min(low, value), Math.max(high, value)] } : { value };
      },
    };
  },
  plan: numericPlan,
  audit: (epsilon) => [...numericAudit(epsilon, { q: 0.3 }), ...numericAudit(epsilon, { interval: false }).slice(1, 3)],
});
