import { defineMethod, InputError, type ColumnSpec, type Estimator, type Interval, type Method } from "@hushstat/core";
import type { InputOf, OutputOf } from "@hushstat/core/internal";
import { clamp, measurePolynomials, option, type MeasuredPolynomials, type Steps } from "@hushstat/mechanisms";
import type { Polynomial } from "@hushstat/mechanisms/internal";
import { mapEigenvalues, total, unpackSymmetric, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { relationAudit } from "./audit-tables.js";
import { around, taskOptions, numericColumn, rowWise } from "./column-options.js";
import type { Records } from "./records.js";
import { oneDraw, statistic } from "./statistic.js";

const POSSIBLE: Interval = [-1 / 4, 1 / 4];

/** The extremes of the covariance when each corner's weight lies in a range. */
function covarianceRange(corners: readonly Interval[]): Interval {
  const counts = [0, 1].map((end) => total(corners.map((range) => range[end])));
  if (counts[0] <= 0) return POSSIBLE;
  const candidates = [0, 1].flatMap((end) => {
    const determinant = corners[0][end] * corners[3][end] - corners[1][1 - end] * corners[2][1 - end];
    return counts.map((count) => clamp(determinant / count ** 2, POSSIBLE));
  });
  return [Math.min(...candidates), Math.max(...candidates)];
}

function covarianceOf(noisy: Vector): number {
  const corners = Array.from(noisy, (sum) => Math.max(0, sum));
  return clamp((corners[0] * corners[3] - corners[1] * corners[2]) / total(corners) ** 2, POSSIBLE);
}

const covarianceOptions = taskOptions.extend({
  bounds: z.array(option.bounds).min(2).max(100).readonly().describe("the public range of each column."),
  matrix: z.boolean().default(false).describe("give the whole matrix of two or more columns."),
});
type Settings = OutputOf<typeof covarianceOptions>;
type Options = InputOf<typeof covarianceOptions>;

/** A row with the values s and t in [0, 1] spreads a weight of exactly 1 over the corners 00, 01, 10 and 11. */
const cornersOf = ([s, t]: readonly number[]): Polynomial[] => [
  [[1], [-1, s], [-1, t], [1, s, t]],
  [
    [1, t],
    [-1, s, t],
  ],
  [
    [1, s],
    [-1, s, t],
  ],
  [[1, s, t]],
];

function measureCorners(
  { bounds, matrix }: Settings,
  columns: readonly ColumnSpec[],
  pairs: readonly number[][],
): Steps<MeasuredPolynomials> {
  const values = columns.map((column, place) => ({ of: column, bounds: bounds[place] }));
  return measurePolynomials({ values, totals: pairs.flatMap(cornersOf), pairwise: matrix });
}

const widthsOf = ({ bounds }: Settings): number[] => bounds.map(([low, high]) => high - low);

function ofPair(options: Settings): Estimator<Records, number> {
  if (options.bounds.length > 2) throw new InputError("matrix", "must be true for more than two columns.");
  const area = widthsOf(options).reduce((product, width) => product * width);
  return statistic(options, {
    ...oneDraw("sums"),
    types: ["numeric", "numeric"],
    *run(columns) {
      const { totals, noise } = yield* measureCorners(options, columns, [[0, 1]]);
      const margin = noise.errorBound(options.confidence ** (1 / 4));
      const [least, most] = covarianceRange(Array.from(totals, (sum) => around(sum, margin, [0, Infinity])));
      return { value: area * covarianceOf(totals), interval: [area * least, area * most], covers: "noise" };
    },
  });
}

function ofAllPairs(options: Settings): Estimator<Records, number[][]> {
  const widths = widthsOf(options);
  const pairs = widths.flatMap((_, first) => widths.slice(first).map((_, offset) => [first, first + offset]));
  return statistic(options, {
    ...oneDraw("sums"),
    types: widths.map(() => "numeric"),
    *run(columns) {
      const { totals } = yield* measureCorners(options, columns, pairs);
      const packed = pairs.map((_, pair) => covarianceOf(totals.subarray(4 * pair, 4 * pair + 4)));
      const nearest = mapEigenvalues(unpackSymmetric(packed, widths.length), (value) => Math.max(0, value));
      const entry = (i: number, j: number): number => nearest[Math.min(i, j)][Math.max(i, j)] * (widths[i] * widths[j]);
      return { value: widths.map((_, i) => widths.map((_, j) => entry(i, j))) };
    },
  });
}

/**
 * The population covariance (divisor n) of two columns clamped to their bounds, over the rows that have both. Each row
 * splits a weight of 1 over four sums, so adding a row moves them by 1 in L1, and replacing one by at most 2. A person
 * moves `maxRows` rows. A `matrix` pays that for each pair, and is made positive semidefinite.
 */
export const covariance = defineMethod({
  id: "covariance",
  kind: "estimator",
  summary: "The covariance of two bounded columns, or the covariance matrix of a list.",
  options: covarianceOptions,
  create: (options): Estimator<Records, number | number[][]> => (options.matrix ? ofAllPairs : ofPair)(options),
  plan: {
    roles: { x: { types: ["numeric"], many: true }, y: { types: ["numeric"], optional: true } },
    ...rowWise,
    options(analysis) {
      const columns = [...analysis.x, ...analysis.y];
      if (columns.length < 2) throw new InputError("y", "is required. Name a second column, or list several as x.");
      const bounds = columns.map((column) => numericColumn(column, analysis).bounds as Interval);
      return { bounds, matrix: analysis.x.length > 1 };
    },
    data: ({ x, y, unit }) => ({ columns: [...x, ...y], unit }),
  },
  audit(epsilon) {
    const bounds: Interval[] = [
      [-100, 0],
      [100, 101],
    ];
    const domains = bounds.map((range) => ({ type: "numeric", bounds: range }) as const);
    return [
      ...relationAudit({ epsilon, bounds }, domains),
      relationAudit({ epsilon, bounds, matrix: true }, domains)[1],
    ];
  },
}) as ((options: Options & { matrix?: false }) => Estimator<Records, number>) &
  ((options: Options & { matrix: true }) => Estimator<Records, number[][]>) &
  Method<Options, Estimator<Records, number | number[][]>>;
