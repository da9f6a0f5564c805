import type { Context, Cost } from "@hushstat/core";
import { jointExponential, type ScoreRuns } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import type { CandidateGrid, RankRuns } from "./rank-runs.js";

export const quantileLevel = z.number().min(0).max(1);
export const quantileLevels = z.array(quantileLevel).min(1).max(100).readonly();

/** Covers the rounding of q times a count below 2^33. */
export const SCORE_ROUNDING = 2 ** -17;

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

/** How far adding or removing one row can move the score of quantile `q`. */
export function rankMove(q: number): number {
  return Math.max(q, 1 - q);
}

/** Several quantiles of each of several sets of rows, for one cost. */
export interface JointQuantiles {
  readonly cost: Cost;
  /** For each set, one value for each level, in the order given. A higher level never has a lower value. */
  release(sets: readonly RankRuns[], context: Context): number[][];
}

/** `moveOf(q)` bounds the moves of the scores of quantile q, added over the sets. Sorting the picks is free. */
export function jointQuantiles(
  grid: CandidateGrid,
  levels: readonly number[],
  epsilon: number,
  moveOf: (q: number) => number,
): JointQuantiles {
  const ascending = [...new Set(levels)].sort((first, second) => first - second);
  // A move is at least half a rank for each set that it touches, and each set rounds its own scores.
  const pick = jointExponential({ sensitivity: total(ascending.map(moveOf)) * (1 + 2 * SCORE_ROUNDING), epsilon });
  return {
    cost: pick.cost,
    release(sets, context) {
      const scores = sets.flatMap((runs) => ascending.map((q) => scoresFor(runs, q * runs.count)));
      const picks = context.release(pick, scores);
      return sets.map((_, set) => {
        const own = picks.slice(set * ascending.length, (set + 1) * ascending.length);
        own.sort((first, second) => first - second);
        return levels.map((q) => grid.valueAt(own[ascending.indexOf(q)]));
      });
    },
  };
}
