// The rules that map any cell into a domain. Each looks at one cell alone and never throws.
import { InputError, type Cells, type Interval, type Level } from "@hushstat/core";
import { DAY_MILLISECONDS, isoDays } from "./dates.js";

const DECIMAL = /^\s*[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|Infinity)\s*$/i;

/**
 * A cell as a number: booleans are 0 and 1, decimal text is read, a Date is its days since 1970, and anything else is
 * blank, which is NaN.
 */
export function toNumber(cell: unknown): number {
  if (typeof cell === "number") return cell;
  if (typeof cell === "string") return DECIMAL.test(cell) ? Number(cell) : NaN;
  if (cell instanceof Date) return cell.getTime() / DAY_MILLISECONDS;
  return typeof cell === "boolean" || typeof cell === "bigint" ? Number(cell) : NaN;
}

/** Whether a cell is null, undefined, NaN, an invalid Date or empty text. */
export function isBlank(cell: unknown): boolean {
  return (
    cell === null || cell === undefined || cell === "" || Number.isNaN(cell instanceof Date ? cell.getTime() : cell)
  );
}

/** A cell within bounds. A blank becomes `fill`, which is the middle of the bounds by default. */
export function clamp(cell: unknown, bounds: Interval, fill = bounds[0] / 2 + bounds[1] / 2): number {
  const number = toNumber(cell);
  const value = Number.isNaN(number) ? fill : number;
  return value < bounds[0] ? bounds[0] : value > bounds[1] ? bounds[1] : value;
}

/** Which of `bins` equal bins a value within the bounds falls in. The upper bound is in the last. */
export function binIndex(value: number, bounds: Interval, bins: number): number {
  return Math.min(bins - 1, Math.floor((bins * (value - bounds[0])) / (bounds[1] - bounds[0])));
}

/**
 * Finds a cell's place among the levels, or else gives `fallback`. They are compared as text, so that 1 and "1" agree, and
 * a Date finds the level that gives its time in ISO 8601.
 */
export function levelIndexer(levels: readonly Level[], fallback = -1): (cell: unknown) => number {
  const places = new Map<unknown, number>();
  levels.forEach((level, index) => places.set(String(level), index).set(level, index));
  let days: Map<number | undefined, number> | undefined;
  return (cell) => {
    const place = places.get(cell);
    if (place !== undefined) return place;
    if (cell instanceof Date) {
      days ??= new Map(levels.map((level, index) => [isoDays(level), index]));
      return days.get(toNumber(cell)) ?? fallback;
    }
    const printable = typeof cell === "number" || typeof cell === "boolean" || typeof cell === "bigint";
    return (printable ? places.get(String(cell)) : undefined) ?? fallback;
  };
}

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): value is Cells {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Refuses anything but a list. */
export function requireCells(data: unknown, path = "data"): void {
  if (!isList(data)) throw new InputError(path, "must be an array or a typed array, with one entry a row.");
}

/** Calls a user's code on private values. An error would give them away, so it counts as `undefined`. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Each row's cell by `accessor`. A row on which it throws is blank. */
export function pluck(rows: Cells, accessor?: (row: never) => unknown): Cells {
  return accessor ? Array.from(rows, (row) => attempt(() => accessor(row as never))) : rows;
}
