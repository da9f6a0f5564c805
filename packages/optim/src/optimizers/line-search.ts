import { dot } from "@hushstat/numeric";
import type { Batch, Objective } from "../models/model.js";
import { moveWithin } from "./updates.js";

/** A loss counts as a whole number from 0 to this, so scores are exact and one row moves each by no more. */
export const LOSS_UNITS = 2 ** 20;

/** The steps to score. */
export interface Line {
  readonly parameters: Float64Array;
  readonly direction: Float64Array;
  readonly lengths: readonly number[];
  readonly batch: Batch;
  readonly lossClip: number;
  /** The public weight of half the squared norm. */
  readonly ridge: number;
  readonly radius?: number;
}

/** A loss is clamped at both ends, and NaN counts as the worst. */
function clampedSum(losses: Float64Array, unitsPerLoss: number): number {
  let sum = 0;
  for (let at = 0; at < losses.length; at++) {
    const units = losses[at] * unitsPerLoss;
    sum += units < LOSS_UNITS ? (units > 0 ? units | 0 : 0) : LOSS_UNITS;
  }
  return sum;
}

/** The summed loss after each step, in units. With under 2^31 rows and a penalty of at most 2^52, every sum is exact. */
export function stepScores(objective: Objective, line: Line): number[] {
  const { parameters, direction, batch, ridge, radius } = line;
  const unitsPerLoss = LOSS_UNITS / line.lossClip;
  const along = radius === undefined ? objective.lossesAlong?.(parameters, direction, batch) : undefined;
  return line.lengths.map((length) => {
    const point = moveWithin(parameters, length, direction, radius);
    const penalty = Math.min(2 ** 52, Math.round((ridge / 2) * dot(point, point) * unitsPerLoss) || 0);
    return penalty + clampedSum(along ? along(length) : objective.losses(point, batch), unitsPerLoss);
  });
}
