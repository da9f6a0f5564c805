// Neighbours that attain a method's sensitivity, or would exceed it if rows were not clipped.
import { sensitivitySearch } from "@hushstat/audit";
import {
  clippedGd,
  covariancePerturbation,
  covNr,
  eptrOls,
  functionalMechanism,
  noisyIht,
  noisyNewton,
  sparseGlm,
} from "@hushstat/regression";
import { expect, test } from "vitest";

const unit = { bounds: [-1, 1] };
const plane = { features: [unit, unit], target: unit, intercept: false, epsilon: 1 };
const row = (first, second, y) => ({ x: [[first, second]], y: [y] });
const [acrossAxes, acrossCorners] = [
  [row(1, 0, 1), row(0, 1, 1)],
  [row(1, 1, 1), row(1, -1, -1)],
];
const flipped = (size) => [row(1, 0, size), row(1, 0, -size)];
const descent = { ...plane, delta: 1e-3, steps: 1 };

test.each([
  // The scores are 0, so only the Hessian moves.
  ["noisy-newton", noisyNewton({ ...descent, scale: 1, weightCap: 1 }), [[row(1, 0, 0), row(0, 1, 0)]]],
  ["clipped-gd", clippedGd({ ...descent, target: {} }), [flipped(100)]],
  // The features are 0, so only the further sums move.
  ["sparse-glm", sparseGlm({ ...descent, intercept: true, residualBound: 1 }), [[row(0, 0, 1), row(0, 0, -1)]]],
  ["noisy-iht", noisyIht({ ...descent, learningRate: 1, clip: 0.1 }), [flipped(1)]],
  ["covariance-perturbation", covariancePerturbation({ ...plane, rowNorm: 1 }), [acrossAxes, acrossCorners]],
  ["cov-nr", covNr({ ...plane, rowNorm: 1, excessLoss: 1e6, grid: 2 }), [acrossAxes, acrossCorners]],
  [
    "eptr-ols",
    eptrOls({ ...plane, features: [unit], delta: 0.05, rowNorm: 0.5 }),
    [[1, 0].map((last) => ({ x: [1, 1, last], y: [0, 0, 0] }))],
  ],
  [
    "functional-mechanism",
    functionalMechanism({ monomials: [[1], [2]], clip: 1, epsilon: 1 }),
    [[[[5, 0]], [[-5, 0]]]],
  ],
])("%s attains its sensitivity and keeps to it", async (_id, estimator, pairs) => {
  const { finding, worstShare } = await sensitivitySearch(estimator, { pairs });
  expect(finding).toBeUndefined();
  expect(worstShare).toBeGreaterThan(0.99);
});
