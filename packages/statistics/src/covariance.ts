import { defineMethod, type Cells, type Estimator, type Interval } from "@hushstat/core";
import { clamp, ExactSums, laplace, option, READ_ROUNDING } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import { relationAudit } from "./audit-tables.js";
import { around, columnOptions, numericColumn, rowsMoved, rowWise, statisticCost } from "./column-options.js";
import { checkRecords, readColumns, type Records } from "./records.js";

const STEPS = 2 ** 24;
const POSSIBLE: Interval = [-1 / 4, 1 / 4];

/** Each row spreads a weight of exactly 1 over the corners of the unit square: 00, 01, 10 and 11. */
function cornerSums([x, y]: readonly Cells[], bounds: readonly Interval[]): Float64Array {
  const sums = new ExactSums(4);
  const stepsOf = (cell: unknown, range: Interval): number =>
    Math.round(((clamp(cell, range, NaN) - range[0]) / (range[1] - range[0])) * STEPS);
  for (let row = 0; row < x.length; row++) {
    const s = stepsOf(x[row], bounds[0]);
    const t = stepsOf(y[row], bounds[1]);
    if (Number.isNaN(s + t)) continue;
    sums.add(0, (STEPS - s) * (STEPS - t));
    sums.add(1, (STEPS - s) * t);
    sums.add(2, s * (STEPS - t));
    sums.add(3, s * t);
  }
  return sums.read(STEPS ** -2);
}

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

/**
 * The population covariance (divisor n) of two columns clamped to their bounds, over the rows that have both. Each row
 * splits a weight of 1 over four sums, so adding a row moves them by 1 in L1, and replacing one by at most 2. A person
 * moves `maxRows` rows.
 */
export const covariance = defineMethod({
  id: "covariance",
  kind: "estimator",
  summary: "The covariance of two bounded columns.",
  options: columnOptions.extend({
    bounds: z.array(option.bounds).length(2).readonly().describe("the public ranges of x and of y: [[0, 1], [0, 9]]."),
  }),
  create(options): Estimator<Records, number> {
    const noise = laplace({ sensitivity: rowsMoved(options) * READ_ROUNDING, epsilon: options.epsilon });
    const margin = noise.errorBound(options.confidence ** (1 / 4));
    const area = options.bounds.reduce((product, [low, high]) => product * (high - low), 1);
    return {
      cost: statisticCost(options, noise.cost.events),
      check: (data) => checkRecords(data, options, 2),
      estimate(data, context) {
        const noisy = context.release(noise, cornerSums(readColumns(data, options, context, 2), options.bounds));
        const corners = noisy.map((sum) => Math.max(0, sum));
        const value = clamp((corners[0] * corners[3] - corners[1] * corners[2]) / total(corners) ** 2, POSSIBLE);
        const [least, most] = covarianceRange(Array.from(noisy, (sum) => around(sum, margin, [0, Infinity])));
        return { value: area * value, interval: [area * least, area * most] };
      },
    };
  },
  plan: {
    roles: { x: { types: ["numeric"] }, y: { types: ["numeric"] } },
    ...rowWise,
    options: (analysis) => ({
      bounds: [analysis.x[0], analysis.y[0]].map((column) => numericColumn(column, analysis).bounds as Interval),
    }),
    data: ({ x, y, unit }) => ({ x: x[0], y: y[0], unit }),
  },
  audit(epsilon) {
    const ranges: Interval[] = [
      [-100, 0],
      [100, 101],
    ];
    const domains = ranges.map((bounds) => ({ type: "numeric", bounds }) as const);
    return relationAudit({ epsilon, bounds: ranges }, domains);
  },
});
