// Reading rows in any of the accepted layouts.
import { InputError, type Cells, type Level } from "@hushstat/core";
import { anyThat, fields, type OutputOf } from "@hushstat/core/internal";
import { isList, pluck, toColumns } from "@hushstat/mechanisms";
import { lightCapOptions } from "@hushstat/mechanisms/internal";

/** A list of cells or of rows, or whole columns by role. `unit` says whose each row is. */
export type Records =
  | Cells
  | {
      readonly x?: Cells;
      readonly y?: Cells;
      readonly columns?: readonly Cells[];
      readonly group?: Cells;
      /** In place of `group`: several columns that make one key. */
      readonly groups?: readonly Cells[];
      readonly unit?: Cells;
    };

export type Accessor = (row: never) => unknown;

/** A function of one row. An async one would give a promise for every row, which is always true and never a cell. */
export const rowFunction = anyThat<Accessor>(
  (given) => typeof given === "function",
  "a function, so it needs the library",
).refine((given) => given?.constructor?.name !== "AsyncFunction", "must not be async. Fetch what it needs beforehand.");

export const whereOption = rowFunction.optional().describe("keeps only the rows for which it holds.");

const NAME_TYPES = ["string", "number", "boolean"];

export const unitOption = fields({
  ...lightCapOptions,
  accessor: rowFunction.optional().describe("picks the person's id from each row."),
  name: anyThat<Level>((given) => NAME_TYPES.includes(typeof given), "text", { type: NAME_TYPES })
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
  readonly unit?: OutputOf<typeof unitOption>;
  readonly missing?: unknown;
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
  const all = [...columns, data.group, ...(data.groups ?? []), data.unit].filter((cells) => cells !== undefined);
  if (!all.every((cells) => isList(cells) && cells.length === (all[0] as Cells).length)) {
    throw new InputError("data", "its columns must be arrays of one length. Give each one cell a row.");
  }
}

/** The rows that pass the filter. One on which it throws does not, since an error would give that row away. */
export function filtered(data: Records, { where }: Reading): Records {
  if (!where || !isList(data)) return data;
  const passes = pluck(data, where);
  return Array.from(data).filter((_, row) => passes[row] && !(passes[row] instanceof Promise));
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
