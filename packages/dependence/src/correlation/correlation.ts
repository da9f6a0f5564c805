import {
  defineMethod,
  InputError,
  type AnalysisSpec,
  type Cells,
  type ColumnSpec,
  type Estimator,
  type Interval,
} from "@hushstat/core";
import { estimateInMemory, levelIndexer, option, soleColumn } from "@hushstat/mechanisms";
import { taskCost, withLeastNoise, type Task } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { pairSize, UNIT, unitSquare, type ColumnPair } from "../columns.js";
import { laplaceOptions } from "../private-score.js";
import { pearson, sideOf } from "./pearson.js";
import { spearman, valuesOf } from "./spearman.js";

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
  epsilon: option.epsilon.optional(),
  delta: option.optionalDelta.describe("for Pearson's: allows Gaussian noise, which is used where it is the smaller."),
  rho: option.rho.optional().describe("for Pearson's, in place of epsilon: Gaussian noise, at this cost in zCDP."),
});

type CorrelationOptions = z.output<typeof correlationOptions>;

function ofValues(options: CorrelationOptions): Estimator<ColumnPair, number> {
  const { xBounds, yBounds, xMissing, yMissing, neighbours } = options;
  if (!xBounds || !yBounds) {
    const fix = 'Add a public range [low, high], or set coefficient to "spearman".';
    throw new InputError(xBounds ? "yBounds" : "xBounds", `is required for Pearson's correlation. ${fix}`);
  }
  const bare: Omit<Task<number>, "strength"> = {
    neighbours,
    hasOneRound: true,
    run: (view) =>
      pearson(
        [sideOf(soleColumn(view, "x"), xBounds, xMissing), sideOf(soleColumn(view, "y"), yBounds, yMissing)],
        options.confidence,
      ),
  };
  const [x, y] = ["x", "y"].map((name) => [{ name, type: "numeric" } as const]);
  const standIn = { x, y, group: [], rows: { type: "scan" } } as const;
  const { task, form: fromTotals } = withLeastNoise(bare, standIn, options, { draws: [{ kind: "sums", share: 1 }] });
  return {
    cost: taskCost(task, { notes: blankNotes(options) }),
    check: (data) => void pairSize(data, 0),
    estimate: ({ x, y }, context) =>
      estimateInMemory(fromTotals, { x: [{ type: "numeric", cells: x }], y: [{ type: "numeric", cells: y }] }, context),
    fromTotals,
  };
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
 * Pearson's or Spearman's correlation, from one noisy release of the sums behind it. Pearson's needs bounds, and holds
 * under both relations; Spearman's needs none, and holds under replace-one. The interval is for the data's own
 * correlation, so it covers the privacy noise and not sampling error.
 */
export const correlation = defineMethod({
  id: "correlation",
  kind: "estimator",
  summary: "Pearson's or Spearman's correlation of two columns, with an interval.",
  options: correlationOptions,
  create(options): Estimator<ColumnPair, number> {
    if (options.coefficient === "pearson") return ofValues(options);
    const { epsilon, rho, neighbours } = options;
    if (epsilon === undefined || rho !== undefined)
      throw new InputError("epsilon", "is required for Spearman's correlation, which takes no rho.");
    if (neighbours === "replace-one") return spearman({ ...options, epsilon }, blankNotes(options));
    throw new InputError("coefficient", "spearman needs a public number of rows. Use replace-one, or pearson.");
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
