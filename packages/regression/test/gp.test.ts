import { analyticGaussianSigma, openBudget } from "@hushstat/accounting";
import { sensitivitySearch } from "@hushstat/audit";
import {
  binnedMeans,
  gpCloaking,
  gpHyperparameterSelection,
  gpIntegralBinning,
  gpPriorNoise,
  openGpPriorNoise,
} from "@hushstat/regression";
import { expect, test } from "vitest";
import { average, expectAllClose, expectMean, expectRelative, repeat, seededRuns } from "#support";
import { binWithBin, binWithPoint } from "../src/gp/bins.js";
import { byId, expectReload, noiseless, seeded } from "./released.js";

const data = { x: [0, 1, 2], y: [1, 0, 0.5] };
const prior = {
  features: [{ name: "age", bounds: [0, 3] }],
  target: { bounds: [0, 1] },
  priorMean: 0,
  bandwidth: 1,
  priorVariance: 1,
  residualVariance: 0.25,
  epsilon: 1,
  delta: 0.01,
};
const small = { ...prior, at: [0.5, 3] };
const multiplier = analyticGaussianSigma(1, 0.01);
const wave = { x: repeat(60, (row) => row / 20), y: repeat(60, (row) => 0.5 + 0.4 * Math.sin(row / 4)) };

test.each(byId([gpCloaking, gpPriorNoise]))(
  "%s gives the posterior mean and variance when there is no noise",
  async (_id, method) => {
    const model = await noiseless(method(small), data);
    expectAllClose(model.values, [0.455276, 0.324239], 1e-6);
    expectAllClose([0.5, 3].map(model.predict), model.values, 1e-6);
    const single = await noiseless(method({ ...prior, priorVariance: 4, at: [0] }), { x: [0], y: [1] });
    expectAllClose(single.variances, [4 - 16 / 4.25], 1e-12);
  },
);

test("prior noise has the exact RKHS sensitivity, whatever the unit of y", async () => {
  expectRelative((await seeded(gpPriorNoise(small), data)).noiseCovariance()[0][0], (0.849608 * multiplier) ** 2, 1e-5);
  const scaled = gpPriorNoise({ ...small, target: { bounds: [0, 25] }, priorVariance: 625, residualVariance: 625 / 4 });
  expectRelative((await seeded(scaled, data)).noiseCovariance()[1][1], (25 * 0.849608 * multiplier) ** 2, 1e-5);
});

test.each([
  ["logdet", [0.24412, -0.07, -0.07, 0.33894]],
  ["trace", [0.24814, -0.05144, -0.05144, 0.33223]],
])("cloaking finds the %s shape", async (objective, shape) => {
  const covariance = (await seeded(gpCloaking({ ...small, objective }), data)).noiseCovariance();
  expectAllClose(
    covariance.flat().map((entry) => entry / multiplier ** 2),
    shape,
    2e-3,
  );
});

test.each(byId([gpCloaking, gpPriorNoise]))("%s adds the noise that it reports", async (_id, method) => {
  const models = (await seededRuns(method({ ...prior, at: [0.5, 1] }), data, 1500)).map(({ value }) => value);
  const exact = (await noiseless(method({ ...prior, at: [0.5, 1] }), data)).values;
  const covariance = models[0].noiseCovariance();
  for (const [first, second] of [
    [0, 0],
    [0, 1],
    [1, 1],
  ]) {
    const products = models.map(({ values }) => (values[first] - exact[first]) * (values[second] - exact[second]));
    expectMean(products, covariance[first][second]);
  }
});

test("cloaking is tight and sound when its search stops early, and leaves no direction without noise", async () => {
  const estimator = gpCloaking({ ...prior, steps: 3 });
  const flipped = (row, label) => ({ x: wave.x, y: wave.y.with(row, label) });
  const pairs = [0, 10, 30, 59].map((row) => [flipped(row, 0), flipped(row, 1)]);
  const { finding, worstShare } = await sensitivitySearch(estimator, { pairs });
  expect(finding).toBeUndefined();
  expect(worstShare).toBeGreaterThan(0.99);
  const { points, noise } = (await seeded(estimator, wave)).toJSON();
  expect(noise.factor[0].length).toBeLessThan(points.length / 4);
});

test("far from the data the prediction is the public prior mean", async () => {
  const options = { ...prior, features: [{ bounds: [0, 1000] }], priorMean: 0.25, at: [1000] };
  expect((await seeded(gpCloaking(options), data)).values).toEqual([0.25]);
});

test("a plan is reused only for the same inputs", async () => {
  const estimator = gpCloaking(small);
  await noiseless(estimator, { x: [3, 1, 2], y: data.y });
  expectAllClose((await noiseless(estimator, data)).values, [0.455276, 0.324239], 1e-6);
});

test("sums, products and Matern kernels have their textbook values", async () => {
  const correlation = async (kernel) => {
    const covariance = (await seeded(gpPriorNoise({ ...prior, kernel, at: [0, 1] }), data)).noiseCovariance();
    return covariance[0][1] / covariance[0][0];
  };
  const [eq, rough] = [{ name: "eq" }, { name: "matern-1/2", bandwidth: 2 }];
  const kernels = [
    "matern-3/2",
    "matern-5/2",
    { product: [eq, rough] },
    { sum: [{ ...rough, weight: 3 }, { product: [eq, eq] }] },
  ];
  const expected = [0.483358, 0.523994, Math.exp(-1), (3 * Math.exp(-0.5) + Math.exp(-1)) / 4];
  expectAllClose(await Promise.all(kernels.map(correlation)), expected, 1e-6);
});

test("an online session is charged once, and repeats its answer at a repeated point", () => {
  const budget = openBudget({ epsilon: 1e6, delta: 0.01 });
  const session = openGpPriorNoise(budget, { ...prior, epsilon: 1e6 }, data);
  const answers = [3, 0.5, 3].map((point) => session.ask(point).value);
  expectAllClose(answers, [0.324239, 0.455276, answers[0]], 8 * session.noiseDeviation);
  expect(session.noiseDeviation).toBeLessThan(1e-3);
  expect(answers[2]).toBe(answers[0]);
  expect(session.guarantee).toMatchObject({ epsilon: 1e6, neighbours: "replace-one", public: ["age"] });
  expect(() => openGpPriorNoise(budget, prior, data)).toThrow(expect.objectContaining({ code: "budget" }));
});

test("selection prefers the bandwidth that fits", async () => {
  const candidates = [0.01, 0.3, 30].map((bandwidth) => ({ bandwidth }));
  const estimator = gpHyperparameterSelection({
    features: prior.features,
    target: prior.target,
    candidates,
    steps: 3,
    epsilon: 1e3,
  });
  expect(await seeded(estimator, wave)).toEqual({ index: 1, candidate: { kernel: "eq", bandwidth: 0.3 } });
});

test("the kernel averaged over bins has its closed form", () => {
  expectAllClose([binWithBin([0, 1], [1, 3]), binWithPoint([0, 1], 2)], [0.385417, 0.340664], 1e-6);
});

test("bin means have Laplace noise of scale range / (count epsilon), and empty bins hold the prior mean", async () => {
  const estimator = binnedMeans({
    features: prior.features,
    target: { bounds: [0, 10] },
    priorMean: 3,
    bins: 3,
    epsilon: 2,
  });
  const models = (await seededRuns(estimator, { x: [0, 0.5, 3], y: [2, 40, 1] }, 2000)).map(({ value }) => value);
  expectMean(
    models.map(({ means }) => Math.abs(means[0] - 6)),
    2.5,
  );
  expectMean(
    models.map(({ means }) => Math.abs(means[2] - 1)),
    5,
  );
  expect(models[0].means[1]).toBe(3);
  expect(models[0].counts).toEqual([2, 0, 1]);
});

test("smoothed bins follow a surface of two features better than plain ones", async () => {
  const x = repeat(1600, (row) => [(row % 40) / 39, (10 * Math.floor(row / 40)) / 39]);
  const y = x.map(([first, second]) => first + (second / 10) ** 2);
  const options = {
    features: [{ bounds: [0, 1] }, { bounds: [0, 10] }],
    target: { bounds: [0, 2] },
    bins: [4, 5],
    epsilon: 5,
  };
  const [plain, smooth] = await Promise.all(
    [binnedMeans, gpIntegralBinning].map((method) => seeded(method(options), { x, y })),
  );
  const errorOf = (model) => average(x.map((row, index) => (model.predict(row) - y[index]) ** 2));
  expect(errorOf(smooth)).toBeLessThan(errorOf(plain) / 5);
  expectReload(smooth, x.slice(0, 5), ["means", "counts", "bins", "columns"]);
});

test("a stored process holds public points and no training input", async () => {
  const model = await seeded(gpCloaking(prior), { x: [0.123456, 1.654321], y: [0.314159, 0.271828] });
  expect(JSON.stringify(model)).not.toMatch(/0\.123456\b|1\.654321\b|0\.314159\b/);
  expectReload(model, [0.1, { age: 2 }], ["points", "values", "variances"]);
});

test.each([
  [{ at: [4] }, /at\[0\]: must give each feature one value within its bounds/],
  [{ priorMean: 2 }, /priorMean: must lie within/],
  [{ bandwidth: [1, 2] }, /bandwidth: has 2 entries/],
  [{ kernel: "rbf" }, /kernel: must be eq/],
  [{ residualVariance: 1e-15 }, /residualVariance: is too small for 3 rows/],
])("refuses %j", (change, message) => {
  expect(() => gpCloaking({ ...prior, ...change }).check(data)).toThrow(message);
});

test("the paper's bound on the sensitivity is offered, and is never below the exact one", async () => {
  const varianceOf = async (options) => (await seeded(gpPriorNoise(options), data)).noiseCovariance()[0][0];
  expectRelative(await varianceOf({ ...small, calibration: "paper" }), (1.391024 * multiplier) ** 2, 1e-5);
  // As printed the bound needs a prior variance of at most 1, and here it would be 625 times too small.
  const wide = { ...small, priorVariance: 625, residualVariance: 625 / 4, calibration: "paper" };
  expectRelative(await varianceOf(wide), (1.391024 * multiplier) ** 2, 1e-5);
});

test("the selection's sensitivity is attained by a residual that reaches the clip", async () => {
  const { features, target, priorMean } = prior;
  const candidates = [{ bandwidth: 0.01 }];
  const estimator = gpHyperparameterSelection({
    features,
    target,
    priorMean,
    candidates,
    residualBound: 0.2,
    epsilon: 1,
  });
  const pairs = [[0, 1].map((last) => ({ x: data.x, y: [0, 0, last] }))];
  const { finding, worstShare } = await sensitivitySearch(estimator, { pairs });
  expect(finding).toBeUndefined();
  expect(worstShare).toBeGreaterThan(0.99);
});
