import {
  defineMethod,
  parseWith,
  type AnalysisSpec,
  type AuditCase,
  type Cells,
  type Estimator,
  type Interval,
} from "@hushstat/core";
import { clamp, columnOption, fillNote, laplace, option, requirePaired, toNumber } from "@hushstat/mechanisms";
import * as z from "zod";
import { rangeMatrix, type Axis, type MatrixEntry } from "./range-matrix.js";
import { fixedGridSensitivity, publishedSensitivity, scoreRounding } from "./sensitivity.js";
import { tunedCells } from "./tuned-cells.js";

/** Two columns of equal length. */
export interface ColumnPair {
  readonly x: Cells;
  readonly y: Cells;
}

const CITATION = 'Lazarsfeld, Johnson and Adeniran, "Differentially Private Maximal Information Coefficients", 2022';
const LEAST_ROWS = 4;
const UNIT: Interval = [0, 1];

const rangeOptions = z.strictObject({
  xBounds: option.bounds,
  yBounds: option.bounds,
  xMissing: z.number().optional().describe("what a blank x counts as; by default the middle of its bounds."),
  yMissing: z.number().optional().describe("what a blank y counts as; by default the middle of its bounds."),
  maxCells: z
    .int()
    .min(4)
    .max(10_000)
    .optional()
    .describe("the most cells of a grid (B); by default tuned to the size."),
  clumpFactor: z.int().min(1).max(100).default(5).describe("candidate cuts for each part of the free axis (c)."),
  full: z.boolean().default(false).describe("size the free axis by the fixed one, as in the paper's definition."),
});
const plainOptions = rangeOptions.partial({ xBounds: true, yBounds: true });

function observedRange(cells: Cells): Interval {
  const values = Array.from(cells, toNumber).filter((value) => Math.abs(value) <= 1e100);
  const low = values.reduce((least, value) => Math.min(least, value), Infinity);
  const high = values.reduce((most, value) => Math.max(most, value), -Infinity);
  return low < high ? [low, high] : UNIT;
}

function toAxis(cells: Cells, bounds = observedRange(cells), missing?: number): Axis {
  const values = new Float64Array(cells.length);
  for (let row = 0; row < values.length; row++) values[row] = clamp(cells[row], bounds, missing);
  return { values, bounds };
}

function matrixOf({ x, y }: ColumnPair, options: z.output<typeof plainOptions>, maxCells: number): MatrixEntry[] {
  const axes = [toAxis(x, options.xBounds, options.xMissing), toAxis(y, options.yBounds, options.yMissing)];
  return rangeMatrix(axes[0], axes[1], { ...options, maxCells });
}

const largest = (entries: MatrixEntry[]): number => entries.reduce((most, { score }) => Math.max(most, score), 0);

/** The characteristic matrix whose largest entry is {@link micr}. It is not private. */
export function micrMatrix(data: ColumnPair, options: z.input<typeof plainOptions> = {}): MatrixEntry[] {
  const settings = parseWith(plainOptions, options);
  return matrixOf(data, settings, settings.maxCells ?? tunedCells(requirePaired(data, LEAST_ROWS), 1));
}

const pairPlan = {
  roles: { x: { types: ["numeric"] }, y: { types: ["numeric"] } },
  options(analysis: AnalysisSpec) {
    const [x, y] = [analysis.x[0], analysis.y[0]].map(columnOption);
    const [xMissing, yMissing] = [x.missing, y.missing] as (number | undefined)[];
    return { xBounds: x.bounds, yBounds: y.bounds, xMissing, yMissing };
  },
  data: (cells: Record<"x" | "y", readonly Cells[]>): ColumnPair => ({ x: cells.x[0], y: cells.y[0] }),
} as const;

const unitSquare: AuditCase<unknown, ColumnPair>["table"] = {
  domains: new Array(2).fill({ type: "numeric", bounds: UNIT }),
  rows: 12,
  data: ([x, y]) => ({ x, y }),
};

/** The maximal information coefficient on grids that cut the ranges evenly. Ranges default to the data's. Not private. */
export const micr = defineMethod({
  id: "micr",
  kind: "estimator",
  summary: "Scores any dependence between two numeric columns from 0 to 1. Not private.",
  citation: CITATION,
  private: false,
  options: plainOptions,
  create: (options): Estimator<ColumnPair, number> => ({
    cost: null,
    check: (data) => void requirePaired(data, LEAST_ROWS),
    estimate: (data) => ({ value: Math.min(1, largest(micrMatrix(data, options))) }),
  }),
  plan: pairPlan,
  audit: () => [{ options: {}, table: unitSquare }],
});

/**
 * {@link micr} within public ranges plus Laplace noise, under replace-one. One point moves it by about
 * 1.3 log2(n) / n. Only the score is released, never the matrix or the best grid.
 */
export const micrLap = defineMethod({
  id: "micr-lap",
  kind: "estimator",
  summary: "Scores any dependence between two numeric columns from 0 to 1.",
  citation: CITATION,
  options: rangeOptions.extend({
    epsilon: option.epsilon,
    confidence: option.confidence,
    calibration: z.enum(["default", "paper"]).default("default").describe("paper: the looser published sensitivity."),
  }),
  create({ epsilon, confidence, calibration, ...options }): Estimator<ColumnPair, number> {
    const filled = [
      { name: "x", bounds: options.xBounds, missing: options.xMissing },
      { name: "y", bounds: options.yBounds, missing: options.yMissing },
    ];
    return {
      cost: { ...laplace({ sensitivity: 1, epsilon }).cost, neighbours: "replace-one", notes: [fillNote(filled)] },
      check: (data) => void requirePaired(data, LEAST_ROWS),
      estimate(data, context) {
        const size = data.x.length;
        const maxCells = options.maxCells ?? tunedCells(size, epsilon);
        const bound = (calibration === "paper" ? publishedSensitivity : fixedGridSensitivity)(size);
        const noise = laplace({ sensitivity: Math.min(1, bound) + scoreRounding(size, maxCells), epsilon });
        const noisy = context.release(noise, largest(matrixOf(data, options, maxCells)));
        const margin = noise.errorBound(confidence);
        return { value: clamp(noisy, UNIT), interval: [clamp(noisy - margin, UNIT), clamp(noisy + margin, UNIT)] };
      },
    };
  },
  plan: pairPlan,
  audit: (epsilon) => [
    { options: { xBounds: UNIT, yBounds: UNIT, maxCells: 9, clumpFactor: 2, epsilon }, table: unitSquare },
  ],
});
