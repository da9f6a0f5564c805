// The releases that make up a group-by. Each gives some fields of every group.
import type { Context, Cost, Interval, Level } from "@hushstat/core";
import { clamp, discreteLaplace, laplace, READ_ROUNDING } from "@hushstat/mechanisms";
import { around, fillOf, rowsMoved, type Neighbourhood, type NumericOptions } from "../column-options.js";
import { candidateGrid } from "../rank-runs.js";
import { jointQuantiles, rankMove } from "../rank-scores.js";
import { DESIGNS, pairBound, plausibleShares, UNIT } from "../ratio.js";
import { countByCode, groupSummer, valuesByCode } from "./group-sums.js";
import type { GroupedRows } from "./grouped-rows.js";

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
  /** `wanted` has the code of each released group; one that no row has stands for an empty group. */
  release(rows: GroupedRows, wanted: readonly number[], context: Context): Partial<Group>[];
}

type CountOptions = Neighbourhood & { epsilon: number; confidence: number; allowNegative: boolean };

const possibleCounts = ({ allowNegative }: CountOptions): Interval => [allowNegative ? -Infinity : 0, Infinity];

export function countPart(options: CountOptions): GroupPart {
  const noise = discreteLaplace({ sensitivity: rowsMoved(options), epsilon: options.epsilon });
  const [margin, possible] = [noise.errorBound(options.confidence), possibleCounts(options)];
  return {
    cost: noise.cost,
    release({ codes, keys }, wanted, context) {
      const counts = countByCode(codes, keys.length);
      const exact = wanted.map((code) => counts[code] ?? 0);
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
  const { width, sum } = groupSummer(bounds);
  const design = DESIGNS["add-remove"];
  const noise = laplace({ sensitivity: rowsMoved(options) * READ_ROUNDING ** 4, epsilon: options.epsilon });
  const largest = Math.max(...bounds.map(Math.abs));
  const countMargin = noise.scale * pairBound([1, 1], confidence);
  const sumMargin = noise.scale * largest * pairBound([1, Math.min(...bounds.map(Math.abs)) / largest], confidence);
  const possible = possibleCounts(options);
  const toUnits = (share: number): number => clamp(bounds[0] + share * width, bounds);
  return {
    cost: noise.cost,
    release({ codes, keys, values = [] }, wanted, context) {
      const sums = sum(codes, keys.length, values, fillOf(options));
      const exact = wanted.flatMap((code) => design.encode(sums[2 * code] ?? 0, sums[2 * code + 1] ?? 0));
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
    release({ codes, values = [] }, wanted, context) {
      const sets = valuesByCode(codes, values, wanted).map((cells) => grid.rank(cells, fillOf(options)));
      return joint.release(sets, context).map((quantiles) => ({ quantiles }));
    },
  };
}
