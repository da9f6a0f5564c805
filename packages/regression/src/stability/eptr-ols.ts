import { defineMethod, type Estimator } from "@hushstat/core";
import { clip, clipFactor, countPoints, createEncoder, type Encoder, type Tested } from "@hushstat/mechanisms";
import { cholesky, solveFactored, unpackSymmetric } from "@hushstat/numeric";
import * as z from "zod";
import { clipWidth, standardiseOption } from "@hushstat/mechanisms/internal";
import { mayWhiten, whitened, whitenedProblem, withinBall } from "../standard/whitened.js";
import { auditPair, auditTable } from "../model/audit-table.js";
import {
  allCells,
  columnOptions,
  interceptOption,
  regressionPlan,
  requireRows,
  requireWidth,
  type RegressionData,
} from "../model/columns.js";
import { linearModel, type LinearModel } from "../model/linear-model.js";
import { leastEigenvalue } from "./least-eigenvalue.js";
import { EPTR_CITATION, stabilityTest, testConstant, testedWhole, testOptions } from "./tested.js";

const CHUNK_ROWS = 8192;

/** The sum of z zᵀ over rows z = (x, y), where x is clipped to the ball and has a leading 1 if `lead` is 1. */
function crossProducts(
  encoder: Encoder,
  cells: Parameters<Encoder["encode"]>[0],
  lead: number,
  rowNorm: number,
): Float64Array[] {
  const size = lead + encoder.features.length;
  const [packed, row] = [new Float64Array((size * (size + 1)) / 2), new Float64Array(size)];
  const x = row.subarray(0, -1);
  for (let start = 0; start < cells[0].length; start += CHUNK_ROWS) {
    const chunk = encoder.encode(cells, start, Math.min(cells[0].length, start + CHUNK_ROWS));
    for (let index = 0; index < chunk[0].length; index++) {
      for (let axis = 0; axis < size; axis++) row[axis] = axis < lead ? 1 : chunk[axis - lead][index];
      const factor = clipFactor(x, rowNorm);
      for (let axis = 0; axis < x.length; axis++) x[axis] *= factor;
      for (let first = 0, entry = 0; first < size; first++) {
        for (let second = first; second < size; second++) packed[entry++] += row[first] * row[second];
      }
    }
  }
  return unpackSymmetric(packed, size);
}

const olsOptions = z.strictObject({
  ...columnOptions,
  ...testOptions,
  stability: testConstant
    .optional()
    .describe(
      "a public floor on the least eigenvalue of XᵀX / n, with x in ±1; 0.02 on rows that are not standardised.",
    ),
  intercept: interceptOption,
  rowNorm: testConstant
    .optional()
    .describe("rows scaled to ±1, with the 1 of an intercept, are clipped to this L2 norm; by default none is."),
  radius: testConstant
    .optional()
    .describe("the coefficients on that scale are clipped to this L2 norm; 2 on rows that are not standardised."),
  standardise: standardiseOption,
});

type Options = z.output<typeof olsOptions>;

function testedOls(options: Options): Estimator<RegressionData, Tested<LinearModel>> {
  const { features, target, stability = 0.02, intercept, radius = 2 } = options;
  const encoder = createEncoder([...features, target], { centred: intercept });
  const lead = Number(intercept);
  const size = lead + encoder.features.length - 1;
  requireWidth(size);
  const rowNorm = options.rowNorm ?? Math.sqrt(lead + features.length);
  const slack = options.calibration === "paper" ? 2 : 1;
  const test = stabilityTest(options);
  return {
    cost: test.cost,
    check: (data) => void requireRows(data, features, 0),
    estimate(data, context) {
      const rows = Math.max(1, countPoints(data.y));
      const products = crossProducts(encoder, allCells(data, options), lead, rowNorm);
      const gram = products.slice(0, size).map((row) => row.subarray(0, size));
      // The trace is at most n R². In units of ε times that, summing errs by n, the eigenvalue by (p + 2)², and the
      // solve acts on a matrix that is off by 3 p + 1 (Higham, 2002, Theorem 10.4). This exceeds their sum.
      const error = rowNorm ** 2 * rows * Number.EPSILON * (rows + 64 * size ** 2);
      const floor = stability * rows;
      const excess = leastEigenvalue(gram) - error - floor - 2 * (slack - 1) * rowNorm ** 2;
      const factor = excess > 0 ? cholesky(gram) : undefined;
      const proposal = factor
        ? {
            score: excess / (slack * rowNorm ** 2 + 4 * error),
            estimate: clip(solveFactored(factor, products[size].subarray(0, size)), radius),
          }
        : { score: 0, estimate: new Float64Array(size) };
      const move = 2 * rowNorm + slack * rowNorm ** 2 * radius + 8 * error * (1 / rowNorm + radius);
      return test.run(context, proposal, move / floor, (weights) =>
        linearModel(features, {
          weights,
          features: encoder.features.slice(0, -1),
          response: encoder.features.at(-1),
        }),
      );
    },
  };
}

/** Whitened rows have second moments near the identity, and a third of the least that the survey saw is a floor which most pass. */
function bothForms(options: Options): Estimator<RegressionData, Tested<LinearModel>> {
  const { epsilon, stability, rowNorm, radius, calibration } = options;
  const plain = testedOls(options);
  if (!mayWhiten(options, { stability, rowNorm, radius, calibration: calibration === "paper" })) return plain;
  return whitened<Tested<LinearModel>>(options, {
    plain,
    ...testedWhole(options),
    modelOf: (tested) => (tested.released ? tested.value : undefined),
    async fit(given) {
      const { frame, rest, context } = given;
      const room = Math.sqrt(clipWidth(frame, 20 / Math.min(epsilon, 10 * Math.sqrt(epsilon))));
      const [rowFactor, width] = [1 / (frame.typicalNorm * room), 2.5 * room];
      const { columns, data, restore } = withinBall(
        whitenedProblem(options, given, { link: "identity", rowFactor, width }),
        2,
      );
      const bounds = {
        rowNorm: 1,
        stability: rowFactor ** 2 * Math.max(0.15, frame.flattest / 3),
        radius: 2 / (rowFactor * width),
      };
      const { value } = await testedOls({ ...options, ...columns, ...bounds, epsilon: rest }).estimate(data, context);
      return { value: value.released ? { released: true, value: restore(value.value) } : value };
    },
  });
}

/**
 * Least squares, released where XᵀX is well conditioned, under replace-one. With rows in a ball of radius R, one row
 * moves the least eigenvalue by at most R². Where that exceeds c n on both sides, the estimates, projected onto a ball
 * of radius T, differ by at most (2 R + R² T) / (c n), since x xᵀ - x' x'ᵀ has norm at most R² and |y| ≤ 1.
 */
export const eptrOls = defineMethod({
  id: "eptr-ols",
  kind: "estimator",
  summary: "Least squares with little noise if a private test finds the design well conditioned; else a refusal.",
  citation: EPTR_CITATION,
  options: olsOptions,
  create: bothForms,
  plan: regressionPlan({ usesDelta: true }),
  audit(epsilon) {
    const columns = { features: [{ bounds: [-1, 1] as const }], target: { bounds: [-1, 1] as const } };
    const shared = { ...columns, epsilon, delta: 0.05 };
    return [
      { options: { ...shared, stability: 0.3 }, table: auditTable(columns, 6) },
      { options: { ...shared, standardise: true }, table: auditTable(columns, 6) },
      {
        options: { ...shared, intercept: false, stability: 0.5, radius: 0.1 },
        pairs: [
          auditPair(new Array(11).fill([1, 0]), [1, 1], [1, -1]),
          auditPair(new Array(11).fill([1, 0]), [1, 1], [0, 0]),
        ],
      },
    ];
  },
});
