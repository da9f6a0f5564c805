// The scores whose grids hold equal mass. They see ranks alone, and a blank is a value of its own above all others.
import { parseWith } from "@hushstat/core";
import { characteristicMatrix, rankValues, type GridSearch, type MatrixEntry } from "@hushstat/numeric";
import * as z from "zod";
import { CITATIONS } from "./citations.js";
import { pairSize, rankPlan, toNumbers, unitSquare, type ColumnPair } from "./columns.js";
import { asymmetry, cellNumber, edgeValue, largestScore, meanScore, totalScore } from "./entries.js";
import { gridSearch, searchOptions } from "./grid-size.js";
import { definePlainScore, testOptions, type PlainScoreMethod } from "./plain-score.js";

const GRIDS = { "mic-approx": "approximate", mice: "equicharacteristic" } as const;
const STATISTICS = { mic: largestScore, mas: asymmetry, mev: edgeValue, mcn: cellNumber };

const matrixOptions = z.strictObject({
  ...searchOptions,
  estimator: z.enum(["mic-approx", "mice"]).default("mic-approx").describe("whose characteristic matrix to use."),
});
const micOptions = z.strictObject({
  ...searchOptions,
  statistic: z
    .enum(["mic", "mas", "mev", "mcn"])
    .default("mic")
    .describe("the largest entry, or the matrix's asymmetry, edge value or cell number."),
  ...testOptions,
});

type MatrixOptions = z.output<typeof matrixOptions>;

function searchOf(data: ColumnPair, options: MatrixOptions): GridSearch {
  return gridSearch(GRIDS[options.estimator], pairSize(data), options);
}

function checkSize(data: ColumnPair, options: MatrixOptions): number {
  searchOf(data, options);
  return data.x.length;
}

function matrixMaker(data: ColumnPair, options: MatrixOptions): (shuffle?: Int32Array) => MatrixEntry[] {
  const search = searchOf(data, options);
  const [x, y] = [data.x, data.y].map((cells) => rankValues(toNumbers(cells)));
  return (order = y.order) => characteristicMatrix(x, { ...y, order }, search);
}

/** The characteristic matrix of {@link micApprox} or {@link mice}. It is not private. */
export function micMatrix(data: ColumnPair, options: z.input<typeof matrixOptions> = {}): MatrixEntry[] {
  return matrixMaker(data, parseWith(matrixOptions, options))();
}

function defineMic(
  estimator: keyof typeof GRIDS,
  summary: string,
  citation: string,
): PlainScoreMethod<z.input<typeof micOptions>, ColumnPair> {
  return definePlainScore({
    id: estimator,
    summary,
    citation,
    options: micOptions.refine(({ statistic, permutations }) => statistic !== "mcn" || !permutations, {
      path: ["permutations"],
      message: "cannot test the cell number, which does not grow with dependence. Use another statistic.",
    }),
    check: (data: ColumnPair, options) => checkSize(data, { ...options, estimator }),
    scorer(data, options) {
      const matrixOf = matrixMaker(data, { ...options, estimator });
      return (shuffle) => STATISTICS[options.statistic](matrixOf(shuffle));
    },
    plan: rankPlan,
    audit: () => [{ options: {}, table: unitSquare() }],
  });
}

/** The maximal information coefficient by its original search, which cuts each axis in turn. It is not private. */
export const micApprox = defineMic(
  "mic-approx",
  "The original maximal information coefficient (MIC) of two numeric columns. Not private.",
  CITATIONS.mic,
);

/** MICe, which cuts only the coarser axis. It is quicker and less biased than {@link micApprox}, and not private. */
export const mice = defineMic(
  "mice",
  "The consistent estimator of the maximal information coefficient (MICe). Not private.",
  CITATIONS.mice,
);

/** The total information coefficient: the sum of a characteristic matrix, which tests best. It is not private. */
export const tic = definePlainScore({
  id: "tic",
  summary: "The total information coefficient (TIC or TICe), with an optional p-value. Not private.",
  citation: CITATIONS.mice,
  options: matrixOptions.extend({
    statistic: z.enum(["sum", "mean"]).default("sum").describe("the mean lies between 0 and 1."),
    ...testOptions,
  }),
  check: checkSize,
  scorer(data, options) {
    const matrixOf = matrixMaker(data, options);
    return (shuffle) => (options.statistic === "sum" ? totalScore : meanScore)(matrixOf(shuffle));
  },
  plan: rankPlan,
  audit: () => [{ options: { permutations: 19 }, table: unitSquare() }],
});
