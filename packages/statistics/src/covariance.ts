import {
  defineMethod,
  InputError,
  type Context,
  type Estimate,
  type Estimator,
  type Interval,
  type Method,
} from "@hushstat/core";
import { clamp, laplace, option, quantizer, READ_ROUNDING } from "@hushstat/mechanisms";
import { mapEigenvalues, total, unpackSymmetric, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { relationAudit } from "./audit-tables.js";
import { around, columnOptions, numericColumn, rowsMoved, rowWise, statisticCost } from "./column-options.js";
import { anyPresent, presence } from "./presence.js";
import type { Records } from "./records.js";
import { overall, summed } from "./summed.js";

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

const covarianceOptions = columnOptions.extend({
  bounds: z.array(option.bounds).min(2).max(100).readonly().describe("the public range of each column."),
  matrix: z.boolean().default(false).describe("give the whole matrix of two or more columns."),
});
type Settings = z.output<typeof covarianceOptions>;
type Options = z.input<typeof covarianceOptions>;

const BITS = 24;

const widthsOf = ({ bounds }: Settings): number[] =>
  bounds.map((range) => quantizer(range, BITS)).map(({ step, steps }) => step * steps);

/**
 * For each pair of columns, a row that has both spreads a weight of exactly 1 over the corners of the unit square: 00,
 * 01, 10 and 11. Each corner's sum is rounded when it is read, and again when it is scaled.
 */
function fromCorners<Value>(
  options: Settings,
  pairs: readonly (readonly number[])[],
  estimate: (corners: number[], context: Context) => Estimate<Value>,
): Omit<Estimator<Records, Value>, "cost"> {
  const quantizers = options.bounds.map((range) => quantizer(range, BITS));
  return summed(options, {
    types: quantizers.map(() => "numeric"),
    // Value 2i says whether column i is there, and value 2i + 1 gives its steps, which are 0 for a blank.
    aggregation: (columns) => ({
      where: options.unit && (options.matrix ? anyPresent(columns) : [columns.map(presence)]),
      values: columns.flatMap((column, i) => [presence(column), quantizers[i].term(column, options.bounds[i][0])]),
      sums: pairs.flatMap(([i, j]) => [0, 1, 2, 3].map((part) => [2 * i + (part >> 1), 2 * j + (part & 1)] as const)),
    }),
    estimate(totals, context) {
      const { sums } = overall(totals);
      const corners = pairs.flatMap((pair, index) => {
        const [rows, t, s, st] = sums.slice(4 * index, 4 * index + 4);
        const [sMost, tMost] = pair.map((column) => BigInt(quantizers[column].steps));
        const weights = [sMost * (tMost * rows - t) - tMost * s + st, sMost * t - st, tMost * s - st, st];
        return weights.map((weight) => Number(weight) / Number(sMost * tMost));
      });
      return estimate(corners, context);
    },
  });
}

function ofPair(options: Settings): Estimator<Records, number> {
  if (options.bounds.length > 2) throw new InputError("matrix", "must be true for more than two columns.");
  const noise = laplace({ sensitivity: rowsMoved(options) * READ_ROUNDING ** 2, epsilon: options.epsilon });
  const margin = noise.errorBound(options.confidence ** (1 / 4));
  const area = widthsOf(options).reduce((product, width) => product * width);
  return {
    cost: statisticCost(options, noise.cost.events),
    ...fromCorners(options, [[0, 1]], (corners, context) => {
      const noisy = context.release(noise, corners);
      const [least, most] = covarianceRange(Array.from(noisy, (sum) => around(sum, margin, [0, Infinity])));
      return { value: area * covarianceOf(noisy), interval: [area * least, area * most] };
    }),
  };
}

function ofAllPairs(options: Settings): Estimator<Records, number[][]> {
  const { bounds, epsilon } = options;
  const widths = widthsOf(options);
  const pairs = bounds.flatMap((_, first) => bounds.slice(first).map((_, offset) => [first, first + offset]));
  const noise = laplace({ sensitivity: pairs.length * rowsMoved(options) * READ_ROUNDING ** 2, epsilon });
  return {
    cost: statisticCost(options, noise.cost.events),
    ...fromCorners(options, pairs, (corners, context) => {
      const noisy = context.release(noise, corners);
      const packed = pairs.map((_, pair) => covarianceOf(noisy.subarray(4 * pair, 4 * pair + 4)));
      const nearest = mapEigenvalues(unpackSymmetric(packed, bounds.length), (value) => Math.max(0, value));
      const entry = (i: number, j: number): number => nearest[Math.min(i, j)][Math.max(i, j)] * (widths[i] * widths[j]);
      return { value: widths.map((_, i) => widths.map((_, j) => entry(i, j))) };
    }),
  };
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
