import { defineMethod, InputError, type Estimator } from "@hushstat/core";
import { isList, READ_ROUNDING, toNumber } from "@hushstat/data/internal";
import { mapEigenvalues, unpackSymmetric, zeros } from "@hushstat/numeric";
import * as z from "zod";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { gaussianStrength } from "../additive/strength.js";
import { clipFactor } from "../bounding/clipped-sum.js";
import { CrossProducts } from "../bounding/cross-products.js";
import { countPoints, toColumns, type Points } from "../bounding/points.js";
import { option } from "../option.js";

function secondMomentSum(rows: Points, dimension: number, rowNorm: number): Float64Array {
  const cells = toColumns(rows, new Array(dimension).fill(undefined));
  const columns = zeros(dimension, cells[0].length);
  const scaled = new Float64Array(dimension);
  for (let row = 0; row < cells[0].length; row++) {
    for (let axis = 0; axis < dimension; axis++) scaled[axis] = toNumber(cells[axis][row]) / rowNorm;
    const factor = clipFactor(scaled, 1);
    if (factor > 0) for (let axis = 0; axis < dimension; axis++) columns[axis][row] = scaled[axis] * factor;
  }
  const products = new CrossProducts(dimension);
  products.add(columns);
  return products.read();
}

/**
 * The mean of x xᵀ over rows clipped to L2 norm `rowNorm`, under replace-one. A row with a cell that is not finite counts
 * as zero. Since |uuᵀ - vvᵀ|² = |u|⁴ + |v|⁴ - 2(u·v)², the sum moves by at most √2 bound²; the paper's first lemma
 * omits the √2.
 */
export const matrixGaussian = defineMethod({
  id: "matrix-gaussian",
  kind: "estimator",
  summary: "A second-moment matrix with symmetric Gaussian noise and an eigenvalue floor.",
  citation: 'Avella-Medina, Bradshaw and Loh, "Differentially Private Inference via Noisy Optimization", 2023',
  options: z.strictObject({
    dimension: z.int().positive().max(4096).describe("the length of a row."),
    rowNorm: option.sensitivity.describe("the L2 norm that rows are clipped to."),
    floor: z
      .union([z.number(), z.literal("none")])
      .optional()
      .describe("the least eigenvalue; by default the noise's standard deviation."),
    ...gaussianStrength,
  }),
  create({ dimension, rowNorm, floor, ...strength }): Estimator<Points, Float64Array[]> {
    const noise = gaussianNoise(Math.SQRT2 * READ_ROUNDING, strength);
    return {
      cost: { ...noise.cost, neighbours: "replace-one" },
      check(rows) {
        if (countPoints(rows) === 0) throw new InputError("data", "has no rows. Give at least one.");
        if (!isList(rows) && rows.columns.length !== dimension) {
          throw new InputError(
            "dimension",
            `is ${dimension}, and the data has ${rows.columns.length} columns. Make them agree.`,
          );
        }
      },
      estimate(rows, context) {
        const unit = rowNorm ** 2 / countPoints(rows);
        const noisy = unpackSymmetric(context.release(noise, secondMomentSum(rows, dimension, rowNorm)), dimension);
        const least = typeof floor === "number" ? floor / unit : noise.scale;
        const repaired = floor === "none" ? noisy : mapEigenvalues(noisy, (value) => Math.max(value, least));
        return { value: repaired.map((row) => row.map((entry) => entry * unit)) };
      },
    };
  },
  audit: (epsilon) => [
    {
      options: { dimension: 2, rowNorm: 1, epsilon, delta: 1e-3 },
      pairs: [[[[1, 0]], [[0, 1]]]],
      table: {
        domains: new Array(2).fill({ type: "numeric", bounds: [-1, 1] }),
        rows: 4,
        data: (columns) => ({ columns }),
      },
    },
  ],
});
