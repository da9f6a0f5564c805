import type { Aggregation, ColumnSpec, Level, Totals } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import * as z from "zod";

export const crossedLevels = z.array(option.levels).min(1).readonly().describe("the public levels of each column.");

/** The cells of a table of several categories, numbered with the last column varying fastest. */
export interface Crossing<Key> {
  readonly size: number;
  /** With `keepsAll`, the rows that fit no cell are totalled too. */
  aggregation(columns: readonly ColumnSpec[], keepsAll?: boolean): Aggregation;
  /** The cell of a group of that aggregation, or -1 if it has none. */
  cellOf(keys: Totals["keys"], group: number): number;
  keyOf(cell: number): Key;
}

export function crossing(levels: readonly (readonly Level[])[]): Crossing<Level[]> {
  return {
    size: levels.reduce((size, list) => size * list.length, 1),
    aggregation: (columns, keepsAll) => ({
      keys: columns.map((column, axis) => ({
        type: "levels",
        column,
        levels: levels[axis],
        ...(keepsAll && { blank: -1, other: -1 }),
      })),
    }),
    cellOf(keys, group) {
      let cell = 0;
      for (let axis = 0; axis < levels.length; axis++) {
        const place = Number(keys[axis][group]);
        if (place < 0) return -1;
        cell = cell * levels[axis].length + place;
      }
      return cell;
    },
    keyOf(cell) {
      const key: Level[] = [];
      for (const list of levels.toReversed()) {
        key.unshift(list[cell % list.length]);
        cell = Math.floor(cell / list.length);
      }
      return key;
    },
  };
}

/** The levels of a declared column; none unless it is a category. */
export function levelsOf(column: ColumnSpec): readonly Level[] {
  return column.type === "categorical" ? column.levels : [];
}
