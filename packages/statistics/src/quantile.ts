import { defineMethod, InputError, type Context, type Estimate, type Estimator, type Method } from "@hushstat/core";
import { exponentialOverRuns } from "@hushstat/mechanisms";
import * as z from "zod";
import { fillOf, numericAudit, numericOptions, numericPlan, statisticCost } from "./column-options.js";
import { candidateGrid, type CandidateGrid, type RankRuns } from "./rank-runs.js";
import { jointQuantiles, quantileLevel, quantileLevels, rankMove, SCORE_ROUNDING, scoresFor } from "./rank-scores.js";
import { rowsPerUnit, type Records } from "./records.js";
import { summed } from "./summed.js";

const quantileOptions = numericOptions.extend({
  q: z
    .union([quantileLevel, quantileLevels], "must be a number from 0 to 1, or a list of up to 100.")
    .default(0.5)
    .describe("the share of values below the quantile, or a list of shares."),
  intervals: z.boolean().optional().describe("spend half of epsilon on an interval; the default for one quantile."),
});
type Settings = z.output<typeof quantileOptions>;
type Options = z.input<typeof quantileOptions>;

function scoreMove(options: Settings, q: number): number {
  return rowsPerUnit(options) * (options.neighbours === "add-remove" ? rankMove(q) : 1);
}

function fromRanks<Value>(
  options: Settings,
  grid: CandidateGrid,
  estimate: (runs: RankRuns, context: Context) => Estimate<Value>,
): Omit<Estimator<Records, Value>, "cost"> {
  return summed(options, {
    types: ["numeric"],
    aggregation: ([column]) => ({ keys: [grid.term(column, fillOf(options))] }),
    estimate: ({ keys, rows }, context) => estimate(grid.rank(keys[0], rows), context),
  });
}

function oneQuantile(options: Settings, q: number): Estimator<Records, number> {
  const { epsilon, intervals = true } = options;
  const grid = candidateGrid(options.bounds);
  const sensitivity = scoreMove(options, q) + SCORE_ROUNDING;
  const centre = exponentialOverRuns({ sensitivity, epsilon: intervals ? epsilon / 2 : epsilon });
  const end = exponentialOverRuns({ sensitivity, epsilon: epsilon / 4 });
  // A pick misses its rank by this much with probability at most (1 - confidence) / 2.
  const slack = ((8 * sensitivity) / epsilon) * Math.log((2 * grid.size) / (1 - options.confidence));
  const draws = intervals ? [centre, end, end] : [centre];
  return {
    cost: statisticCost(
      options,
      draws.flatMap(({ cost }) => cost.events),
    ),
    ...fromRanks(options, grid, (runs, context) => {
      const [value, low, high] = draws.map((draw, index) => {
        // Beyond every possible rank, a larger shift would change no score's order and only add rounding.
        const shift = [0, -1, 1][index] * Math.min(slack, 2 ** 33);
        return grid.valueAt(context.release(draw, scoresFor(runs, q * runs.count + shift)));
      });
      return intervals ? { value, interval: [Math.min(low, value), Math.max(high, value)] } : { value };
    }),
  };
}

function severalQuantiles(options: Settings, levels: readonly number[]): Estimator<Records, number[]> {
  if (options.intervals)
    throw new InputError(
      "intervals",
      "need a single q. Ask for each quantile by itself, or use cdf, whose intervals are free.",
    );
  const grid = candidateGrid(options.bounds);
  const joint = jointQuantiles(grid, levels, options.epsilon, (q) => scoreMove(options, q));
  return {
    cost: statisticCost(options, joint.cost.events),
    ...fromRanks(options, grid, (runs, context) => ({ value: joint.release([runs], context)[0] })),
  };
}

/**
 * A quantile of values clamped to the bounds, by the exponential mechanism on ranks. Replacing a row moves a score by
 * at most 1, adding one by max(q, 1 - q), and a person by `maxRows` times that. The noise is in rank, so an interval in
 * the column's units must be paid for: each end takes a quarter of epsilon, unless `intervals` is false. A list of
 * shares gives a list of quantiles that never cross.
 */
export const quantile = defineMethod({
  id: "quantile",
  kind: "estimator",
  summary: "One or several quantiles of a bounded column; by default the median.",
  citation: 'Smith, "Privacy-Preserving Statistical Estimation with Optimal Convergence Rates", 2011',
  options: quantileOptions,
  create: (options): Estimator<Records, number | number[]> =>
    typeof options.q === "number" ? oneQuantile(options, options.q) : severalQuantiles(options, options.q),
  plan: numericPlan,
  audit: (epsilon) => [
    ...numericAudit(epsilon, { q: 0.3 }),
    ...numericAudit(epsilon, { intervals: false }).slice(1, 3),
    ...numericAudit(epsilon, { q: [0.9, 0.6] }).slice(3),
  ],
}) as ((options: Options & { q?: number }) => Estimator<Records, number>) &
  ((options: Options & { q: readonly number[] }) => Estimator<Records, number[]>) &
  Method<Options, Estimator<Records, number | number[]>>;
