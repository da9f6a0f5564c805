// The scores whose grids cut the ranges evenly. With public ranges, no grid depends on the data.
import { defineMethod, parseWith, type Estimator, type MethodInfo } from "@hushstat/core";
import { fillNote } from "@hushstat/mechanisms";
import { characteristicMatrix, type GridSearch, type MatrixEntry } from "@hushstat/numeric";
import * as z from "zod";
import { CITATIONS } from "./citations.js";
import { pairSize, rangeOptions, rangePlan, rankAxis, toAxis, UNIT, unitSquare, type ColumnPair } from "./columns.js";
import { largestScore, meanScore } from "./entries.js";
import { gridSearch, searchOptions } from "./grid-size.js";
import { definePlainScore, testOptions } from "./plain-score.js";
import { laplaceOptions, laplaceScore } from "./private-score.js";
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

function releaseSummary(
  options: z.output<typeof privateOptions>,
  summarise: (entries: MatrixEntry[]) => number,
): Estimator<ColumnPair, number> {
  const bound = options.calibration === "paper" ? publishedSensitivity : fixedGridSensitivity;
  return laplaceScore<ColumnPair>(options, {
    notes: [rangeNote(options)],
    sensitivity(data) {
      const { maxCells } = searchOf(data, options);
      return withRounding(bound(data.x.length), data.x.length, maxCells);
    },
    score: (data) => summarise(matrixMaker(data, options)()),
  });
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
