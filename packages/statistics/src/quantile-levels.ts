import * as z from "zod";

const level = z.number().min(0).max(1);

/** One share of the values, or a list of them. */
export const quantileLevels = z.union(
  [level, z.array(level).min(1).max(100).readonly()],
  "must be a number from 0 to 1, or a list of up to 100.",
);

/** The different levels, ascending. */
export const ascending = (levels: readonly number[]): number[] =>
  [...new Set(levels)].sort((first, second) => first - second);

/** The picks for `ascending(levels)`, in the order of `levels`. Sorting them is free, and keeps quantiles from crossing. */
export function inOrderOf(levels: readonly number[], picks: readonly number[]): number[] {
  const [sorted, rising] = [picks.toSorted((first, second) => first - second), ascending(levels)];
  return levels.map((level) => sorted[rising.indexOf(level)]);
}
