// The releases that make up a group-by. Each gives some fields of every group.
import type { Aggregation, ColumnSpec, Context, Cost, Interval, Level, Totals } from "@hushstat/core";
import { clamp, discreteLaplace, laplace, quantizer, READ_ROUNDING } from "@hushstat/mechanisms";
import { around, fillOf, rowsMoved, type Neighbourhood, type NumericOptions } from "../column-options.js";
import { candidateGrid } from "../rank-runs.js";
import { jointQuantiles, rankMove } from "../rank-scores.js";
import { DESIGNS, pairBound, plausibleShares, UNIT } from "../ratio.js";
import type { Groups } from "./grouped-rows.js";

/** One group's statistics. All but the count need a column of values. */
export interface Group {
  readonly key: Level;
  /** The rows in the group, apart from those whose value is skipped. */
  readonly count: number;
  /** The interval of the count. */
  readonly interval: Interval;
  readonly sum?: number;
  readonly sumInterval?: Interval;
  readonly mean?: number;
  readonly meanInterval?: Interval;
  /** One for each `q`. */
  readonly quantiles?: readonly number[];
}

export interface GroupPart {
  readonly cost: Cost;
  /** What it totals, given the groups and the column of values. */
  aggregation(groups: Groups["aggregation"], column: ColumnSpec): Aggregation;
  /** `wanted` has the entries of the totals that make up each released group. An empty group has none. */
  release(totals: Totals, wanted: readonly (readonly number[])[], context: Context): Partial<Group>[];
}

type CountOptions = Neighbourhood & { epsilon: number; confidence: number; allowNegative: boolean };

const possibleCounts = ({ allowNegative }: CountOptions): Interval => [allowNegative ? -Infinity : 0, Infinity];

const rowsIn = ({ rows }: Totals, entries: readonly number[]): number =>
  entries.reduce((sum, entry) => sum + rows[entry], 0);

export function countPart(options: CountOptions): GroupPart {
  const noise = discreteLaplace({ sensitivity: rowsMoved(options), epsilon: options.epsilon });
  const [margin, possible] = [noise.errorBound(options.confidence), possibleCounts(options)];
  return {
    cost: noise.cost,
    aggregation: (groups) => groups,
    release(totals, wanted, context) {
      const exact = wanted.map((entries) => rowsIn(totals, entries));
      return Array.from(context.release(noise, exact), (count) => ({
        count: clamp(count, possible),
        interval: around(count, margin, possible),
      }));
    },
  };
}

/**
 * A row at t in [0, 1] adds t and 1 - t to two sums of its group, so it moves them by 1 in L1. The count, the sum and
 * the mean all follow from those two, with half the variance that a split of epsilon would give.
 */
export function momentPart(options: CountOptions & NumericOptions): GroupPart {
  const { bounds, confidence } = options;
  const { step, steps, term } = quantizer(bounds, 32);
  const width = steps * step;
  const design = DESIGNS["add-remove"];
  const noise = laplace({ sensitivity: rowsMoved(options) * READ_ROUNDING ** 4, epsilon: options.epsilon });
  const largest = Math.max(...bounds.map(Math.abs));
  const countMargin = noise.scale * pairBound([1, 1], confidence);
  const sumMargin = noise.scale * largest * pairBound([1, Math.min(...bounds.map(Math.abs)) / largest], confidence);
  const possible = possibleCounts(options);
  const toUnits = (share: number): number => clamp(bounds[0] + share * width, bounds);
  return {
    cost: noise.cost,
    aggregation: (groups, column) => ({ ...groups, values: [term(column, fillOf(options))], sums: [[0]] }),
    release(totals, wanted, context) {
      const exact = wanted.flatMap((entries) => {
        const sum = entries.reduce((sum, entry) => sum + totals.sums[0][entry], 0n);
        return design.encode(Number(sum) / steps, rowsIn(totals, entries));
      });
      const noisy = context.release(noise, exact);
      return wanted.map((_, group) => {
        const pair = noisy.subarray(2 * group, 2 * group + 2);
        const { total, count } = design.decode(pair);
        const [fewest, most] = around(count, countMargin, possible);
        const [low, high] = plausibleShares(design, pair, noise.scale, confidence);
        const inUnits = total * width + count * bounds[0];
        return {
          count: Math.round(clamp(count, possible)) + 0,
          interval: [Math.round(fewest) + 0, Math.round(most) + 0],
          sum: inUnits,
          sumInterval: around(inUnits, sumMargin),
          mean: toUnits(clamp(count > 0 ? total / count : 0.5, UNIT)),
          meanInterval: [toUnits(low), toUnits(high)],
        };
      });
    },
  };
}

/** Each row that comes or goes moves the scores of its own group alone. */
export function quantilePart(options: NumericOptions, levels: readonly number[]): GroupPart {
  const grid = candidateGrid(options.bounds);
  const joint = jointQuantiles(grid, levels, options.epsilon, (q) => rowsMoved(options) * rankMove(q));
  return {
    cost: joint.cost,
    aggregation: (groups, column) => ({ ...groups, keys: [...groups.keys, grid.term(column, fillOf(options))] }),
    release({ keys, rows }, wanted, context) {
      const candidates = keys[keys.length - 1];
      const sets = wanted.map((entries) =>
        grid.rank(
          entries.map((entry) => candidates[entry]),
          entries.map((entry) => rows[entry]),
        ),
      );
      return joint.release(sets, context).map((quantiles) => ({ quantiles }));
    },
  };
}
