import type { ColumnSpec, Interval, Term } from "@hushstat/core";
import { quantizer } from "@hushstat/mechanisms";

/** The public candidates for a quantile: one to two million evenly spaced points across the bounds. */
export interface CandidateGrid {
  readonly size: number;
  valueAt(index: number): number;
  /** Gives each value's nearest candidate. `fill` is NaN to skip blanks. */
  term(column: ColumnSpec, fill: number): Term;
  /** Cuts the grid into runs on which the ranks are constant, from some candidates and the rows at each. */
  rank(candidates: ArrayLike<number | string>, rows: ArrayLike<number>): RankRuns;
}

/** For each run of candidates: where it ends, and how many values lie below it and at or below it. */
export interface RankRuns {
  readonly count: number;
  readonly ends: number[];
  readonly below: number[];
  readonly atOrBelow: number[];
}

const PLACES = 2 ** 31;

/** Values are snapped to the grid, so a heavily tied value is itself a candidate. Whole numbers stay whole. */
export function candidateGrid(bounds: Interval): CandidateGrid {
  const [low, high] = bounds;
  const { step, steps, term } = quantizer(bounds, 20);
  const size = steps + 1;
  return {
    size,
    valueAt: (index) => Math.min(high, low + index * step),
    term,
    rank(candidates, rows) {
      // Each candidate carries its place in the lists, so that one numeric sort orders both.
      const sorted = new Float64Array(rows.length).map((_, at) => Number(candidates[at]) * PLACES + at).sort();
      const candidateAt = (next: number): number => Math.floor(sorted[next] / PLACES);
      const [ends, below, atOrBelow]: number[][] = [[], [], []];
      let count = 0;
      // The two ends of the grid are always runs of their own, as an interval falls back on them.
      for (let start = 0, next = 0; start < size; start = ends[ends.length - 1]) {
        below.push(count);
        const isOccupied = candidateAt(next) === start;
        while (candidateAt(next) === start) count += rows[sorted[next++] - start * PLACES];
        atOrBelow.push(count);
        const isAlone = isOccupied || start === 0 || start === size - 1;
        ends.push(isAlone ? start + 1 : next < sorted.length ? candidateAt(next) : size - 1);
      }
      return { count, ends, below, atOrBelow };
    },
  };
}
