import {
  defineMethod,
  InputError,
  type AnalysisSpec,
  type Cells,
  type ColumnSpec,
  type Estimator,
  type Interval,
} from "@hushstat/core";
import { clamp, laplace, levelIndexer, option } from "@hushstat/mechanisms";
import * as z from "zod";
import { pairSize, toNumbers, UNIT, unitSquare, type ColumnPair } from "../columns.js";
import { laplaceOptions } from "../private-score.js";
import { pearson } from "./pearson.js";
import { correlationOf, type CorrelationDesign } from "./ratio.js";
import { MOST_RANKED_ROWS, spearman } from "./spearman.js";

const missing = z
  .union([z.number(), z.literal("skip")])
  .default("skip")
  .describe('"skip" leaves out a row with this cell blank; a number takes its place.');

const correlationOptions = z.strictObject({
  coefficient: z.enum(["pearson", "spearman"]).default("pearson").describe("of the values, or of their ranks."),
  xBounds: option.bounds.optional(),
  yBounds: option.bounds.optional(),
  xMissing: missing,
  yMissing: missing,
  neighbours: option.neighbours,
  ...laplaceOptions,
});

type CorrelationOptions = z.output<typeof correlationOptions>;

function designOf({ coefficient, xBounds, yBounds, neighbours }: CorrelationOptions): CorrelationDesign {
  if (coefficient === "spearman") {
    if (neighbours === "replace-one") return spearman;
    throw new InputError("coefficient", "spearman needs a public number of rows. Use replace-one, or pearson.");
  }
  if (xBounds && yBounds) return pearson(xBounds, yBounds, neighbours);
  const fix = 'Add a public range [low, high], or set coefficient to "spearman".';
  throw new InputError(xBounds ? "yBounds" : "xBounds", `is required for Pearson's correlation. ${fix}`);
}

/** The values within any bounds, with NaN for a blank that is skipped. */
function valuesOf(cells: Cells, fill: number | "skip", bounds: Interval = [-Infinity, Infinity]): Float64Array {
  return toNumbers(cells).map((value) => clamp(value, bounds, fill === "skip" ? NaN : fill));
}

/** Moves the rows without a blank to the front, in place: `filter` would box every number. */
function completeRows(x: Float64Array, y: Float64Array): Float64Array[] {
  let kept = 0;
  for (let row = 0; row < x.length; row++) {
    if (Number.isNaN(x[row]) || Number.isNaN(y[row])) continue;
    x[kept] = x[row];
    y[kept++] = y[row];
  }
  return [x.subarray(0, kept), y.subarray(0, kept)];
}

function blankNotes({ xMissing, yMissing, xBounds, yBounds }: CorrelationOptions): string[] {
  const [[x], [y]] = [valuesOf([NaN], xMissing, xBounds), valuesOf([NaN], yMissing, yBounds)];
  const fills = Object.entries({ x, y }).filter(([, fill]) => !Number.isNaN(fill));
  const skipped = fills.length === 2 ? [] : [`${fills.length > 0 ? "other " : ""}blanks are skipped`];
  return [...fills.map(([side, fill]) => `blanks in ${side} count as ${fill}`), ...skipped];
}

function declared(side: "x" | "y", analysis: AnalysisSpec): { bounds?: Interval; fill?: number | "skip" } {
  const [column] = analysis[side];
  if (column.type === "numeric") return { bounds: column.bounds, fill: analysis.filtered ? "skip" : column.missing };
  if (column.type === "categorical" && column.levels.length === 2) {
    const place = levelIndexer(column.levels)(column.missing);
    return { bounds: UNIT, fill: place < 0 || analysis.filtered ? "skip" : place };
  }
  throw new InputError(
    side,
    `"${column.name}" must be numeric or have two levels. For other categories, use dependence.`,
  );
}

function numericCells(cells: Cells, column: ColumnSpec): Cells {
  return column.type === "categorical" ? Float64Array.from(cells, levelIndexer(column.levels, NaN)) : cells;
}

const role = { types: ["numeric", "categorical"], unbounded: true } as const;

/**
 * Pearson's or Spearman's correlation, from one Laplace release of the sums behind it. Pearson's needs bounds, and holds
 * under both relations; Spearman's needs none, and holds under replace-one. The interval is for the data's own
 * correlation, so it covers the privacy noise and not sampling error.
 */
export const correlation = defineMethod({
  id: "correlation",
  kind: "estimator",
  summary: "Pearson's or Spearman's correlation of two columns, with an interval.",
  options: correlationOptions,
  create(options): Estimator<ColumnPair, number> {
    const { epsilon, neighbours, xMissing, yMissing } = options;
    const design = designOf(options);
    const noise = laplace({ sensitivity: design.sensitivity, epsilon });
    return {
      cost: { ...noise.cost, neighbours, notes: blankNotes(options) },
      check(data) {
        const rows = pairSize(data, design === spearman ? 2 : 0);
        if (design === spearman && rows > MOST_RANKED_ROWS) {
          throw new InputError("x", `has ${rows} rows, and spearman takes ${MOST_RANKED_ROWS}. Use pearson.`);
        }
      },
      estimate(data, context) {
        const [x, y] = completeRows(
          valuesOf(data.x, xMissing, options.xBounds),
          valuesOf(data.y, yMissing, options.yBounds),
        );
        const noisy = context.release(noise, design.sums(x, y, data.x.length));
        return correlationOf(design.moments(noisy), noise, options.confidence);
      },
    };
  },
  plan: {
    roles: { x: role, y: role },
    skipsBlanks: true,
    options(analysis) {
      const [x, y] = [declared("x", analysis), declared("y", analysis)];
      return { xBounds: x.bounds, yBounds: y.bounds, xMissing: x.fill, yMissing: y.fill };
    },
    data: (cells, { x, y }) => ({ x: numericCells(cells.x[0], x[0]), y: numericCells(cells.y[0], y[0]) }),
  },
  audit: (epsilon) =>
    (
      [
        { xBounds: UNIT, yBounds: UNIT, xMissing: 1 / 3 },
        { xBounds: UNIT, yBounds: UNIT, neighbours: "add-remove" },
        { coefficient: "spearman" },
      ] as const
    ).map((options) => ({ options: { ...options, epsilon }, table: unitSquare(5) })),
});
