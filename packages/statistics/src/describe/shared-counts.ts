// Makes the counts of one group agree: it has one size, and each column's counts and blanks add up to that.
import { clamp } from "@hushstat/mechanisms";
import { projectOntoSimplex, total } from "@hushstat/numeric";
import type { ColumnPart, Tally } from "./measure-column.js";

/** Blanks within so many deviations of their noise are taken for none, so that a full column shows the group's size. */
const LEAST_BLANKS = 3;

const added = (tallies: readonly Tally[]): Tally => ({
  count: total(tallies.map(({ count }) => count)),
  variance: total(tallies.map(({ variance }) => variance)),
});

/** Several noisy counts of the same rows as one, each weighted by its precision. */
function pooled(tallies: readonly Tally[]): number {
  const precisions = tallies.map(({ variance }) => 1 / Math.max(variance, 1e-9));
  return total(tallies.map(({ count }, place) => count * precisions[place])) / total(precisions);
}

const wholeOf = ({ tallies, blanks }: ColumnPart): Tally => added(blanks ? [...tallies, blanks] : tallies);

/** The size of a group, from all its columns. */
export const groupSize = (parts: readonly ColumnPart[]): number => Math.max(0, Math.round(pooled(parts.map(wholeOf))));

/** The rows of a group of this size that have a value in one column. */
export function rowsWithValue(part: ColumnPart, size: number): number {
  const [{ blanks }, present] = [part, added(part.tallies)];
  if (!blanks || blanks.count <= LEAST_BLANKS * Math.sqrt(blanks.variance)) return size;
  return Math.round(clamp(pooled([present, { ...blanks, count: size - blanks.count }]), [0, size]));
}

/** The nearest shares to some noisy sums. They are equal if the sums hold nothing. */
export function sharesOf(sums: readonly number[], whole: number): number[] {
  if (!(whole > 0)) return sums.map(() => 1 / sums.length);
  return Array.from(projectOntoSimplex(sums, whole), (sum) => sum / whole);
}

/** Whole numbers in these shares that add up to `whole`. Each is within 1 of its share. */
export function apportioned(shares: readonly number[], whole: number): number[] {
  let [running, given] = [0, 0];
  return shares.map((share) => {
    const count = Math.round((running += share) * whole) - given;
    given += count;
    return count;
  });
}
