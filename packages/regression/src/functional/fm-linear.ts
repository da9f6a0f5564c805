import { defineMethod, InputError, type Cells, type Estimator } from "@hushstat/core";
import {
  columnOption,
  createEncoder,
  CrossProducts,
  fillNote,
  gaussian,
  laplace,
  option,
  READ_ROUNDING,
  requirePaired,
  toColumns,
  type AdditiveMechanism,
  type Encoder,
} from "@hushstat/mechanisms";
import { unpackSymmetric } from "@hushstat/numeric";
import * as z from "zod";
import type { RegressionData } from "../model/columns.js";
import { linearModel, type LinearModel } from "../model/linear-model.js";
import { solveTrimmed, solveWithFloor } from "./quadratic-repair.js";

const CHUNK_ROWS = 8192;

const fmOptions = z.strictObject({
  features: z.array(option.column).min(1).describe("each feature's name and its bounds or levels."),
  target: option.column.describe("the response's bounds, or its two levels."),
  epsilon: option.epsilon,
  delta: option.optionalDelta,
  calibration: z.enum(["default", "paper"]).default("default").describe("paper: the published noise and repair."),
});

/**
 * For rows z = (1, x, t) in [-1, 1]^m with d = m - 1, z zᵀ - z' z'ᵀ is the symmetric part of (z + z')(z - z')ᵀ, so its
 * entries add up to at most m² in size, and its upper triangle to (m² + d) / 2. Their squares add up to at most
 * m² + d / 2. A row with at most L entries that are not zero fills only L (L + 1) / 2 places.
 */
function noiseFor(encoder: Encoder, { epsilon, delta, calibration }: z.output<typeof fmOptions>): AdditiveMechanism {
  const m = encoder.features.length + 1;
  const filled = (encoder.mostNonZero + 1) * (encoder.mostNonZero + 2);
  if (calibration === "paper") {
    if (delta > 0) throw new InputError("delta", 'calibration "paper" is pure. Remove delta.');
    return laplace({ sensitivity: 2 * m ** 2, epsilon });
  }
  if (delta === 0) return laplace({ sensitivity: Math.min((m ** 2 + m - 1) / 2, filled) * READ_ROUNDING, epsilon });
  return gaussian({ sensitivity: Math.sqrt(Math.min(m ** 2 + (m - 1) / 2, filled)) * READ_ROUNDING, epsilon, delta });
}

/** The upper triangle of the sum of z zᵀ. Its last entry, the sum of t², is never released. */
function crossProducts(encoder: Encoder, columns: readonly Cells[]): Float64Array {
  const products = new CrossProducts(encoder.features.length + 1);
  for (let start = 0; start < columns[0].length; start += CHUNK_ROWS) {
    const end = Math.min(columns[0].length, start + CHUNK_ROWS);
    products.add([new Float64Array(end - start).fill(1), ...encoder.encode(columns, start, end)]);
  }
  return products.read().subarray(0, -1);
}

/** Least squares from noisy cross-products, in one pass and with nothing to tune, under replace-one. */
export const fmLinear = defineMethod({
  id: "fm-linear",
  kind: "estimator",
  summary: "Linear regression by the functional mechanism: pure DP in one pass.",
  citation:
    'Zhang, Zhang, Xiao, Yang and Winslett, "Functional Mechanism: Regression Analysis under Differential Privacy", 2012',
  options: fmOptions,
  create(options): Estimator<RegressionData, LinearModel> {
    const { features, target } = options;
    if (target.levels && target.levels.length !== 2)
      throw new InputError("target", "must be numeric or have two levels.");
    const encoder = createEncoder([...features, target]);
    const size = encoder.features.length;
    const noise = noiseFor(encoder, options);
    const deviation = Math.sqrt(noise.variance);
    const isPaper = options.calibration === "paper";
    // The paper perturbs the objective's coefficients, in which the products with the response appear twice.
    const weights = Array.from({ length: size }, (_, row) => [
      ...new Array(size - row).fill(1),
      isPaper ? 2 : 1,
    ]).flat();
    return {
      cost: { ...noise.cost, neighbours: "replace-one", notes: [fillNote([...features, target])] },
      check: (data) => void requirePaired(data),
      estimate({ x, y }, context) {
        const exact = crossProducts(encoder, [
          ...toColumns(
            x,
            features.map(({ name }) => name),
          ),
          ...toColumns(y, [target.name]),
        ]);
        const noisy = context.release(
          noise,
          exact.map((sum, entry) => sum * weights[entry]),
        );
        const rows = unpackSymmetric([...noisy.map((sum, entry) => sum / weights[entry]), 0], size + 1).slice(0, size);
        const [gram, moments] = [rows.map((row) => row.subarray(0, size)), rows.map((row) => row[size])];
        // The noise matrix has a norm of about 2√d deviations, so smaller eigenvalues carry no signal.
        const fitted = isPaper
          ? solveTrimmed(gram, moments, 4 * deviation)
          : solveWithFloor(gram, moments, 2 * Math.sqrt(size) * deviation);
        return { value: linearModel(features, { weights: fitted, response: encoder.features[size - 1] }) };
      },
    };
  },
  plan: {
    roles: { x: { types: ["numeric", "categorical"], many: true }, y: { types: ["numeric", "categorical"] } },
    options: ({ x, y }) => ({ features: x.map(columnOption), target: columnOption(y[0]) }),
    data: ({ x, y }) => ({ x: { columns: x }, y: y[0] }),
  },
  audit: (epsilon) =>
    [{}, { delta: 1e-3 }, { calibration: "paper" as const }].map((variant) => ({
      options: {
        features: [{ bounds: [0, 1] }, { levels: ["a", "b", "c"] }],
        target: { bounds: [-5, 5] },
        epsilon,
        ...variant,
      },
      table: {
        domains: [
          { type: "numeric", bounds: [0, 1] },
          { type: "categorical", levels: ["a", "b", "c"] },
          { type: "numeric", bounds: [-5, 5] },
        ],
        rows: 5,
        data: ([first, second, y]) => ({ x: { columns: [first, second] }, y }),
      },
    })),
});
