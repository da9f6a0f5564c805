// What the density estimators share: the axes, reading points, and the grid of the output.
import { InputError, type AnalysisSpec, type AuditCase, type Interval, type PlanBinding } from "@hushstat/core";
import { clamp, countPoints, isList, option, toColumns, type Points } from "@hushstat/mechanisms";
import { total, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { numericColumn } from "../column-options.js";
import { equalEdges } from "../edges.js";

/** The density at one point, per unit of the columns. */
export interface DensityPoint {
  readonly at: number | readonly number[];
  readonly density: number;
}

const MOST_AXES = 4;
const MOST_POINTS = 4096;
/** By the number of axes: how many default bandwidths span a range, and the limits of a default grid's side. */
const DEFAULTS = [
  { bandwidths: 20, sides: [51, 501] },
  { bandwidths: 12, sides: [21, 33] },
  { bandwidths: 8, sides: [9, 11] },
  { bandwidths: 4, sides: [5, 6] },
] as const;
const width = z.number().positive().min(1e-100).max(1e100);

export const densityOptions = z.strictObject({
  bounds: z
    .union(
      [option.bounds, z.array(option.bounds).min(1).max(MOST_AXES).readonly()],
      `must be [low, high] with low below high, or a list of up to ${MOST_AXES} such ranges.`,
    )
    .describe("the public range [low, high], or one for each axis; values outside it are clamped."),
  bandwidth: z
    .union([width, z.array(width)], "must be a positive number, or a list with one for each axis.")
    .optional()
    .describe("the kernel's standard deviation, or one for each axis; on a line, a twentieth of the range by default."),
  grid: z.int().min(2).max(MOST_POINTS).optional().describe("the number of points along each axis of the output."),
  at: z
    .array(z.union([z.number(), z.array(z.number())]))
    .min(1)
    .max(MOST_POINTS)
    .optional()
    .describe("the points of the output, in place of a grid."),
  normalize: z.boolean().default(true).describe("cut the density at 0, and scale a grid to integrate to 1."),
});
type DensityOptions = z.output<typeof densityOptions>;

export interface Axis {
  readonly bounds: Interval;
  readonly bandwidth: number;
}

/** The public geometry of a density. */
export interface Frame {
  readonly axes: readonly Axis[];
  /** Where the density is given. */
  readonly points: readonly number[][];
  check(data: Points): void;
  /** Visits each row without a blank, clamped to the bounds. The array is reused. */
  forEachPoint(data: Points, visit: (point: Float64Array) => void): void;
  /** The output, from the density at each of `points`. */
  present(densities: Vector): DensityPoint[];
}

function axesOf({ bounds, bandwidth }: DensityOptions): Axis[] {
  const ranges = (typeof bounds[0] === "number" ? [bounds] : bounds) as readonly Interval[];
  if (Array.isArray(bandwidth) && bandwidth.length !== ranges.length) {
    throw new InputError("bandwidth", `has ${bandwidth.length} entries for ${ranges.length} axes. Give one for each.`);
  }
  return ranges.map((range, axis) => ({
    bounds: range,
    bandwidth:
      (Array.isArray(bandwidth) ? bandwidth[axis] : bandwidth) ??
      (range[1] - range[0]) / DEFAULTS[ranges.length - 1].bandwidths,
  }));
}

const isCoordinate = (value: unknown): boolean => typeof value === "number" && Math.abs(value) <= 1e100;

/** A point as a list with one coordinate for each axis. */
export function toPoint(point: number | Vector, axes: readonly unknown[], path: string): number[] {
  const coordinates = isList(point) ? Array.from(point as Vector) : [point as number];
  if (coordinates.length === axes.length && coordinates.every(isCoordinate)) return coordinates;
  throw new InputError(path, `each point must be ${axes.length} number(s) within ±1e100, one for each axis.`);
}

/** The points of a product grid, each with its weight in the trapezoid rule. */
function gridOf(axes: readonly Axis[], side: number): { point: number[]; weight: number }[] {
  if (side ** axes.length > MOST_POINTS) throw new InputError("grid", `makes over ${MOST_POINTS} points. Lower it.`);
  return axes.reduce(
    (nodes, { bounds }) =>
      nodes.flatMap(({ point, weight }) =>
        equalEdges(bounds, side - 1).map((at, index) => ({
          point: [...point, at],
          weight: (weight * (bounds[1] - bounds[0])) / (side - 1) / (index % (side - 1) === 0 ? 2 : 1),
        })),
      ),
    [{ point: [] as number[], weight: 1 }],
  );
}

export function frameOf(options: DensityOptions): Frame {
  if (options.at && options.grid) throw new InputError("grid", "cannot go with at. Remove one of them.");
  const axes = axesOf(options);
  const spans = axes.map(({ bounds, bandwidth }) => Math.round((bounds[1] - bounds[0]) / bandwidth));
  const side = options.grid ?? clamp(Math.max(...spans) + 1, DEFAULTS[axes.length - 1].sides);
  const nodes = options.at ? [] : gridOf(axes, side);
  const points = options.at?.map((point) => toPoint(point, axes, "at")) ?? nodes.map(({ point }) => point);
  return {
    axes,
    points,
    check(data) {
      if (countPoints(data) === 0) throw new InputError("data", "has no rows. A density needs at least one.");
      if (!isList(data) && data.columns.length !== axes.length) {
        throw new InputError(
          "bounds",
          `has ${axes.length} ranges for ${data.columns.length} columns. Give one for each.`,
        );
      }
    },
    forEachPoint(data, visit) {
      const columns = toColumns(data, new Array(axes.length).fill(undefined));
      const point = new Float64Array(axes.length);
      for (let row = 0; row < columns[0].length; row++) {
        for (let axis = 0; axis < axes.length; axis++) point[axis] = clamp(columns[axis][row], axes[axis].bounds, NaN);
        if (!Number.isNaN(total(point))) visit(point);
      }
    },
    present(densities) {
      const cut = Array.from(densities, (density) => (options.normalize ? Math.max(0, density) : density));
      const mass = (options.normalize && total(nodes.map(({ weight }, index) => weight * cut[index]))) || 1;
      return points.map((point, index) => ({ at: axes.length > 1 ? point : point[0], density: cut[index] / mass }));
    },
  };
}

export const densityPlan = {
  roles: { x: { types: ["numeric"], many: true } },
  skipsBlanks: true,
  options: (analysis: AnalysisSpec) => ({
    bounds: analysis.x.map((column) => numericColumn(column, analysis).bounds as Interval),
  }),
  data: ({ x }) => ({ columns: x }),
} satisfies PlanBinding<{ bounds: Interval[] }, Points>;

/** A setting on the unit cube of `axes` dimensions. */
export function densityAudit<Extra>(axes: number, extra: Extra): AuditCase<Extra & { bounds: Interval[] }, Points> {
  const bounds = new Array<Interval>(axes).fill([0, 1]);
  const domains = bounds.map((range) => ({ type: "numeric", bounds: range }) as const);
  return { options: { ...extra, bounds, grid: 3 }, table: { domains, rows: 3, data: (columns) => ({ columns }) } };
}
