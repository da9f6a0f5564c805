// What each term makes of a cell. NaN stands for nothing.
import type { Cells, ColumnSpec, Interval, Term } from "@hushstat/core";
import { clamp, isBlank, levelIndexer, toNumber } from "../cells/cells.js";

/** Fills `integers` from the cells that begin at `start`. */
export type BlockReader = (cells: Cells, start: number, integers: Float64Array) => void;

export type TermOf<Type> = Extract<Term, { type: Type }>;
/** A term that needs no hash function. */
export type PlainTerm = Exclude<Term, { type: "hash" }>;

/** Reads a cell as its column declares. A blank is NaN in a numeric column, and `null` in any other. */
export function columnReader(column: ColumnSpec): (cell: unknown) => unknown {
  const fill = column.missing === "skip" ? undefined : column.missing;
  if (column.type === "numeric") return (cell) => clamp(cell, [-Infinity, Infinity], Number(fill));
  if (column.type === "text") return (cell) => (isBlank(cell) ? (fill ?? null) : cell);
  const placeOf = levelIndexer(column.levels);
  return (cell) => column.levels[placeOf(cell)] ?? fill ?? null;
}

/** How many of the ascending `edges` are at or below a value. */
function placeAmong(edges: ArrayLike<number>, value: number): number {
  let low = 0;
  // No branch depends on the value, since it could not be predicted.
  for (let left = edges.length; left > 0; left >>= 1)
    low += -(edges[low + ((left - 1) >> 1)] <= value) & ((left + 1) >> 1);
  return low;
}

/** What a term of steps gives for a number. It never falls as the number rises. */
export function stepsAt({ bounds, origin, scale, offset }: Omit<TermOf<"steps">, "column">, value: number): number {
  return Math.trunc((clamp(value, bounds) - origin) * scale + offset) + 0;
}

/** The definition of a term, one cell at a time. */
export function cellReader(term: PlainTerm): (cell: unknown) => number {
  const { blank = NaN } = term;
  if (term.type === "levels") {
    const [read, placeOf, { codes, other = NaN }] = [columnReader(term.column), levelIndexer(term.levels), term];
    const isText = term.column.type === "text" && placeOf("") < 0 && placeOf(NaN) < 0;
    return (cell) => {
      // A listed text stands for itself, which saves reading it first.
      let place = isText ? placeOf(cell) : -1;
      if (place < 0) place = placeOf((cell = read(cell)));
      return place >= 0 ? (codes?.[place] ?? place) : cell === null ? blank : other;
    };
  }
  const ofNumber = (value: number): number => {
    if (term.type === "steps") return stepsAt(term, value);
    const place = placeAmong(term.edges, value);
    return term.codes?.[place] ?? place;
  };
  const fill = columnReader(term.column)(null) as number;
  const ofBlank = Number.isNaN(fill) ? blank : ofNumber(fill);
  return (cell) => {
    const value = toNumber(cell);
    return Number.isNaN(value) ? ofBlank : ofNumber(value);
  };
}

/** The constants of a term of steps, unboxed for a hot loop. The last is what a blank gives. */
export function stepsRule(term: TermOf<"steps">): Float64Array {
  return Float64Array.of(...term.bounds, term.origin, term.scale, term.offset, cellReader(term)(null));
}

function readSteps(rule: Float64Array, cells: Cells, start: number, integers: Float64Array): void {
  const [low, high, origin, scale, offset, blank] = [rule[0], rule[1], rule[2], rule[3], rule[4], rule[5]];
  for (let row = 0; row < integers.length; row++) {
    const cell = cells[start + row];
    const value = typeof cell === "number" ? cell : +toNumber(cell);
    const within = value < low ? low : value > high ? high : value;
    integers[row] = Number.isNaN(value) ? blank : Math.trunc((within - origin) * scale + offset) + 0;
  }
}

function readBins(edges: Float64Array, codes: Float64Array, cells: Cells, start: number, integers: Float64Array): void {
  for (let row = 0; row < integers.length; row++) {
    const value = toNumber(cells[start + row]);
    integers[row] = codes[Number.isNaN(value) ? codes.length - 1 : placeAmong(edges, value)];
  }
}

/** Applies a term to a block of cells. */
export function blockReader(term: PlainTerm): BlockReader {
  if (term.type === "steps") return readSteps.bind(undefined, stepsRule(term));
  const read = cellReader(term);
  if (term.type === "bins") {
    // The last code is what a blank gives.
    const codes = new Float64Array(term.edges.length + 2).map((_, place) => term.codes?.[place] ?? place);
    return readBins.bind(undefined, Float64Array.from(term.edges), codes.fill(read(null), -1));
  }
  if (term.type === "levels" && term.levels.length === 2) {
    // Two comparisons are quicker than a look-up, and most labels have two levels.
    const [first, second] = term.levels;
    const [ofFirst, ofSecond] = [read(first), read(second)];
    return (cells, start, integers) => {
      for (let row = 0; row < integers.length; row++) {
        const cell = cells[start + row];
        integers[row] = cell === first ? ofFirst : cell === second ? ofSecond : read(cell);
      }
    };
  }
  return (cells, start, integers) => {
    for (let row = 0; row < integers.length; row++) integers[row] = read(cells[start + row]);
  };
}

/** The least and the most that a term can give. */
export function termRange(term: Term): Interval {
  const given =
    term.type === "steps"
      ? term.bounds.map((bound) => stepsAt(term, bound))
      : term.type === "hash"
        ? [0, term.buckets * term.precision - 1]
        : (term.codes ?? [0, term.type === "bins" ? term.edges.length : Math.max(0, term.levels.length - 1)]);
  const all = [...given, term.blank ?? given[0], (term.type === "levels" ? term.other : undefined) ?? given[0]];
  return [all.reduce((least, next) => Math.min(least, next)), all.reduce((most, next) => Math.max(most, next))];
}

/** Whether a term gives something for every cell, so that it leaves no row out. */
export function givesAlways(term: Term): boolean {
  if (term.type === "hash") return term.blank !== undefined;
  const read = cellReader(term);
  if (term.type !== "levels") return !Number.isNaN(read(null));
  const { column } = term;
  const others = column.type === "categorical" ? column.levels.map(read) : [term.other ?? NaN];
  return ![read(null), ...others].some(Number.isNaN);
}
