import type { Vector } from "./vector.js";

/**
 * The share of all statistics, the observed one included, that reach the observed one. Those within `tolerance` of it
 * tie, so that rounding cannot turn a tie into evidence.
 */
export function resamplingPValue(
  observed: number,
  resampled: Vector,
  tolerance = 1e-9 * Math.abs(observed) + 1e-12,
): number {
  let reaching = 1;
  for (let index = 0; index < resampled.length; index++) if (!(resampled[index] < observed - tolerance)) reaching++;
  return reaching / (resampled.length + 1);
}
