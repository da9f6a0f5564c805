import { InputError } from "@hushstat/core";
import { attempt, clamp, option, type ColumnOption, type Points } from "@hushstat/mechanisms";
import { kernelMatrixOf, type KernelMatrix, type KernelName, type MixedPoints } from "@hushstat/numeric";
import * as z from "zod";
import { blanksNote, columnsOf, readColumns, recordsOf, requireWidth, type Columns } from "../columns.js";
import { lowRankFactor } from "./low-rank-kernel.js";

/** A kernel of the caller's own. The guarantee rests on its being symmetric and positive semidefinite. */
export interface CustomKernel {
  /**
   * It sees records as given, or within their domains if columns are declared. An error or NaN counts as 0, and a
   * record that gives 0 with itself gives 0 with every other.
   */
  evaluate(first: never, second: never): number;
  /** Values lie in [0, bound], and are clamped to it. */
  readonly bound: number;
}

const length = z.number().min(1e-40);

/** The options that choose a kernel. */
export const kernelOptions = {
  kernel: z
    .union(
      [
        z.enum(["gaussian", "laplace", "imq"]),
        z.strictObject({ evaluate: option.callback<CustomKernel["evaluate"]>(), bound: z.number().positive() }),
      ],
      "must be gaussian, laplace, imq, or { evaluate, bound } in code.",
    )
    .default("gaussian")
    .describe("gaussian, laplace, imq, or { evaluate, bound } in code."),
  bandwidth: z
    .union([length, z.array(length).min(1)], "must be a positive number, or a list with one for each column.")
    .optional()
    .describe("a public length in the data's units, or one for each column; by default it follows from the bounds."),
};

/** A kernel and the columns that it compares. */
export interface KernelSettings {
  readonly kernel: KernelName | CustomKernel;
  readonly bandwidth?: number | readonly number[];
  readonly columns?: Columns;
}

/** Records as a kernel sees them, with its values scaled to [0, 1]. */
export interface Embedding {
  readonly matrix: KernelMatrix;
  /** A public bound on the distance between two records' features. */
  readonly diameter: number;
  /** A guess at the matrix's numerical rank, from public facts alone. */
  readonly likelyRank: number;
  readonly builtIn?: {
    readonly name: KernelName;
    readonly points: MixedPoints;
    /** Two points at the opposite ends of the columns' bounds. */
    readonly corners: MixedPoints;
    readonly columns: Columns;
  };
}

/** How far an entry of a kernel matrix may be from the truth, on every path that works in double precision. */
export const ENTRY_TOLERANCE = 2 ** -32;

/** What a guarantee says of a kernel that we cannot check. */
export const KERNEL_ASSUMPTION = "assumes a positive semidefinite kernel";

/** What a guarantee must say of the kernels on x, or on x and y. */
export function kernelNotes(...sides: KernelSettings[]): string[] {
  const unnamed = (side: number): Columns => [sides.length > 1 ? { name: "xy"[side] } : {}];
  const read = sides.flatMap(
    ({ kernel, columns }, side) => columns ?? (typeof kernel === "string" ? unnamed(side) : []),
  );
  return [
    ...(read.length > 0 ? [blanksNote(read)] : []),
    ...(sides.some(({ kernel }) => typeof kernel !== "string") ? [KERNEL_ASSUMPTION] : []),
  ];
}

/**
 * How many bandwidths a kernel takes on these points. It refuses points of the wrong shape. A custom kernel takes none,
 * and its records may have any shape.
 */
export function bandwidthCount(points: Points, { kernel, columns }: KernelSettings, path: string): number {
  if (typeof kernel === "string" || columns) requireWidth(points, columns, path);
  return typeof kernel === "string" ? columnsOf(points, columns).length : 0;
}

/** Refuses bandwidths that do not fit `count` columns. */
export function requireBandwidths(bandwidth: KernelSettings["bandwidth"], count: number): void {
  if (bandwidth !== undefined && count === 0) {
    throw new InputError("bandwidth", "does not apply to a custom kernel. Remove it.");
  }
  if (typeof bandwidth === "object" && bandwidth.length !== count) {
    throw new InputError("bandwidth", `has ${bandwidth.length} entries for ${count} columns. Give one for each.`);
  }
}

function embedCustom(groups: readonly Points[], { evaluate, bound }: CustomKernel, columns?: Columns): Embedding {
  const records = groups.flatMap((points) => recordsOf(points, columns)) as never[];
  const range = [0, bound] as const;
  const valueOf = (first: number, second: number): number => {
    const value = attempt(() => evaluate(records[first], records[second]));
    return clamp(value, range, 0) / bound;
  };
  // Code can fail on a record in one argument and not in the other. Half a row of zeros would not be semidefinite.
  const isVoid = records.map((_, point) => valueOf(point, point) === 0);
  const entry = (row: number, column: number): number =>
    isVoid[row] || isVoid[column] ? 0 : valueOf(Math.max(row, column), Math.min(row, column));
  return { matrix: { size: records.length, error: 64 * Number.EPSILON, entry }, diameter: Math.SQRT2, likelyRank: 0 };
}

/**
 * By default the bounds are four bandwidths apart when there is one column, and two levels are two apart. With more
 * columns each bandwidth grows, so that the farthest records stay as far. A single number is for numeric columns.
 */
function bandwidthsOf(columns: Columns, name: KernelName, given: KernelSettings["bandwidth"]): readonly number[] {
  if (typeof given === "object") return given;
  const growth = name === "laplace" ? columns.length : Math.sqrt(columns.length);
  return columns.map(({ bounds, levels }) =>
    levels ? growth / 2 : (given ?? (bounds ? (growth * (bounds[1] - bounds[0])) / 4 : growth)),
  );
}

/** Maps the groups' records, one group after another, to a kernel's matrix. Each record is mapped on its own. */
export function embed(groups: readonly Points[], settings: KernelSettings): Embedding {
  const { kernel: name } = settings;
  if (typeof name !== "string") return embedCustom(groups, name, settings.columns);
  const columns = columnsOf(groups[0], settings.columns);
  const bandwidths = bandwidthsOf(columns, name, settings.bandwidth);
  const toPoints = (cells: readonly Float64Array[]): MixedPoints => ({
    size: cells[0].length,
    axes: columns.flatMap(({ bounds: [low] = [0], levels }, at) =>
      levels ? [] : [cells[at].map((cell) => (cell - low) / bandwidths[at])],
    ),
    categories: columns.flatMap(({ levels }, at) =>
      levels ? [{ codes: cells[at], distance: bandwidths[at] ** (name === "laplace" ? -1 : -2) }] : [],
    ),
  });
  const points = toPoints(readColumns(groups, columns));

  const corners = toPoints(
    columns.map(({ bounds, levels }) => Float64Array.from(levels ? [0, 1] : (bounds ?? [0, Infinity]))),
  );
  const farthest = kernelMatrixOf(name, corners);
  const rankOf = ({ bounds, levels }: ColumnOption, at: number): number => {
    const span = bounds ? (bounds[1] - bounds[0]) / bandwidths[at] : 8;
    return levels?.length ?? { gaussian: 6 + 3.3 * span, imq: 8 + 8 * span, laplace: Infinity }[name];
  };
  return {
    matrix: kernelMatrixOf(name, points),
    // ‖φ(x) - φ(y)‖² = 2 - 2k(x, y), and k is least between opposite corners.
    diameter: Math.sqrt(2 * (1 - farthest.entry(0, 1) + 2 * farthest.error)),
    likelyRank: columns.reduce((rank, each, at) => rank * rankOf(each, at), 1),
    builtIn: { name, points, corners, columns },
  };
}

/** The highest rank that is worth its time and memory. */
export function rankLimit(size: number): number {
  return Math.floor(Math.min(512, 8 * Math.sqrt(size), Math.max(32, 2 ** 26 / size)));
}

/** A factor of the matrix within {@link ENTRY_TOLERANCE}, if a small one exists. That depends on the data. */
export function factorOf({ matrix }: Embedding): Float64Array[] | undefined {
  const factor = lowRankFactor(matrix, ENTRY_TOLERANCE, rankLimit(matrix.size));
  // With no column there would be no work, and the lack of progress would show that every entry is 0.
  return factor?.length === 0 ? [new Float64Array(matrix.size)] : factor;
}

/**
 * The root of a squared statistic that is known within `squareError`, whichever path computed it. An offset under the
 * root keeps it from magnifying that error, and √(T² + offset²) moves no more than T does. Neighbours can err in
 * opposite directions, so `slack` is twice the error of one root.
 */
export function guardedRoot(squareError: number): { root(square: number): number; slack: number } {
  const offset = 16 * Math.sqrt(squareError);
  return { root: (square) => Math.sqrt(Math.max(0, square) + offset ** 2), slack: squareError / offset };
}

/** The bound on the error of a squared MMD or HSIC in double precision: from the entries, then from the sums. */
export function squareErrorAt(size: number): number {
  return 4 * ENTRY_TOLERANCE + 16 * (size + 512) * Number.EPSILON;
}
