import type { Context, Estimate, Estimator, Interval } from "@hushstat/core";
import { clamp, laplace, option } from "@hushstat/mechanisms";
import { UNIT } from "./columns.js";

/** The options of every score that is released with Laplace noise. */
export const laplaceOptions = { epsilon: option.epsilon, confidence: option.confidence };

/** A noisy score and its interval, both brought back within 0 to 1. */
export function withinUnit(noisy: number, margin: number): { value: number; interval: Interval } {
  return { value: clamp(noisy, UNIT), interval: [clamp(noisy - margin, UNIT), clamp(noisy + margin, UNIT)] };
}

interface ScoreParts<Data> {
  readonly notes: readonly string[];
  /** The score's sensitivity under replace-one, from the data's public size. It refuses what cannot work. */
  sensitivity(data: Data): number;
  score(data: Data, context: Context): number;
}

/** Adds the noise to a score of this sensitivity. */
export function releaseScore(
  { epsilon, confidence }: { epsilon: number; confidence: number },
  score: number,
  sensitivity: number,
  context: Context,
): Estimate<number> {
  const noise = laplace({ sensitivity, epsilon });
  return { ...withinUnit(context.release(noise, score), noise.errorBound(confidence)), covers: "noise" };
}

/** Releases a score with Laplace noise. Only the score comes out, never the matrix or the best grid. */
export function laplaceScore<Data>(
  { epsilon, confidence }: { epsilon: number; confidence: number },
  { notes, sensitivity, score }: ScoreParts<Data>,
): Estimator<Data, number> {
  return {
    cost: { ...laplace({ sensitivity: 1, epsilon }).cost, neighbours: "replace-one", notes },
    check: (data) => void sensitivity(data),
    estimate: (data, context) =>
      releaseScore({ epsilon, confidence }, score(data, context), sensitivity(data), context),
  };
}
