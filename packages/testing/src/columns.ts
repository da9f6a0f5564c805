// Declared columns, and the rules that map every cell into them.
import { InputError, type ColumnSpec, type Interval } from "@hushstat/core";
import {
  clamp,
  fillNote,
  isList,
  levelIndexer,
  option,
  toColumns,
  widthOfPoints,
  type ColumnOption,
  type Points,
} from "@hushstat/mechanisms";
import { filledColumn } from "@hushstat/mechanisms/internal";
import * as z from "zod";

const UNBOUNDED: Interval = [-1e100, 1e100];

const column = z.strictObject(option.column.shape).superRefine((given, { addIssue }) => {
  // Unlike most methods, a test can take a numeric column without bounds.
  const { error } = option.column.safeParse(given.levels ? given : { ...given, bounds: given.bounds ?? UNBOUNDED });
  for (const { message, path } of error?.issues ?? []) addIssue({ code: "custom", message, path });
});

/** The schema of a list of columns. */
export const columnsOption = z
  .array(column)
  .min(1)
  .readonly()
  .optional()
  .describe("one entry a coordinate, with its public bounds or levels; by default, numbers without bounds.");

/** Columns as a method's options hold them. */
export type Columns = readonly ColumnOption[];

/** A plan's columns as an option. */
export function planColumns(specs: readonly ColumnSpec[]): ColumnOption[] {
  return specs.map(filledColumn);
}

/** The declared columns, or else as many unbounded numeric ones as the points have coordinates. */
export function columnsOf(points: Points, declared: Columns | undefined): Columns {
  return declared ?? Array.from({ length: widthOfPoints(points) }, () => ({}));
}

/** Refuses whole columns whose number is not the declared one, and uneven rows unless their columns are declared. */
export function requireWidth(points: Points, declared: Columns | undefined, path: string): void {
  if (declared && Array.isArray(points)) return;
  const width = widthOfPoints(points);
  if (declared && width !== declared.length) {
    throw new InputError(path, `has ${width} coordinates and the options declare ${declared.length}. Declare each.`);
  }
}

/** Says how blanks are filled, for a guarantee. */
export function blanksNote(columns: Columns = [{}]): string {
  return fillNote(columns.map((each) => (each.levels ? each : { ...each, bounds: each.bounds ?? UNBOUNDED })));
}

/** Maps a cell to a number within the bounds, or to the index of a level. */
function cellReader({ bounds = UNBOUNDED, levels, missing }: ColumnOption): (cell: unknown) => number {
  if (levels) return levelIndexer(levels, levelIndexer(levels, 0)(missing));
  const fill = clamp(missing, bounds);
  return (cell) => clamp(cell, bounds, fill);
}

/** The groups' records one after another, as a list of numbers for each column. */
export function readColumns(groups: readonly Points[], columns: Columns): Float64Array[] {
  const names = columns.map(({ name }) => name);
  const cells = groups.map((points) => toColumns(points, names));
  return columns.map((each, axis) => {
    const read = cellReader(each);
    const numbers = new Float64Array(cells.reduce((size, group) => size + group[axis].length, 0));
    let next = 0;
    for (const { [axis]: group } of cells) {
      for (let row = 0; row < group.length; row++) numbers[next++] = read(group[row]);
    }
    return numbers;
  });
}

/**
 * The records for a caller's own code: as they were given, or within their domains if `declared`. One column gives
 * cells, and several give rows.
 */
export function recordsOf(points: Points, declared?: Columns): unknown[] {
  if (declared) {
    const columns = readColumns([points], declared).map((cells, axis) =>
      Array.from(cells, (cell) => declared[axis].levels?.[cell] ?? cell),
    );
    return recordsOf({ columns });
  }
  if (isList(points)) return Array.from(points);
  const { columns } = points;
  return Array.from(columns[0], (cell, row) => (columns.length === 1 ? cell : columns.map((cells) => cells[row])));
}
