import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { glmNoisyGd, parseModel, noisyIht, sparseGlm } from "@hushstat/regression";
import { expectAllClose, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";
import { logisticModel } from "../reproduce/support/paper-models.js";
import { estimates, recordDraws } from "./draws.js";

const columns = (width) => ({ features: repeat(width, () => ({ bounds: [-1, 1] })), target: { levels: [0, 1] } });
const privacy = { epsilon: 0.5, delta: 1.25e-5, intercept: false };

test.each([
  [1, [0, -0.125, 0, 0.25]],
  [2, [0, -0.21846, 0, 0.46391]],
])("thresholding gives the reference weights after %i steps", async (steps, expected) => {
  const data = {
    x: [
      [1, 0, -1, 0.5],
      [0.5, 1, 0, -1],
      [-1, 0.25, 0.5, 0],
    ],
    y: [1, 0, 1],
  };
  for (const method of [sparseGlm, noisyIht]) {
    const { value } = await runWithoutNoiseForTests(
      method({ ...columns(4), ...privacy, sparsity: 2, learningRate: 1, steps }),
      data,
    );
    expectAllClose(estimates(value), expected, 1e-6);
    expect(value.support).toEqual(["x2", "x4"]);
  }
});

test("the noise has the reference scales at 40,000 rows", async () => {
  const scaleOf = async (estimator) =>
    (await recordDraws(estimator, logisticModel(5, 20, 5, 1))).draws[0].mechanism.scale / 40_000;
  const dense = { ...columns(20), ...privacy, steps: 20 };
  expectRelative((await scaleOf(glmNoisyGd(dense))) * Math.sqrt(20), 0.00693, 1e-3);
  expectRelative((await scaleOf(glmNoisyGd({ ...dense, calibration: "paper" }))) * Math.sqrt(20), 0.19582, 1e-3);
  expectRelative(
    (await scaleOf(sparseGlm({ ...dense, steps: 5, sparsity: 10, learningRate: 10 }))) * 10,
    0.037819,
    1e-3,
  );
});

test("with more features than rows, the strong ones are found and the model reloads", async () => {
  const { x } = logisticModel(600, 900, 1, 1);
  const y = Array.from(x.columns[7], (entry, row) => 1 + 2 * entry - x.columns[800][row]);
  const estimator = sparseGlm({
    ...columns(900),
    target: { bounds: [-2, 4] },
    sparsity: 2,
    steps: 12,
    learningRate: 1.5,
    rho: 1e4,
  });
  const { value } = await runSeededForTests(estimator, { x, y }, 1);
  expect(value.support).toEqual(["x8", "x801"]);
  expectAllClose(
    [0, 8, 801].map((place) => estimates(value)[place]),
    [1, 2, -1],
    0.05,
  );
  const row = x.columns.map((column) => column[0]);
  expect(parseModel(JSON.stringify(value)).predict(row)).toBe(value.predict(row));
});

test.each([
  ["linear", (x) => 3 + 2 * x, [3, 2]],
  ["poisson", (x) => Math.exp(0.5 + x), [0.5, 1]],
  [(predictor) => 4 + 4 * Math.tanh(predictor / 4), (x) => 4 + 4 * Math.tanh((x - 1) / 4), [-1, 1]],
])("the dense fit recovers family %#", async (family, mean, expected) => {
  const random = insecureSeededRandom(1);
  const x = repeat(200, () => 2 * random.uniform() - 1);
  const estimator = glmNoisyGd({ ...columns(1), target: { bounds: [0, 8] }, family, steps: 300, mu: 1 });
  expectAllClose(estimates((await runWithoutNoiseForTests(estimator, { x, y: x.map(mean) })).value), expected, 1e-4);
});

test("the paper's noise is refused outside the range where it is proved", () => {
  const paper = { ...columns(4), calibration: "paper", steps: 2, delta: 1e-3 };
  expect(() => glmNoisyGd({ ...paper, epsilon: 3 })).toThrow(/proved only/);
  expect(() => sparseGlm({ ...paper, epsilon: 7 })).toThrow(/proved only/);
  expect(() => sparseGlm({ ...paper, epsilon: 1, sparsity: 5 })).toThrow(/sparsity: is 5/);
});

test("a residual beyond its bound counts as the bound, on a short row too", async () => {
  const options = {
    ...columns(1),
    ...privacy,
    target: { bounds: [-8, 8] },
    residualBound: 2,
    steps: 1,
    learningRate: 1,
  };
  const { value } = await runWithoutNoiseForTests(glmNoisyGd(options), { x: [0.1], y: [8] });
  expectAllClose(estimates(value), [0.2], 1e-9);
});

test("without a step size, features that are off centre and narrow are fitted as well", async () => {
  const { x } = logisticModel(5000, 30, 1, 1);
  const shifted = x.columns.map((column) => column.map((entry) => 0.6 + 0.3 * entry));
  const y = shifted[3].map((entry, row) => 1 + 4 * entry - 3 * shifted[20][row]);
  const estimator = sparseGlm({ ...columns(30), target: { bounds: [-1, 4] }, sparsity: 3, rho: 1e3 });
  const { value } = await runSeededForTests(estimator, { x: { columns: shifted }, y }, 1);
  expectAllClose(
    [0, 4, 21].map((place) => estimates(value)[place]),
    [1, 4, -3],
    0.05,
  );
});

test.each([true, false])("steps that size themselves spend all of rho, with intercept %s", async (intercept) => {
  const estimator = sparseGlm({ ...columns(6), intercept, sparsity: 2, rho: 0.3 });
  const { draws } = await recordDraws(estimator, logisticModel(50, 6, 2, 1));
  const rhoOf = ({ name, sensitivity, scale }) => ((name === "gaussian" ? 1 : 4) * (sensitivity / scale) ** 2) / 2;
  expectRelative(
    draws.reduce((sum, { mechanism }) => sum + rhoOf(mechanism), 0),
    0.3,
    1e-9,
  );
});
