import type { ScoreRuns } from "../selection/exponential-over-runs.js";

/** For each run of candidates: where it ends, and how many values lie below it and at or below it. */
export interface RankRuns {
  readonly count: number;
  readonly ends: number[];
  readonly below: number[];
  readonly atOrBelow: number[];
}

const PLACES = 2 ** 31;

/** Cuts `size` candidates into runs on which the ranks are constant, from some candidates and the rows at each. */
export function rankRuns(size: number, candidates: ArrayLike<number | string>, rows: ArrayLike<number>): RankRuns {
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
}

/**
 * Minus the number of ranks by which each candidate misses `rank`. The ends of the grid also stand for the ranks beyond
 * them, so some candidate always scores 0.
 */
export function scoresFor({ ends, below, atOrBelow }: RankRuns, rank: number): ScoreRuns {
  const scores = ends.map((_, run) => {
    const tooHigh = run === 0 ? 0 : below[run] - rank;
    const tooLow = run === ends.length - 1 ? 0 : rank - atOrBelow[run];
    return -Math.max(0, tooHigh, tooLow);
  });
  return { ends, scores };
}
