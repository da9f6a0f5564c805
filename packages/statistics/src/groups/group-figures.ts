// The figures of each group, from noisy totals.
import type { Interval, Level } from "@hushstat/core";
import { clamp, type MeasuredPolynomials } from "@hushstat/mechanisms";
import { around, wholeCount } from "../column-options.js";
import { DESIGNS, pairBound, plausibleShares, UNIT } from "../ratio.js";

/** One group's statistics. All but the count need a column of values. */
export interface Group {
  readonly key: Level;
  /** Where several columns make the key: the value of each. */
  readonly keys?: readonly Level[];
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
  readonly quantileIntervals?: readonly Interval[];
}

type Figures = Omit<Group, "key" | "keys">;
type Settings = { readonly confidence: number; readonly allowNegative: boolean };

export function countsOf({ totals, noise }: MeasuredPolynomials, settings: Settings): Figures[] {
  const margin = noise.errorBound(settings.confidence);
  return Array.from(totals, (count) => wholeCount(count, margin, settings));
}

/**
 * A row at t in [0, 1] adds t and 1 - t to two totals of its group. The count, the sum and the mean all follow from those
 * two, with half the variance that a split of epsilon would give.
 */
export const MOMENTS = DESIGNS["add-remove"];

export function momentsOf(
  { keys, totals, noise }: MeasuredPolynomials,
  bounds: Interval,
  settings: Settings,
): Figures[] {
  const { confidence } = settings;
  const [width, largest] = [bounds[1] - bounds[0], Math.max(...bounds.map(Math.abs))];
  const countMargin = pairBound(noise, [1, 1], confidence);
  const sumMargin = largest * pairBound(noise, [1, Math.min(...bounds.map(Math.abs)) / largest], confidence);
  const toUnits = (share: number): number => clamp(bounds[0] + share * width, bounds);
  return keys.map((_, group) => {
    const pair = totals.subarray(2 * group, 2 * group + 2);
    const { total, count } = MOMENTS.decode(pair);
    const [low, high] = plausibleShares(MOMENTS, pair, noise, confidence);
    const sum = total * width + count * bounds[0];
    return {
      ...wholeCount(count, countMargin, settings),
      sum,
      sumInterval: around(sum, sumMargin),
      mean: toUnits(clamp(count > 0 ? total / count : 0.5, UNIT)),
      meanInterval: [toUnits(low), toUnits(high)],
    };
  });
}
