// The usual terms, and the usual ways to read their totals.
import type { ColumnSpec, Interval, Level, Term, Totals } from "@hushstat/core";
import { floorPowerOfTwo } from "@hushstat/numeric";
import { binIndex, clamp, levelIndexer } from "../cells/cells.js";
import { stepsAt } from "./terms.js";

/** Rounds clamped values to whole steps above the lower bound. The object that clamps also states the range. */
export interface Quantizer {
  /** A power of two, so that whole numbers stay whole. */
  readonly step: number;
  /** Each row gives from 0 to this many steps. */
  readonly steps: number;
  /** A blank counts as `fill`, or is left out if that is NaN. */
  term(column: ColumnSpec, fill: number): Term;
}

/** Cuts the bounds into between 2^bits and 2^(bits + 1) steps. */
export function quantizer(bounds: Interval, bits: number): Quantizer {
  const step = floorPowerOfTwo(bounds[1] - bounds[0]) / 2 ** bits;
  const rule = { type: "steps", bounds, origin: bounds[0], scale: 1 / step, offset: 0.5 } as const;
  return {
    step,
    steps: stepsAt(rule, bounds[1]),
    term: (column, fill) => ({ ...rule, column, ...(!Number.isNaN(fill) && { blank: stepsAt(rule, fill) }) }),
  };
}

/** The least double above a finite one. As an edge, it leaves the value itself in the bin below. */
export function justAbove(value: number): number {
  const double = Float64Array.of(value + 0);
  new BigInt64Array(double.buffer)[0] += value < 0 ? -1n : 1n;
  return double[0] + 0;
}

/** The inner edges of equal bins: the least doubles at which `binIndex` reaches 1, 2 and so on. */
export function equalBinEdges(bounds: Interval, bins: number): number[] {
  return Array.from({ length: bins - 1 }, (_, below) => {
    let [low, high] = bounds;
    for (let middle = low / 2 + high / 2; low < middle && middle < high; middle = low / 2 + high / 2) {
      if (binIndex(middle, bounds, bins) > below) high = middle;
      else low = middle;
    }
    return high;
  });
}

/**
 * A cell's level, or which of `bins` equal bins it falls in. No row is left out: blanks and unknown levels count as
 * `missing`, else as the first level or the middle of the bounds.
 */
export function cellTerm(
  column: ColumnSpec,
  {
    levels = [],
    bounds,
    missing,
  }: {
    readonly name?: string;
    readonly levels?: readonly Level[];
    readonly bounds?: Interval;
    readonly missing?: Level;
  },
  bins = 1,
): Term {
  if (bounds) {
    const blank = binIndex(clamp(missing, bounds), bounds, bins);
    return { type: "bins", column, edges: equalBinEdges(bounds, bins), blank };
  }
  const blank = levelIndexer(levels, 0)(missing);
  return { type: "levels", column, levels, blank, other: blank };
}

/** The rows in each cell of a table whose keys run from 0 to below `sizes`. The last key varies fastest. */
export function cellCounts({ keys, rows }: Totals, sizes: readonly number[]): Float64Array {
  const counts = new Float64Array(sizes.reduce((product, size) => product * size, 1));
  for (let group = 0; group < rows.length; group++) {
    counts[sizes.reduce((cell, size, key) => cell * size + Number(keys[key][group]), 0)] += rows[group];
  }
  return counts;
}

/** Gives 1 for a cell that is not blank, and else 0. */
export function presence(column: ColumnSpec): Term {
  return column.type === "numeric"
    ? { type: "bins", column, edges: [], codes: [1], blank: 0 }
    : { type: "levels", column, levels: [], other: 1, blank: 0 };
}

/** Gives 1 where a numeric column holds a condition that is true, which is any number but 0. */
export function holds(column: ColumnSpec): Term {
  return { type: "bins", column, edges: [0, Number.MIN_VALUE], codes: [1, 0, 1], blank: 0 };
}
