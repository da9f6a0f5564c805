// From the cells of a model back to values in the columns' own units.
import type { RandomSource } from "@hushstat/core";
import { DAY_MILLISECONDS, isoText } from "@hushstat/data/internal";
import type { Cell } from "../columns/layout.js";
import type { StoredColumn } from "./stored-model.js";

const DAY_SECONDS = DAY_MILLISECONDS / 1000;

/** A number as a column shows it. */
export function shown(value: number, isDate: boolean): Cell {
  const date = isDate && new Date(Math.round(value * DAY_MILLISECONDS));
  return date && !Number.isNaN(date.getTime()) ? isoText(date) : value;
}

/** Draws evenly from `low` to below `high`: whole numbers, whole seconds, or decimals with about a hundred to the range. */
function drawerOf(low: number, high: number, whole: boolean, date: boolean): (uniform: number) => number {
  const decimals = 2 - Math.floor(Math.log10(high - low));
  const perUnit = whole ? 1 : date ? DAY_SECONDS : 10 ** Math.max(0, Math.min(22, decimals));
  return (uniform) => {
    const value = low + uniform * (high - low);
    const rounded = (whole ? Math.floor(value) : Math.round(value * perUnit) / perUnit) + 0;
    // Rounding must not leave the range, whose edge may be that of an impossible combination.
    if (rounded >= low && rounded < high) return rounded;
    const inward = (rounded < low ? Math.ceil(value * perUnit) : Math.floor(value * perUnit)) / perUnit + 0;
    return inward >= low && inward < high ? inward : value < high ? value : low;
  };
}

/** Gives a value from a cell of the column's variable. */
export function valueMaker(column: StoredColumn, random: RandomSource): (cell: number) => Cell {
  if ("levels" in column) return (cell) => column.levels[cell];
  const { edges, whole, date } = column;
  const drawers = edges.slice(1).map((high, cell) => drawerOf(edges[cell], high, whole, date));
  return (cell) => (cell < drawers.length ? shown(drawers[cell](random.uniform()), date) : null);
}
