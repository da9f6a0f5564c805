// The scores whose grids cut the ranges evenly. With public ranges, no grid depends on the data.
import {
  defineMethod,
  InputError,
  parseWith,
  type Estimator,
  type MethodInfo,
  type TotalsForm,
  type TotalsInput,
} from "@hushstat/core";
import { fillNote, soleColumn } from "@hushstat/mechanisms";
import { characteristicMatrix, type GridSearch, type MatrixEntry } from "@hushstat/numeric";
import * as z from "zod";
import { CITATIONS } from "./citations.js";
import { pairSize, rangeOptions, rangePlan, rankAxis, toAxis, UNIT, unitSquare, type ColumnPair } from "./columns.js";
import { largestScore, meanScore } from "./entries.js";
import { gridSearch, LEAST_CELLS, searchOptions } from "./grid-size.js";
import { countedSearch } from "./micr-counts.js";
import { definePlainScore, testOptions } from "./plain-score.js";
import { laplaceOptions, laplaceScore, releaseScore } from "./private-score.js";
import { fixedGridSensitivity, publishedSensitivity, withRounding } from "./sensitivity.js";

const gridOptions = rangeOptions.extend({
  ...searchOptions,
  full: z.boolean().default(false).describe("size the free axis by the fixed one, as in the paper's definition."),
});
const matrixOptions = gridOptions.partial({ xBounds: true, yBounds: true });
const privateOptions = gridOptions.extend({
  ...laplaceOptions,
  calibration: z.enum(["default", "paper"]).default("default").describe("paper: the looser published sensitivity."),
});

type MatrixOptions = z.output<typeof matrixOptions> & { readonly epsilon?: number };

function searchOf(data: ColumnPair, options: MatrixOptions): GridSearch {
  return gridSearch(options.full ? "full-range" : "range", pairSize(data), options, options.epsilon);
}

function matrixMaker(data: ColumnPair, options: MatrixOptions): (shuffle?: Int32Array) => MatrixEntry[] {
  const search = searchOf(data, options);
  const x = rankAxis(toAxis(data.x, options.xBounds, options.xMissing));
  const y = rankAxis(toAxis(data.y, options.yBounds, options.yMissing));
  return (order = y.order) => characteristicMatrix(x, { ...y, order }, search);
}

/** The characteristic matrix whose largest entry is {@link micr}. It is not private. */
export function micrMatrix(data: ColumnPair, options: z.input<typeof matrixOptions> = {}): MatrixEntry[] {
  return matrixMaker(data, parseWith(matrixOptions, options))();
}

/** The maximal information coefficient on grids that cut the ranges evenly. Ranges default to the data's. Not private. */
export const micr = definePlainScore({
  id: "micr",
  summary: "Scores any dependence between two numeric columns from 0 to 1. Not private.",
  citation: CITATIONS.privateMic,
  options: matrixOptions.extend(testOptions),
  check(data: ColumnPair, options) {
    searchOf(data, options);
    return data.x.length;
  },
  scorer(data, options) {
    const matrixOf = matrixMaker(data, options);
    return (shuffle) => largestScore(matrixOf(shuffle));
  },
  plan: rangePlan,
  audit: () => [{ options: {}, table: unitSquare() }],
});

/** Says what the blanks of two numeric columns count as. */
export function rangeNote(options: z.output<typeof rangeOptions>): string {
  return fillNote([
    { name: "x", bounds: options.xBounds, missing: options.xMissing },
    { name: "y", bounds: options.yBounds, missing: options.yMissing },
  ]);
}

/** The number of rows, which a score needs a few of. It sets the noise, so it must not depend on a filter. */
export function requireSize({ size = 0, filtered }: TotalsInput): number {
  if (filtered) {
    throw new InputError(
      "where",
      "this score needs a public number of rows, and a filter makes that secret. Remove it.",
    );
  }
  if (size >= LEAST_CELLS) return size;
  throw new InputError("x", `has ${size} rows. This method needs at least ${LEAST_CELLS}.`);
}

/** Beyond this, the edges of all grids together are too many to group by. */
const MOST_COUNTED = { maxCells: 200, clumpFactor: 10 };
/** The tuned grids grow no further beyond this many rows. */
const LAST_TUNED_SIZE = 10_000;

function releaseSummary(
  options: z.output<typeof privateOptions>,
  summarise: (entries: MatrixEntry[]) => number,
): Estimator<ColumnPair, number> {
  const bound = options.calibration === "paper" ? publishedSensitivity : fixedGridSensitivity;
  const sensitivityAt = (size: number, { maxCells }: GridSearch): number => withRounding(bound(size), size, maxCells);
  const { xBounds, yBounds, xMissing, yMissing, maxCells = 0, clumpFactor = 0 } = options;
  const isCountable =
    !options.full && !options.exponent && maxCells <= MOST_COUNTED.maxCells && clumpFactor <= MOST_COUNTED.clumpFactor;
  const fromTotals: TotalsForm<number> = {
    needsSize: true,
    query(input) {
      const search = gridSearch("range", Math.min(requireSize(input), LAST_TUNED_SIZE), options, options.epsilon);
      const x = { column: soleColumn(input, "x"), bounds: xBounds, missing: xMissing };
      const y = { column: soleColumn(input, "y"), bounds: yBounds, missing: yMissing };
      const { aggregations, matrix } = countedSearch(x, y, search);
      return {
        aggregations,
        estimate(totals, context) {
          // The noise follows the rows that were scored, in case the table has changed since it was sized.
          const { entries, size } = matrix(totals);
          return releaseScore(options, summarise(entries), sensitivityAt(Math.max(2, size), search), context);
        },
      };
    },
  };
  return {
    ...laplaceScore<ColumnPair>(options, {
      notes: [rangeNote(options)],
      sensitivity(data) {
        const search = searchOf(data, options);
        return sensitivityAt(data.x.length, search);
      },
      score: (data) => summarise(matrixMaker(data, options)()),
    }),
    ...(isCountable && { fromTotals }),
  };
}

const audit: MethodInfo<z.input<typeof privateOptions>, ColumnPair>["audit"] = (epsilon) => [
  { options: { xBounds: UNIT, yBounds: UNIT, maxCells: 9, clumpFactor: 2, epsilon }, table: unitSquare() },
];

/**
 * {@link micr} within public ranges plus Laplace noise, under replace-one. The grids are fixed, so one point moves it by
 * about 1.3 log2(n) / n. Only the score is released, never the matrix or the best grid.
 */
export const micrLap = defineMethod({
  id: "micr-lap",
  kind: "estimator",
  summary: "Scores any dependence between two numeric columns from 0 to 1.",
  citation: CITATIONS.privateMic,
  options: privateOptions,
  create: (options) => releaseSummary(options, largestScore),
  plan: rangePlan,
  audit,
});

/**
 * The mean of {@link micrMatrix} plus Laplace noise, under replace-one. No entry moves by more than the sensitivity of
 * {@link micrLap}, so neither does their mean.
 */
export const ticrLap = defineMethod({
  id: "ticr-lap",
  kind: "estimator",
  summary: "The mean information of two numeric columns over all grid shapes, from 0 to 1.",
  citation: CITATIONS.privateMic,
  options: privateOptions,
  create: (options) => releaseSummary(options, meanScore),
  plan: rangePlan,
  audit,
});
