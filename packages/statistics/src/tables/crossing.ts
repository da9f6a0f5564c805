import type { Aggregation, ColumnSpec, Level, Totals } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import * as z from "zod";

export const crossedLevels = z.array(option.levels).min(1).readonly().describe("the public levels of each column.");

/** The cells of a table of several categories, numbered with the last column varying fastest. */
export interface Crossing<Key> {
  readonly size: number;
  aggregation(columns: readonly ColumnSpec[]): Aggregation;
  /** The cell of a group of that aggregation, or -1 if it has none. */
  cellOf(keys: Totals["keys"], group: number): number;
  keyOf(cell: number): Key;
}

export function crossing(levels: readonly (readonly Level[])[]): Crossing<Level[]> {
  return {
    size: levels.reduce((size, list) => size * list.length, 1),
    aggregation: (columns) => ({
      keys: columns.map((column, axis) => ({ type: "levels", column, levels: levels[axis] })),
    }),
    cellOf: (keys, group) => levels.reduce((cell, { length }, axis) => cell * length + Number(keys[axis][group]), 0),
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
