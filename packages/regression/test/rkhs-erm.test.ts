import { analyticGaussianSigma } from "@hushstat/accounting";
import { sensitivitySearch } from "@hushstat/audit";
import { rkhsErm } from "@hushstat/regression";
import { expect, test } from "vitest";
import { average, expectAllClose, expectMean, expectRelative, lehmer, repeat, seededRuns } from "#support";
import { expectReload, noiseless, seeded } from "./released.js";

const line = { features: [{ bounds: [0, 1] }], target: { levels: ["no", "yes"] }, epsilon: 1, delta: 1e-5 };
const allYes = { x: [0, 0, 0, 0], y: ["yes", "yes", "yes", "yes"] };

test("the minimiser on one repeated point has its closed form", async () => {
  const valueOf = async (options, data = allYes) =>
    (await noiseless(rkhsErm({ ...line, at: [0], ...options }), data)).values[0];
  expect(await valueOf({ ridge: 2 })).toBeCloseTo(0.25, 5);
  expect(await valueOf({ ridge: 0.1 })).toBeCloseTo(1, 3);
  const logOdds = await valueOf({ ridge: 0.1, loss: "logistic" });
  expect(0.2 * logOdds).toBeCloseTo(1 / (1 + Math.exp(logOdds)), 5);
  const median = await valueOf({ target: { bounds: [0, 100] }, ridge: 0.01 }, { x: [0, 0, 0], y: [10, 70, 99] });
  expect(median).toBeCloseTo(70, 1);
});

test("the noise has deviation z / (λ n), and the kernel's correlation", async () => {
  const estimator = rkhsErm({ ...line, at: [0, 0.3], bandwidth: 0.3, ridge: 2 });
  const models = (await seededRuns(estimator, allYes, 1500)).map(({ value }) => value);
  const deviation = analyticGaussianSigma(1, 1e-5) / 8;
  expectRelative(models[0].noiseDeviation, deviation, 1e-4);
  const exact = (await noiseless(estimator, allYes)).values;
  const noise = models.map(({ values }) => values.map((value, at) => (value - exact[at]) / deviation));
  expectMean(
    noise.map(([first]) => first ** 2),
    1,
  );
  expectMean(
    noise.map(([first, second]) => first * second),
    Math.exp(-0.5),
  );
});

test("flipping one label attains the sensitivity", async () => {
  const pairs = [[allYes, { x: allYes.x, y: allYes.y.with(0, "no") }]];
  const { finding, worstShare } = await sensitivitySearch(rkhsErm({ ...line, at: [0, 0, 0.5], ridge: 2 }), {
    pairs,
  });
  expect(finding).toBeUndefined();
  expect(worstShare).toBeGreaterThan(0.999);
});

test("with its defaults it learns a ring that a category turns inside out, and stores no row", async () => {
  const next = lehmer(7);
  const x = repeat(1500, () => ({ east: 2 * next() - 1, north: 2 * next() - 1, side: next() < 0.5 ? "in" : "out" }));
  const y = x.map(({ east, north, side }) => (east ** 2 + north ** 2 < 0.6 === (side === "in") ? "yes" : "no"));
  const features = [
    { name: "east", bounds: [-1, 1] },
    { name: "north", bounds: [-1, 1] },
    { name: "side", levels: ["in", "out"] },
  ];
  const model = await seeded(rkhsErm({ ...line, features, epsilon: 4 }), { x, y });
  expect(average(x.map((row, index) => Number(model.predict(row) === y[index])))).toBeGreaterThan(0.8);
  expectAllClose(model.points.slice(0, 9).map(model.score), model.values.slice(0, 9), 1e-3);
  expect(model.points).toHaveLength(200);
  expect(JSON.stringify(model)).not.toContain(String(x[0].east));
  expectReload(model, x.slice(0, 20), ["points", "values", "levels", "columns"]);
});

test.each([
  [{ loss: "squared" }, /has to be Lipschitz/],
  [{ loss: "absolute" }, /needs a target with bounds/],
  [{ delta: undefined }, /needs a delta/],
])("refuses %j", (change, message) => {
  expect(() => rkhsErm({ ...line, ...change })).toThrow(message);
});
