// Reads rows of any form. A row that cannot be read gets a NaN, and with it no gradient.
import { InputError, type Cells } from "@hushstat/core";
import { isBlank, isList, requireCells, toNumber } from "@hushstat/mechanisms";
import type { Examples, Inputs, SparseRow } from "./model.js";

/** Rows that hold only their entries that are not zero: those of row i lie from `starts[i]` up to `starts[i + 1]`. */
export interface CompressedRows {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

const isFlat = (x: Inputs): x is Float64Array => ArrayBuffer.isView(x);

/** The number of rows. Refuses inputs that are not `width` wide; a stray row among good ones is let through. */
export function countRows(x: Inputs, width?: number): number {
  requireCells(x, "x");
  if (width === undefined) return x.length;
  if (isFlat(x)) {
    if (x.length % width === 0) return x.length / width;
    throw new InputError(
      "x",
      `holds ${x.length} numbers, which is not whole rows of ${width}. Check the model's size.`,
    );
  }
  const fits = (row: unknown): boolean =>
    isList(row)
      ? row.length === width
      : isBlank(row) || (typeof row === "object" ? "indices" in Object(row) : width === 1);
  if (x.length === 0 || (x as unknown[]).some(fits)) return x.length;
  throw new InputError("x", `has no row of ${width} numbers, which the model takes. Give a list of such rows.`);
}

/** The number of examples. Refuses inputs and labels that do not pair up, and with a `width` labels that are lists. */
export function countExamples(data: Examples, width?: number): number {
  const rows = countRows(data?.x, width);
  requireCells(data.y, "y");
  if (data.y.length !== rows) throw new InputError("y", "must have one entry for each row of x. Check both lengths.");
  if (width !== undefined && rows > 0 && Array.isArray(data.y) && data.y.every(isList)) {
    throw new InputError("y", "holds lists. Give one number a row, such as the class counted from 0.");
  }
  return rows;
}

/** Labels as numbers, with NaN for any that is not finite. */
export function readLabels(y: Cells): Float64Array {
  const labels = new Float64Array(y.length);
  for (let row = 0; row < labels.length; row++) {
    const label = toNumber(y[row]);
    labels[row] = Number.isFinite(label) ? label : NaN;
  }
  return labels;
}

/** Calls `visit` on each entry of a row that is not zero, once for each index. An unreadable row gives a NaN. */
export function visitRow(x: Inputs, row: number, width: number, visit: (index: number, value: number) => void): void {
  const flat = isFlat(x);
  const cells = flat ? x : x[row];
  if (flat || (isList(cells) && cells.length === width)) {
    for (let index = 0, at = flat ? row * width : 0; index < width; index++, at++) {
      const cell = (cells as Cells)[at];
      const value = typeof cell === "number" ? cell : toNumber(cell);
      if (value !== 0) visit(index, value);
    }
    return;
  }
  const { indices, values } = (cells ?? {}) as SparseRow;
  if (!isList(indices)) return visit(0, width === 1 ? toNumber(cells) : NaN);
  const merged = new Map<number, number>();
  for (let entry = 0; entry < indices.length; entry++) {
    const index = indices[entry];
    if (!(Number.isInteger(index) && index >= 0 && index < width)) return visit(0, NaN);
    merged.set(index, (merged.get(index) ?? 0) + (values ? toNumber(values[entry]) : 1));
  }
  merged.forEach((value, index) => visit(index, value));
}

/** The rows in compressed form. With `intercept`, each starts with a 1 at index 0 and the rest move up by one. */
export function compressRows(x: Inputs, width: number, intercept: boolean): CompressedRows {
  const starts = new Int32Array((isFlat(x) ? x.length / width : x.length) + 1);
  let [indices, values, filled] = [new Int32Array(8), new Float64Array(8), 0];
  const shift = Number(intercept);
  const append = (index: number, value: number): void => {
    if (filled === indices.length) {
      const [oldIndices, oldValues] = [indices, values];
      (indices = new Int32Array(2 * filled)).set(oldIndices);
      (values = new Float64Array(2 * filled)).set(oldValues);
    }
    indices[filled] = index + shift;
    values[filled++] = value;
  };
  for (let row = 0; row < starts.length - 1; row++) {
    if (intercept) append(-1, 1);
    visitRow(x, row, width, append);
    starts[row + 1] = filled;
  }
  return { starts, indices, values };
}

/** The rows end to end in single precision. A `Float32Array` is used as it is. */
export function denseRows(x: Inputs, width: number): Float32Array {
  if (x instanceof Float32Array) return x;
  const dense = new Float32Array(isFlat(x) ? x.length : x.length * width);
  for (let row = 0; row * width < dense.length; row++) {
    visitRow(x, row, width, (index, value) => (dense[row * width + index] = value));
  }
  return dense;
}
