import type { ScoreRuns } from "../selection/exponential-over-runs.js";
import type { Occupied } from "./line.js";
import type { Tickets } from "./value-grid.js";

/** For each run of candidates: where it ends, and how many values lie below it and at or below it. */
export interface RankRuns {
  readonly count: number;
  readonly ends: number[];
  readonly below: number[];
  readonly atOrBelow: number[];
}

/** Cuts the candidates into runs on which the ranks are constant. A run's end is a ticket. */
export function rankRuns({ size, firstTicket }: Tickets, { places, below: rows }: Occupied): RankRuns {
  const [ends, below, atOrBelow]: number[][] = [[], [], []];
  // The two ends of the grid are always runs of their own, as an interval falls back on them.
  for (let start = 0, next = 0; start < size;) {
    below.push(rows[next]);
    const isOccupied = places[next] === start;
    atOrBelow.push(rows[isOccupied ? ++next : next]);
    const isAlone = isOccupied || start === 0 || start === size - 1;
    start = isAlone ? start + 1 : (places[next] ?? size - 1);
    ends.push(firstTicket(start));
  }
  return { count: rows[places.length], ends, below, atOrBelow };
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
