// Picking the best of a list of noisy scores. It stands apart from the option schemas, so that a small bundle needs no zod.
import type { Mechanism } from "@hushstat/core";
import { subtract, type Vector } from "@hushstat/numeric";
import { bareCost, requireVector, vectorDistance } from "../additive/shared.js";
import { finite } from "../exact/grid.js";
import { NoisyScore, type ScoreNoise } from "../exact/noisy-score.js";
import { WIDEN } from "../margin.js";
import { bestScores } from "./best-scores.js";

/** How to pick the best of several scores. */
export interface SelectionOptions {
  /** How far neighbours can move any one score. */
  readonly sensitivity: number;
  /** The total for all picks. */
  readonly epsilon: number;
  /** Neighbours move all scores the same way, which halves the noise. */
  readonly monotone?: boolean;
}

/** For monotone scores, the span of the moves and zero; else the largest move. */
export function scoreDistance(first: Vector, second: Vector, monotone = false): number {
  if (!monotone || first.length !== second.length) return vectorDistance(first, second, "max");
  const moves = subtract(first, second);
  return (
    moves.reduce((most, move) => Math.max(most, move), 0) - moves.reduce((least, move) => Math.min(least, move), 0)
  );
}

/** The indices of the `count` largest scores, best first. */
export function exactTop(scores: Vector, count: number): number[] {
  return Array.from(scores, (_, index) => index)
    .sort((first, second) => finite(scores[second]) - finite(scores[first]))
    .slice(0, count);
}

/** The places of the `count` best scores under noise of this law. With Gumbel noise, `weights` multiply their odds. */
export function pickBest(
  { sensitivity, epsilon, monotone }: SelectionOptions,
  law: ScoreNoise,
  count: number,
  weights?: Vector,
): Mechanism<Vector, number[]> {
  const each = epsilon / count;
  const scale = (((monotone ? 1 : 2) * sensitivity) / each) * WIDEN;
  return {
    name: `noisy-max with ${law} noise`,
    // Only Gumbel noise gives the exponential mechanism, whose range is bounded.
    cost: bareCost(
      { mechanism: law === "gumbel" ? "boundedRange" : "pure", epsilon: each, count },
      { epsilon, delta: 0 },
    ),
    sensitivity,
    distance: (first, second) => scoreDistance(first, second, monotone),
    check: (scores) => requireVector(scores, weights?.length),
    sample: (scores, random) =>
      bestScores(scores.length, count, (index) =>
        weights?.[index] === 0 ? undefined : new NoisyScore(scores[index], scale, law, random, weights?.[index]),
      ),
    withoutNoise: (scores) =>
      exactTop(
        Array.from(scores, (score, at) => (weights?.[at] === 0 ? -Infinity : score)),
        count,
      ),
  };
}
