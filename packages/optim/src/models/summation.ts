// Adding m vectors of norm at most C, each of which passes through at most k roundings of relative size u, errs by at
// most about k u m C. Under add-remove m has no public bound, so k shrinks as m grows. Of the allowed 2^-9 C, doubles
// take 2^-11 C and singles 2^-10 C; the last quarter covers second-order terms, underflow and one final scaling.
import { addScaled } from "@hushstat/numeric";
import type { Batch } from "./model.js";

/** With pairwise addition above it, k < 2^11 in doubles: an error below 2^11 2^-53 2^31 C for any batch. */
export const MOST_PART_ROWS = 2000;

/** Sums a batch of any size from parts that `sumOf` adds up in double precision. */
export function sumInParts(batch: Batch, sumOf: (part: Batch) => Float64Array): Float64Array {
  if (batch.length <= MOST_PART_ROWS) return sumOf(batch);
  const middle = batch.length >>> 1;
  const sum = sumInParts(batch.subarray(0, middle), sumOf);
  addScaled(sum, 1, sumInParts(batch.subarray(middle), sumOf));
  return sum;
}

/** The most terms to add in single precision: r terms take r - 1 roundings, and (r - 1) 2^-24 m is at most 2^-10. */
export function singleRun(batchRows: number): number {
  return 1 + Math.floor(2 ** 14 / Math.max(1, batchRows));
}

/**
 * The factor that brings a vector within `clip`, from its squared norm summed in doubles; 0 if that is not finite.
 * The margin covers the rounding of up to 2^28 squares, and of the few products that then scale the vector.
 */
export function factorWithin(clip: number, squaredNorm: number): number {
  const norm = Math.sqrt(squaredNorm) * (1 + 2 ** -25);
  return norm < Infinity ? Math.min(1, clip / norm) : 0;
}
