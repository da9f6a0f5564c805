import { ExactSums, READ_ROUNDING } from "@hushstat/data/internal";
import type { ScaledColumn } from "@hushstat/numeric";

const STEPS = 2 ** 40;
/** This many integers of at most 2^40 add up exactly in a double. */
const BLOCK_ROWS = 4096;

/** Replacing a row moves a {@link productSum} by at most this. */
export const PRODUCT_SUM_SENSITIVITY = 2 * READ_ROUNDING;

function blockSum(column: ScaledColumn, factors: Float64Array, start: number, end: number): number {
  const { values, centre, fill } = column;
  const gain = 1 / column.radius;
  let sum = 0;
  for (let row = start; row < end; row++) {
    let entry = (values[row] - centre) * gain;
    if (!(Math.abs(entry) <= 1)) entry = entry > 0 ? 1 : entry < 0 ? -1 : fill;
    let product = entry * factors[row];
    if (!(Math.abs(product) <= 1)) product = Math.sign(product) || 0;
    sum += Math.trunc(product * STEPS);
  }
  return sum;
}

/** The exact sum of entry times factor, where each entry and each product is clamped to [-1, 1]. NaN counts as 0. */
export function productSum(column: Float64Array | ScaledColumn, factors: Float64Array): number {
  const scaled = "radius" in column ? column : { values: column, centre: 0, radius: 1, fill: 0 };
  const sums = new ExactSums(1);
  for (let start = 0; start < factors.length; start += BLOCK_ROWS) {
    sums.add(0, blockSum(scaled, factors, start, Math.min(factors.length, start + BLOCK_ROWS)));
  }
  return sums.read(1 / STEPS)[0];
}
