import type { Cells, Interval } from "@hushstat/core";
import { clamp } from "@hushstat/mechanisms";
import { floorPowerOfTwo } from "@hushstat/numeric";

/** The public candidates for a quantile: one to two million evenly spaced points across the bounds. */
export interface CandidateGrid {
  readonly size: number;
  valueAt(index: number): number;
  /** Cuts the grid into runs on which the data's ranks are constant. `fill` is NaN to skip blanks. */
  rank(cells: Cells, fill: number): RankRuns;
}

/** For each run of candidates: where it ends, and how many values lie below it and at or below it. */
export interface RankRuns {
  readonly count: number;
  readonly ends: number[];
  readonly below: number[];
  readonly atOrBelow: number[];
}

/** Values are snapped to the grid, so a heavily tied value is itself a candidate. Whole numbers stay whole. */
export function candidateGrid(bounds: Interval): CandidateGrid {
  const [low, high] = bounds;
  const step = floorPowerOfTwo(high - low) * 2 ** -20;
  const size = Math.round((high - low) / step) + 1;
  return {
    size,
    valueAt: (index) => Math.min(high, low + index * step),
    rank(cells, fill) {
      const snapped = new Int32Array(cells.length);
      let count = 0;
      for (let row = 0; row < cells.length; row++) {
        const value = clamp(cells[row], bounds, fill);
        if (!Number.isNaN(value)) snapped[count++] = Math.round((value - low) / step);
      }
      snapped.subarray(0, count).sort();

      const runs: RankRuns = { count, ends: [], below: [], atOrBelow: [] };
      // The two ends of the grid are always runs of their own, as an interval falls back on them.
      for (let start = 0, passed = 0; start < size; start = runs.ends[runs.ends.length - 1]) {
        runs.below.push(passed);
        const isOccupied = passed < count && snapped[passed] === start;
        while (passed < count && snapped[passed] === start) passed++;
        runs.atOrBelow.push(passed);
        const isAlone = isOccupied || start === 0 || start === size - 1;
        runs.ends.push(isAlone ? start + 1 : passed < count ? snapped[passed] : size - 1);
      }
      return runs;
    },
  };
}
