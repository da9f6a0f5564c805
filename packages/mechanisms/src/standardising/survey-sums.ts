// The exact sums that a survey releases, each beside its sensitivity. This is trusted code. Every term is clamped here, so
// the bounds hold whatever the windows and the map are, even if another party chose them.
import { Design, ExactSums, READ_ROUNDING } from "@hushstat/data/internal";
import type { Vector } from "@hushstat/numeric";
import { productSum } from "../bounding/product-sum.js";

/** Encoded columns, the response last. Only the rows that are `counted` add to any sum. */
export interface EncodedTable {
  readonly columns: readonly Float64Array[];
  /** 1 for a row whose every entry is finite, and 0 for any other. */
  readonly counted: Float64Array;
}

/** The range `centre ± radius` of an encoded column. */
export interface Window {
  readonly centre: number;
  readonly radius: number;
}

/** How far a neighbour moves a vector of sums, in the L1 and the L2 norm. */
export interface Reach {
  readonly l1: number;
  readonly l2: number;
}

/** Covers the rounding of a total, and of its division by a number of rows. */
const ROUNDING = READ_ROUNDING ** 2;

/** Marks the rows that count. */
export function encodedTable(columns: readonly Float64Array[]): EncodedTable {
  const counted = new Float64Array(columns[0].length).fill(1);
  for (const column of columns) {
    for (let row = 0; row < counted.length; row++) if (!Number.isFinite(column[row])) counted[row] = 0;
  }
  return { columns, counted };
}

/**
 * The reach of a count of the rows followed by `axes` blocks, in each of which a row adds at most 1 to a single entry.
 * A row that comes or goes moves the count and each block by at most 1. One that is replaced by another that counts moves
 * two entries of each block and not the count, which is no less.
 */
export function blocksReach(axes: number, isReplaced: boolean): Reach {
  const entries = isReplaced ? 2 * axes : axes + 1;
  return { l1: entries * ROUNDING, l2: Math.sqrt(entries) * ROUNDING };
}

/** The sizes that a survey tells apart rise by this factor, from 4^-24 to 4^24. */
export const MAGNITUDES = { ratio: 4, bins: 48 };

/** The count, then for each axis a histogram of the sizes of its entries. Zeros have no size. See {@link blocksReach}. */
export function magnitudeSums({ columns, counted }: EncodedTable, axes: readonly number[]): Float64Array {
  const { ratio, bins } = MAGNITUDES;
  const sums = new Float64Array(1 + axes.length * bins);
  for (let row = 0; row < counted.length; row++) {
    if (counted[row] === 0) continue;
    sums[0]++;
    axes.forEach((axis, block) => {
      const bin = Math.floor(Math.log(Math.abs(columns[axis][row])) / Math.log(ratio)) + bins / 2;
      if (bin >= 0) sums[1 + block * bins + Math.min(bins - 1, bin)]++;
    });
  }
  return sums;
}

const STEPS = 2 ** 30;
/** This many integers of at most 2^30 add up exactly in a double. */
const BLOCK_ROWS = 2 ** 20;

/**
 * The count, then for each axis how far its entries lie above the centre of its window, and how far below, in radii and
 * at most 1 a row. See {@link blocksReach}.
 */
export function windowSums(table: EncodedTable, axes: readonly number[], windows: readonly Window[]): Float64Array {
  const { columns, counted } = table;
  const sums = new ExactSums(2 * axes.length);
  axes.forEach((axis, block) => {
    const [column, { centre, radius }] = [columns[axis], windows[axis]];
    for (let start = 0; start < counted.length; start += BLOCK_ROWS) {
      let [above, below] = [0, 0];
      for (let row = start, end = Math.min(counted.length, start + BLOCK_ROWS); row < end; row++) {
        const offset = ((column[row] - centre) / radius) * counted[row];
        if (offset > 0) above += Math.trunc(Math.min(1, offset) * STEPS);
        else if (offset < 0) below += Math.trunc(Math.min(1, -offset) * STEPS);
      }
      sums.add(2 * block, above);
      sums.add(2 * block + 1, below);
    }
  });
  return Float64Array.from([productSum(counted, counted), ...sums.read(1 / STEPS)]);
}

/**
 * The reach of {@link momentSums}. For |u| ≤ 1 the upper triangle of u uᵀ has an L2 norm of at most 1, and an L1 norm of
 * (|u|₁² + |u|²) / 2 ≤ (size + 1) / 2. Two such triangles are at most √2 apart in L2.
 */
export function momentsReach(size: number, isReplaced: boolean): Reach {
  return { l1: (size + 1) * (isReplaced ? 1 : 1 / 2) * ROUNDING, l2: (isReplaced ? Math.SQRT2 : 1) * ROUNDING };
}

/** The upper triangle of the sum of u uᵀ, where u is a counted row over `radius`, clipped to the unit ball. */
export function momentSums(columns: readonly Vector[], counted: Float64Array, radius: number): Float64Array {
  return Design.using(columns, (design) => design.outer(counted, radius));
}

/** The reach of {@link comparisonSum}, whose terms lie in [-1, 1]. */
export function comparisonReach(isReplaced: boolean): Reach {
  const reach = (isReplaced ? 2 : 1) * ROUNDING;
  return { l1: reach, l2: reach };
}

/** The sum of how much more each prediction errs than `constant` does, in squares, over `unit` and clamped to ±1. */
export function comparisonSum(table: EncodedTable, predictions: Vector, constant: number, unit: number): Float64Array {
  const responses = table.columns[table.columns.length - 1];
  const excesses = responses.map((y, row) => ((predictions[row] - y) ** 2 - (constant - y) ** 2) / unit);
  return Float64Array.of(productSum(excesses, table.counted));
}
