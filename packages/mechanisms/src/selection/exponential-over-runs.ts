import type { Mechanism } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import { NoisyScore } from "../exact/noisy-score.js";
import { WIDEN } from "../margin.js";
import { bestScores } from "./best-scores.js";
import { exponential } from "./noisy-max.js";
import { exactTop, type SelectionOptions } from "./pick-best.js";

/** A score for every integer from 0, constant on runs. Run i ends before `ends[i]`; the last end is public. */
export interface ScoreRuns {
  readonly ends: Vector;
  readonly scores: Vector;
}

function largestMove(first: ScoreRuns, second: ScoreRuns): number {
  if (first.ends[first.ends.length - 1] !== second.ends[second.ends.length - 1]) return Infinity;
  let most = 0;
  for (let i = 0, j = 0, start = 0; i < first.ends.length && j < second.ends.length;) {
    const end = Math.min(first.ends[i], second.ends[j]);
    if (end > start) most = Math.max(most, Math.abs(first.scores[i] - second.scores[j]));
    if (first.ends[i] === end) i++;
    if (second.ends[j] === end) j++;
    start = end;
  }
  return most;
}

/** The exponential mechanism over a huge range of integers, in time proportional to the number of runs. */
export function exponentialOverRuns(options: Omit<SelectionOptions, "monotone">): Mechanism<ScoreRuns, number> {
  const { cost, sensitivity } = exponential(options);
  const scale = ((2 * sensitivity) / options.epsilon) * WIDEN;
  const lengthOf = (ends: Vector, run: number): number => ends[run] - (run > 0 ? ends[run - 1] : 0);
  return {
    name: "exponential over runs",
    cost,
    sensitivity,
    distance: largestMove,
    sample({ ends, scores }, random) {
      const [run] = bestScores(ends.length, 1, (index) => {
        const length = lengthOf(ends, index);
        return length > 0 ? new NoisyScore(scores[index], scale, "gumbel", random, length) : undefined;
      });
      return ends[run] - 1 - random.below(lengthOf(ends, run));
    },
    withoutNoise({ ends, scores }) {
      const [run] = exactTop(
        Array.from(scores, (score, index) => (lengthOf(ends, index) > 0 ? score : -Infinity)),
        1,
      );
      return ends[run] - Math.ceil(lengthOf(ends, run) / 2);
    },
  };
}
