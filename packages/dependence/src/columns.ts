import type { AnalysisSpec, AuditCase, Cells, Interval } from "@hushstat/core";
import { clamp, option, requireCells, requirePaired, toNumber } from "@hushstat/mechanisms";
import { filledColumn } from "@hushstat/mechanisms/internal";
import { rankValues, type RankedColumn } from "@hushstat/numeric";
import * as z from "zod";
import { LEAST_CELLS } from "./grid-size.js";

/** Two columns of equal length. */
export interface ColumnPair {
  readonly x: Cells;
  readonly y: Cells;
}

export const UNIT: Interval = [0, 1];

/** Refuses anything but two equally long lists, and gives their length. */
export function pairSize(data: ColumnPair, least = LEAST_CELLS): number {
  requireCells(data?.x, "x");
  requireCells(data.y, "y");
  return requirePaired(data, least);
}

/** The cells as numbers, with NaN for a blank. */
export function toNumbers(cells: Cells): Float64Array {
  const values = new Float64Array(cells.length);
  for (let row = 0; row < values.length; row++) values[row] = toNumber(cells[row]);
  return values;
}

function observedRange(values: Float64Array): Interval {
  const usable = values.filter((value) => Math.abs(value) <= 1e100);
  const low = usable.reduce((least, value) => Math.min(least, value), Infinity);
  const high = usable.reduce((most, value) => Math.max(most, value), -Infinity);
  if (low < high) return [low, high];
  return usable.length > 0 ? [low, low + Math.max(1, Math.abs(low))] : UNIT;
}

/** Values within their range. */
export interface Axis {
  readonly values: Float64Array;
  readonly bounds: Interval;
}

/** Clamps and fills a column. Without `declared` bounds it takes the data's own range, which is not private. */
export function toAxis(cells: Cells, declared?: Interval, missing?: unknown): Axis {
  const values = toNumbers(cells);
  const bounds = declared ?? observedRange(values);
  const fill = clamp(missing, bounds);
  for (let row = 0; row < values.length; row++) values[row] = clamp(values[row], bounds, fill);
  return { values, bounds };
}

export function rankAxis({ values, bounds }: Axis): RankedColumn {
  return { ...rankValues(values), bounds };
}

/** The public ranges of two numeric columns. */
export const rangeOptions = z.strictObject({
  xBounds: option.bounds,
  yBounds: option.bounds,
  xMissing: z.number().optional().describe("what a blank x counts as; by default the middle of its bounds."),
  yMissing: z.number().optional().describe("what a blank y counts as; by default the middle of its bounds."),
});

/** A column of a method that is not private, which needs no declared domain. */
export const looseColumn = z.strictObject(option.column.shape);

const data = (cells: Record<"x" | "y", readonly Cells[]>): ColumnPair => ({ x: cells.x[0], y: cells.y[0] });

/** Runs a method on two numeric columns within their declared ranges. */
export const rangePlan = {
  roles: { x: { types: ["numeric"] }, y: { types: ["numeric"] } },
  options(analysis: AnalysisSpec) {
    const [x, y] = [analysis.x[0], analysis.y[0]].map(filledColumn);
    const [xMissing, yMissing] = [x.missing, y.missing] as (number | undefined)[];
    return { xBounds: x.bounds, yBounds: y.bounds, xMissing, yMissing };
  },
  data,
} as const;

/** Runs a method on the ranks of two numeric columns, which need no bounds. */
export const rankPlan = {
  roles: { x: { types: ["numeric"], unbounded: true }, y: { types: ["numeric"], unbounded: true } },
  options({ x, y }: AnalysisSpec) {
    // Blanks take a rank like any other cell, so a column that skips them is refused.
    [...x, ...y].forEach(filledColumn);
    return {};
  },
  data,
} as const;

/** Lets the auditor fill the unit square. */
export function unitSquare(rows = 12): NonNullable<AuditCase<unknown, ColumnPair>["table"]> {
  return { domains: new Array(2).fill({ type: "numeric", bounds: UNIT }), rows, data: ([x, y]) => ({ x, y }) };
}
