// Reading rows in any of the accepted layouts.
import { InputError, type Cells } from "@hushstat/core";
import { isList, option, pluck, toColumns } from "@hushstat/mechanisms";
import * as z from "zod";

/** A list of cells or of rows, or whole columns by role. `unit` says whose each row is. */
export type Records =
  | Cells
  | {
      readonly x?: Cells;
      readonly y?: Cells;
      readonly columns?: readonly Cells[];
      readonly group?: Cells;
      readonly unit?: Cells;
    };

export type Accessor = (row: never) => unknown;

export const whereOption = option.callback<Accessor>().optional().describe("keeps only the rows for which it holds.");

const cap = z.int().min(1).max(1e6);

export const unitOption = z
  .strictObject({
    maxRows: cap.default(1).describe("the most rows of one person that count, over all groups."),
    maxGroups: cap.optional().describe("the most groups in which one person counts; maxRows by default."),
    accessor: option.callback<Accessor>().optional().describe("picks the person's id from each row."),
    name: option.level
      .transform(String)
      .optional()
      .describe('what is protected, such as "household"; "person" by default.'),
  })
  .optional()
  .describe("protects a person's rows together: { maxRows, maxGroups }.");

/** The options that say how rows are read. */
export interface Reading {
  readonly accessor?: Accessor;
  readonly where?: Accessor;
  readonly unit?: z.output<typeof unitOption>;
  readonly missing?: unknown;
}

/** A person changes at most this many rows, each from or to a value or a blank. */
export function rowsPerUnit({ unit }: Reading): number {
  return unit?.maxRows ?? 1;
}

function namedColumns(data: Exclude<Records, Cells>): readonly unknown[] {
  return Array.isArray(data.columns) ? data.columns : [data.x, data.y].filter((cells) => cells !== undefined);
}

/** Refuses data that lacks `width` columns, or the people's ids. It reads no cell, and its messages hold no size. */
export function checkRecords(data: Records, { unit, where }: Reading, width = 1): void {
  if (isList(data)) {
    if (!unit || unit.accessor) return;
    throw new InputError("unit", "needs each row's person. Give unit.accessor, or pass { x, unit } with the ids.");
  }
  const columns = typeof data === "object" && data !== null ? namedColumns(data) : undefined;
  if (columns?.length !== width) {
    const layout = ["{ group }", "{ x }", "{ x, y }"][width] ?? `{ columns } with ${width} columns`;
    throw new InputError("data", `must be an array or a typed array with one entry a row, or ${layout}.`);
  }
  if (where) throw new InputError("where", "needs a list of rows. With columns, blank the unwanted cells instead.");
  if (!unit !== !data.unit) {
    throw new InputError("unit", "must be in both the options, as the caps, and the data, as the ids. Add the other.");
  }
  const all = [...columns, data.group, data.unit].filter((cells) => cells !== undefined);
  if (!all.every((cells) => isList(cells) && cells.length === (all[0] as Cells).length)) {
    throw new InputError("data", "its columns must be arrays of one length. Give each one cell a row.");
  }
}

/** The rows that pass the filter. One on which it throws does not, since an error would give that row away. */
export function filtered(data: Records, { where }: Reading): Records {
  if (!where || !isList(data)) return data;
  const passes = pluck(data, where);
  return Array.from(data).filter((_, row) => passes[row]);
}

/** The columns of checked data. */
export function columnsOf(data: Records, { accessor }: Reading, width = 1): readonly Cells[] {
  if (!isList(data)) return namedColumns(data) as Cells[];
  const picked = pluck(data, accessor);
  return width === 1 ? [picked] : toColumns(picked, new Array(width).fill(undefined));
}

/** Whose each row of checked data is. */
export function peopleOf(data: Records, { unit }: Reading): Cells {
  return isList(data) ? pluck(data, unit?.accessor) : (data.unit ?? []);
}
