import { sensitivitySearch } from "@hushstat/audit";
import { createContext, insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { linearRegression, parseModel, logisticRegression, whitenedNewton } from "@hushstat/regression";
import { average, expectRelative, rateTolerance, repeat } from "#support";
import { describe, expect, test } from "vitest";
import { hardScenarios } from "../reproduce/support/hard-scenarios.js";
import { awkwardScenario, ordinaryErrors } from "../reproduce/support/simulation.js";
import { estimates, recordDraws } from "./draws.js";

describe.each([
  ["linear", linearRegression],
  ["logistic", logisticRegression],
])("%s regression", (family, task) => {
  const scenario = awkwardScenario(family);
  const { features, target, truth } = scenario;
  const [small, large] = [scenario.draw(300, 1), scenario.draw(20_000, 1)];
  const fit = (options, data, seed = 1) => runSeededForTests(task({ features, target, ...options }), data, seed);

  test("intervals cover on skewed data within wide bounds", async () => {
    const hits = truth.map(() => 0);
    for (let seed = 0; seed < 200; seed++) {
      const { value } = await fit({ epsilon: 4, delta: 1e-6 }, scenario.draw(2000, seed), 1e6 + seed);
      value.coefficients.forEach(
        ({ interval: [low, high] }, at) => (hits[at] += +(low <= truth[at] && truth[at] <= high)),
      );
    }
    expect(Math.min(...hits) / 200).toBeGreaterThan(0.95 - rateTolerance(0.95, 200));
  });

  test("with ample privacy budget the standard errors are the ordinary ones", async () => {
    const { value } = await fit({ epsilon: 200, delta: 1e-6 }, large);
    ordinaryErrors(family, scenario, 20_000).forEach((error, at) => {
      expectRelative(value.coefficients[at].standardError, error, 0.15);
      expect(Math.abs(value.coefficients[at].estimate - truth[at])).toBeLessThan(5 * error);
    });
    expect(parseModel(JSON.stringify(value)).summary()).toBe(value.summary());
  });

  test("the method follows from the sizes, and intervals from delta", async () => {
    const shapeOf = async (options, data) => {
      const { method, value } = await fit({ epsilon: 1, ...options }, data);
      return [method, "interval" in value.coefficients[0]];
    };
    expect(await shapeOf({}, small)).toEqual([`fm-${family}`, false]);
    expect(await shapeOf({}, large)).toEqual(["whitened-newton", false]);
    expect(await shapeOf({ delta: 1e-6 }, small)).toEqual(["whitened-newton", true]);
    expect(await shapeOf({ delta: 1e-6, intervals: false }, small)).toEqual([`fm-${family}`, false]);
    expect(() => task({ features, target, epsilon: 1, intervals: true })).toThrow(/need a delta above 0/);
  });

  test.each([0, 1e-6])("the draws spend exactly the charge at delta %f", async (delta) => {
    const estimator = task({ features, target, epsilon: 1, delta });
    const { draws } = await recordDraws(estimator, large);
    const power = delta ? 2 : 1;
    const spent = draws.reduce((sum, { mechanism }) => sum + (mechanism.sensitivity / mechanism.scale) ** power, 0);
    const charged = delta ? estimator.cost.events[0].noiseMultiplier ** -2 : 1;
    expect(spent).toBeLessThanOrEqual(charged);
    expectRelative(spent, charged, 1e-9);
  });

  // The audit's own tiny tables never reach the histograms and the later steps, which a huge epsilon does.
  test.each([0, 1e-6])("every release of the full schedule keeps its sensitivity at delta %f", async (delta) => {
    const [{ options, table }] = task.audit(1);
    const estimator = whitenedNewton({ ...options, epsilon: delta ? 20_000 : 1500, delta });
    const { finding, worstShare } = await sensitivitySearch(estimator, { table }, { trials: 150 });
    expect(finding).toBeUndefined();
    expect(worstShare).toBeGreaterThan(0.95);
  });

  test.each([1e-6, 1, 1e6])("degenerate data gives finite, storable results at epsilon %f", async (epsilon) => {
    const twins = { features: repeat(2, () => ({ bounds: [0, 1] })), target, epsilon, delta: 1e-6 };
    const ramp = repeat(500, (row) => row / 500);
    for (const [column, y] of [
      [ramp, ramp.map(Math.round)],
      [ramp.map(() => 0.3), ramp.map(() => 1)],
      [[0.2], [1]],
    ]) {
      const { value } = await runSeededForTests(task(twins), { x: { columns: [column, column] }, y }, 1);
      expect(estimates(parseModel(JSON.stringify(value))).every(Number.isFinite)).toBe(true);
      // Nothing can tell twin columns apart.
      expect(value.test({ x1: 0 }).pValue).toBeGreaterThan(0.05);
    }
  });
});

test.each([
  [{ target: { bounds: [0, 9] } }, { x: [1], y: [1] }, /target: must be binary/],
  [{}, { x: [], y: [] }, /has 0 rows/],
  [{}, { x: { columns: [[1], [1]] }, y: [1] }, /has 2 columns and features lists 1/],
  [
    {},
    {
      x: [
        [1, 2],
        [3, 4],
      ],
      y: [1, 0],
    },
    /has another number of cells to a row, and features lists 1/,
  ],
  [{ features: repeat(2, () => ({ bounds: [0, 1] })) }, { x: [1, 2], y: [1, 0] }, /another number of cells/],
  [{}, { x: [{ age: 1 }], y: [1] }, /features: need names/],
  [{ features: repeat(2, () => ({ name: "age", bounds: [0, 1] })) }, {}, /features: names "age" twice/],
  [{ features: repeat(1000, () => ({ bounds: [0, 1] })) }, {}, /1001 coefficients, and the limit is 1000/],
])("bad input is refused (%#)", async (options, data, message) => {
  const valid = { features: [{ bounds: [0, 1] }], target: { levels: [0, 1] }, epsilon: 1 };
  await expect(async () => runSeededForTests(logisticRegression({ ...valid, ...options }), data, 1)).rejects.toThrow(
    message,
  );
});

test("one row of the wrong shape among good ones is not given away by an error", () => {
  const estimator = logisticRegression({ features: [{ bounds: [0, 1] }], target: { levels: [0, 1] }, epsilon: 1 });
  expect(() => estimator.check({ x: [[1, 2], {}, [0.5]], y: [0, 1, 1] })).not.toThrow();
});

test("a fit that runs inside another, or after one that was stopped, shares no row with it", async () => {
  const { features, target, draw } = awkwardScenario("logistic");
  const estimator = logisticRegression({ features, target, epsilon: 4, delta: 1e-6 });
  const fit = async (data, controls) =>
    estimates((await estimator.estimate(data, { ...createContext(insecureSeededRandom(1)), ...controls })).value);
  const [outer, inner] = [draw(3001, 1), draw(1500, 2)];
  const alone = [await fit(outer), await fit(inner)];

  const nested = [];
  expect(await fit(outer, { onProgress: () => nested.push(fit(inner)) })).toEqual(alone[0]);
  expect(nested.length).toBeGreaterThan(1);
  expect(await Promise.all(nested)).toEqual(nested.map(() => alone[1]));
  await expect(fit(outer, { signal: AbortSignal.abort() })).rejects.toThrow();
  expect(await fit(inner)).toEqual(alone[1]);
});

test("with events of 2% and a thin budget, noisy pilot steps do not spoil the last one", async () => {
  const [, , { features, target, truth, draw }] = hardScenarios.find(([name]) => name === "events of 2%");
  const estimator = logisticRegression({ features, target, epsilon: 8, delta: 1e-6 });
  const errors = [];
  for (let seed = 0; seed < 300; seed++) {
    const { estimate, standardError } = (await runSeededForTests(estimator, draw(2000, seed), 1e6 + seed)).value
      .coefficients[1];
    errors.push(((estimate - truth[1]) / standardError) ** 2);
  }
  // Honest standard errors make the mean of these at most 1.
  expect(average(errors)).toBeLessThan(1);
});
