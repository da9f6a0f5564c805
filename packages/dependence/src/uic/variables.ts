// A variable is one side of a dependence: one or more coordinates, each numeric or categorical.
import { InputError, type AnalysisSpec, type Cells, type Interval, type Level } from "@hushstat/core";
import {
  isList,
  levelIndexer,
  option,
  requirePaired,
  toColumns,
  widthOfPoints,
  type ColumnOption,
  type Points,
} from "@hushstat/mechanisms";
import { filledColumn } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { looseColumn, toAxis, type Axis } from "../columns.js";
import { LEAST_CELLS } from "../grid-size.js";

/** Two variables with one record for each row. Either may be a vector. */
export interface VariablePair {
  readonly x: Points;
  readonly y: Points;
}

/** A numeric coordinate, or a categorical one whose values are places among its `levels`. */
export interface Coordinate extends Axis {
  readonly levels?: number;
}

export type Side = "x" | "y";
export const SIDES = ["x", "y"] as const;

const bounds = z
  .union([option.bounds, z.array(option.bounds).min(1).readonly()], {
    error: "must be [low, high] with low below high, or a list of those with one for each coordinate.",
  })
  .optional()
  .describe("the public range [low, high], or one for each coordinate.");
const levels = option.levels.optional();
const columns = z.array(looseColumn).min(1).readonly().optional().describe("each coordinate's bounds or levels.");

/** Three ways to declare each side: by ranges, as one category, or coordinate by coordinate. */
export const variableOptions = {
  xBounds: bounds,
  yBounds: bounds,
  xLevels: levels,
  yLevels: levels,
  xColumns: columns,
  yColumns: columns,
};

type VariableOptions = Partial<
  Record<`${Side}Bounds`, Interval | readonly Interval[]> &
    Record<`${Side}Levels`, readonly Level[]> &
    Record<`${Side}Columns`, readonly ColumnOption[]>
>;

/** The coordinates that the options declare for one side, if they do. */
function declaredColumns(side: Side, options: VariableOptions): readonly ColumnOption[] | undefined {
  const [ranges, levels, columns] = [options[`${side}Bounds`], options[`${side}Levels`], options[`${side}Columns`]];
  if ([ranges, levels, columns].filter(Boolean).length > 1) {
    throw new InputError(`${side}Bounds`, `give only one of ${side}Bounds, ${side}Levels and ${side}Columns.`);
  }
  if (ranges) return (typeof ranges[0] === "number" ? [ranges] : ranges).map((bounds) => ({ bounds }) as ColumnOption);
  return levels ? [{ levels }] : columns;
}

/** The coordinates of one side of a private method, each with a public domain. */
export function publicColumns(side: Side, options: VariableOptions): readonly ColumnOption[] {
  const columns = declaredColumns(side, options);
  if (!columns) {
    throw new InputError(
      `${side}Bounds`,
      `is required. Add a public range [low, high], or ${side}Levels for a category.`,
    );
  }
  columns.forEach((column, index) => {
    const issue = option.column.safeParse(column).error?.issues[0];
    if (issue) throw new InputError([`${side}Columns[${index}]`, ...issue.path].join("."), issue.message);
  });
  return columns;
}

function requireWidth(side: Side, width: number, declared: readonly ColumnOption[]): void {
  if (width === declared.length) return;
  throw new InputError(side, `has ${width} coordinates and the options declare ${declared.length}. Declare each.`);
}

/**
 * Refuses whole columns whose number is not the declared one. A private method reads rows cell by cell at any length,
 * since a refusal that counted their entries could turn on one row.
 */
export function requirePublicWidth(side: Side, data: VariablePair, declared: readonly ColumnOption[]): void {
  if (!Array.isArray(data[side])) requireWidth(side, widthOfPoints(data[side]), declared);
}

/** The coordinates of one side as declared, or else as many numeric ones as the data has. It is not private. */
export function columnsOf(side: Side, data: VariablePair, options: VariableOptions): readonly ColumnOption[] {
  const points = data[side];
  const declared = declaredColumns(side, options);
  if (!declared) return new Array(widthOfPoints(points)).fill({});
  const width = widthOfPoints(points);
  const isReadByName = width === 1 && isList(points) && declared.every(({ name }) => name !== undefined);
  if (!isReadByName) requireWidth(side, width, declared);
  return declared;
}

/** Refuses variables that do not pair up, and gives the number of rows. */
export const variableSize = (data: VariablePair): number => requirePaired(data, LEAST_CELLS);

/** One list of cells for each coordinate. */
export function cellsOf(points: Points, columns: readonly ColumnOption[]): readonly Cells[] {
  const names = columns.map(({ name }) => name);
  return toColumns(points, names);
}

/** Maps cells into a coordinate's domain. A blank or unknown category counts as `missing`, or else as the first level. */
export function toCoordinate(cells: Cells, { bounds, levels, missing }: ColumnOption): Coordinate {
  if (!levels) return toAxis(cells, bounds, missing);
  const values = Float64Array.from(cells, levelIndexer(levels, levelIndexer(levels, 0)(missing)));
  return { values, bounds: [0, levels.length], levels: levels.length };
}

const anyColumns = { types: ["numeric", "categorical"], many: true } as const;

/** Runs a method on any number of numeric and categorical columns a side. */
export const variablePlan = {
  roles: { x: anyColumns, y: anyColumns },
  options(analysis: AnalysisSpec): Pick<VariableOptions, "xColumns" | "yColumns"> {
    const declared = (side: Side): ColumnOption[] | undefined => {
      const columns = analysis[side].map(filledColumn);
      return `${side}Bounds` in analysis.options || `${side}Levels` in analysis.options ? undefined : columns;
    };
    return { xColumns: declared("x"), yColumns: declared("y") };
  },
  data: (cells: Record<Side, readonly Cells[]>): VariablePair => ({ x: { columns: cells.x }, y: { columns: cells.y } }),
};
