// The passes over all rows. Each returns its figures by code.
import type { Cells, Interval } from "@hushstat/core";
import { ExactSums, toNumber } from "@hushstat/mechanisms";
import { floorPowerOfTwo } from "@hushstat/numeric";

/** Adding and then subtracting this rounds a number below it to an integer, faster than `Math.round`. */
const ROUNDER = 2 ** 52;
/** This many rows of at most 2^33 steps add up exactly in a double. */
const BLOCK_ROWS = 2 ** 19;

export function countByCode(codes: ArrayLike<number>, size: number): Float64Array {
  const counts = new Float64Array(size);
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code >= 0 && code < size) counts[code]++;
  }
  return counts;
}

/** Sums clamped values exactly, as whole steps of about 2^-32 of the range above the lower bound. */
export interface GroupSummer {
  /** The width of the bounds after rounding. */
  readonly width: number;
  /** For each code, the sum of `(value - low) / width` and then the number of rows. `fill` is NaN to skip blanks. */
  sum(codes: ArrayLike<number>, size: number, values: Cells, fill: number): Float64Array;
}

function addBlock(
  block: Float64Array,
  codes: ArrayLike<number>,
  values: Cells,
  start: number,
  rule: Float64Array,
): void {
  const [low, high, perStep, fill] = [rule[0], rule[1], rule[2], rule[3]];
  const end = Math.min(codes.length, start + BLOCK_ROWS);
  const size = block.length >> 1;
  for (let row = start; row < end; row++) {
    const code = codes[row];
    const cell = values[row];
    let value = typeof cell === "number" ? cell : +toNumber(cell);
    if (!(value >= low && value <= high)) {
      value = value < low ? low : value > high ? high : fill;
      if (Number.isNaN(value)) continue;
    }
    if (code < 0 || code >= size) continue;
    block[code << 1] += (value - low) * perStep + ROUNDER - ROUNDER;
    block[(code << 1) | 1]++;
  }
}

export function groupSummer([low, high]: Interval): GroupSummer {
  const perStep = 2 ** 32 / floorPowerOfTwo(high - low);
  const steps = (high - low) * perStep + ROUNDER - ROUNDER;
  return {
    width: steps / perStep,
    sum(codes, size, values, fill) {
      const sums = new ExactSums(2 * size);
      const block = new Float64Array(2 * size);
      for (let start = 0; start < codes.length; start += BLOCK_ROWS) {
        addBlock(block.fill(0), codes, values, start, Float64Array.of(low, high, perStep, fill));
        block.forEach((sum, index) => sums.add(index, sum));
      }
      return sums.read().map((sum, index) => (index % 2 ? sum : sum / steps));
    },
  };
}

/** The values under each of the wanted codes. */
export function valuesByCode(codes: ArrayLike<number>, values: Cells, wanted: readonly number[]): unknown[][] {
  const lists = new Map(wanted.map((code) => [code, [] as unknown[]]));
  for (let row = 0; row < codes.length; row++) lists.get(codes[row])?.push(values[row]);
  return wanted.map((code) => lists.get(code) ?? []);
}
