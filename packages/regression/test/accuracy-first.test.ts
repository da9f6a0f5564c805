import { openBudget } from "@hushstat/accounting";
import { sensitivitySearch } from "@hushstat/audit";
import { laplace } from "@hushstat/mechanisms";
import { huberLoss, sigmoid } from "@hushstat/numeric";
import {
  accuracyTestEpsilon,
  covariancePerturbation,
  covNr,
  doublingMethod,
  outputNr,
  outputPerturbation,
} from "@hushstat/regression";
import { expect, test } from "vitest";
import { average, expectAllClose, expectMean, expectRelative, rateTolerance, repeat, seededRuns } from "#support";
import { testMargin } from "../src/accuracy-first/noise-reduction-search.js";
import { byId, noiseless, seeded } from "./released.js";

const unit = { bounds: [-1, 1] };
const ridge = { features: [unit], target: unit, intercept: false, ridge: 1 };
/** With x = 1 and y = 0.5 throughout, the minimiser is 0.25 and the excess loss of θ is (θ - 0.25)². */
const flat = (rows) => ({ x: new Array(rows).fill(1), y: new Array(rows).fill(0.5) });
const slopeOf = (model) => model.coefficients.at(-1).estimate;

test.each([
  ["squared", "paper", 7.26628],
  ["logistic", "paper", 1.05538],
  ["squared", "default", 0.9048],
  ["logistic", "default", 0.2073],
])("the test of the %s loss under %s constants costs %d", (loss, calibration, expected) => {
  const options = { features: [unit], target: { levels: [0, 1] }, rows: 1e5, grid: 1000, excessLoss: 0.05 };
  expectRelative(accuracyTestEpsilon({ ...options, loss, calibration }), expected, 1e-3);
});

test("the margin solves its integral", () => {
  expectRelative(testMargin(1000, 0.1), 34.724, 1e-4);
  // One query passes with probability (4 exp(-κ / 4) - exp(-κ / 2)) / 6.
  const margin = testMargin(1, 1e-6);
  expectRelative((4 * Math.exp(-margin / 4) - Math.exp(-margin / 2)) / 6, 1e-6, 1e-3);
});

test.each(byId([covariancePerturbation, outputPerturbation]))(
  "%s gives coefficients in the columns' own units",
  async (_id, method) => {
    const x = repeat(200, (row) => [20 + (row % 41), row % 2 ? "yes" : "no"]);
    const y = x.map(([age, smoker]) => 5 + 0.5 * age + (smoker === "yes" ? 7 : 0));
    const features = [{ bounds: [20, 60] }, { levels: ["no", "yes"] }];
    const model = await noiseless(method({ features, target: { bounds: [0, 50] }, ridge: 1e-8, epsilon: 1 }), {
      x,
      y,
    });
    expectAllClose(
      model.coefficients.map(({ estimate }) => estimate),
      [5, 0.5, 7],
      1e-3,
    );
  },
);

test("logistic and custom losses are minimised", async () => {
  const options = { ...ridge, ridge: 0.1, epsilon: 1 };
  const logistic = await noiseless(outputPerturbation({ ...options, target: { levels: [0, 1] } }), {
    x: [1, -1],
    y: [1, 0],
  });
  expect(0.1 * slopeOf(logistic)).toBeCloseTo(sigmoid(-slopeOf(logistic)), 4);
  expect(logistic.predict(1)).toBeCloseTo(sigmoid(slopeOf(logistic)), 12);
  const loss = { loss: huberLoss(0.01), radius: 0.1, range: 0.011, lipschitz: 0.01 };
  expect(slopeOf(await noiseless(outputPerturbation({ ...options, loss }), flat(10)))).toBeCloseTo(0.1, 5);
});

test("the noise has the scales of the sensitivities", async () => {
  const errorsOf = async (estimator, data, exact) =>
    (await seededRuns(estimator, data, 1000)).map(({ value }) => Math.abs(slopeOf(value) - exact));
  expectMean(await errorsOf(outputPerturbation({ ...ridge, epsilon: 2 }), flat(100), 0.25), (2 * 1.5) / 100 / 2);
  const balanced = { x: [1, 1], y: [0, 1] };
  expectMean(
    await errorsOf(outputPerturbation({ ...ridge, target: { levels: [0, 1] }, epsilon: 50 }), balanced, 0),
    Math.sqrt(Math.sqrt(0.278465)) / 50,
  );
  // With y = 0 and little noise, the slope is the noise on Xᵀy over n (1 + λ).
  expectMean(
    await errorsOf(covariancePerturbation({ ...ridge, epsilon: 10 }), { x: flat(100).x, y: new Array(100).fill(0) }, 0),
    4 / 10 / 200,
  );
});

test.each(byId([covNr, outputNr, doublingMethod]))(
  "%s rarely accepts a bad model, and reports what it lost",
  async (_id, method) => {
    const options = {
      ...ridge,
      excessLoss: 0.02,
      epsilon: 60,
      ...(method === doublingMethod ? { firstEpsilon: 0.01 } : { grid: 20 }),
    };
    const values = (await seededRuns(method(options), flat(200), 300)).map(({ value }) => value);
    expect(average(values.map(({ met }) => Number(met)))).toBeGreaterThan(0.9);
    const bad = values.map(({ met, model }) => Number(met && (slopeOf(model) - 0.25) ** 2 > 0.02));
    expect(average(bad)).toBeLessThan(0.1 + rateTolerance(0.1, 300));

    const budget = openBudget({ epsilon: 60 });
    const { value, guarantee } = await budget.run(method(options), flat(200));
    const fits = method === doublingMethod ? 2 * value.fitEpsilon - 0.01 : value.fitEpsilon;
    expect(guarantee).toMatchObject({ type: "ex-post", worstCaseEpsilon: 60 });
    expect(guarantee.epsilon).toBeCloseTo(value.testEpsilon + fits, 9);
    expect(budget.spent.epsilon).toBe(60);
  },
);

test("the covariance's sensitivity is attained", async () => {
  const setting = covariancePerturbation.audit(1).at(-1);
  expect((await sensitivitySearch(covariancePerturbation(setting.options), setting)).worstShare).toBeCloseTo(1, 4);
});

test("a search that fails gives its last noisy model, never the exact one", async () => {
  const values = (
    await seededRuns(outputNr({ ...ridge, grid: [1e-6], excessLoss: 0.001, epsilon: 1e3 }), flat(200), 50)
  ).map(({ value }) => value);
  expect(values.filter(({ met }) => met)).toHaveLength(0);
  for (const { model } of values) expect(Math.abs(slopeOf(model))).toBeCloseTo(0.5, 9);
});

test.each(byId([covNr, doublingMethod]))(
  "%s fits once with all of epsilon when the rows cannot pay for a test",
  async (_id, method) => {
    const value = await seeded(method({ ...ridge, epsilon: 1 }), flat(20));
    expect(value).toMatchObject({ met: false, steps: 0, fitEpsilon: 1 });
    expect(value.testEpsilon).toBeGreaterThan(1);
  },
);

test("doubling takes any pure learner, and refuses one that overspends", async () => {
  const learner = (factor) => (epsilon) => {
    const noise = laplace({ sensitivity: 2, epsilon: factor * epsilon });
    const estimate = ({ targets }, context) => ({
      value: [
        context.release(
          noise,
          targets.reduce((sum, target) => sum + target, 0),
        ) /
          targets.length /
          2,
      ],
    });
    return { cost: noise.cost, estimate };
  };
  const options = { ...ridge, epsilon: 50, excessLoss: 0.01 };
  const { met, model } = await seeded(doublingMethod({ ...options, learner: learner(1) }), flat(2000));
  expect(met).toBe(true);
  expect(slopeOf(model)).toBeCloseTo(0.25, 2);
  expect(() => doublingMethod({ ...options, learner: learner(2) })).toThrow(/learner: must be pure DP/);
});

test.each([
  [{ grid: [0.2, 0.1] }, /grid: must rise strictly/],
  [{ loss: "logistic" }, /needs a target with two levels/],
  [{ loss: "hinge" }, /loss: must be squared, logistic/],
])("refuses %j", (change, message) => {
  expect(() => outputNr({ ...ridge, epsilon: 1, ...change })).toThrow(message);
});

const custom = (change, bounds) => ({
  ...ridge,
  epsilon: 1,
  loss: { loss: { ...huberLoss(1), ...change }, radius: 1, range: 2, lipschitz: 1, ...bounds },
});

test.each([
  () => {
    throw new Error("a rare row");
  },
  () => NaN,
  () => Infinity,
])("a custom loss that fails on one row counts it as nothing (%#)", async (fail) => {
  const failing = (part) => (prediction, target) => (target === 0.3 ? fail() : huberLoss(1)[part](prediction, target));
  const options = custom({ value: failing("value"), slope: failing("slope"), curvature: failing("curvature") });
  const data = { x: [1, 1], y: [0.6, 0.3] };
  expect(slopeOf(await noiseless(outputPerturbation(options), data))).toBeCloseTo(0.2, 4);
  const { model } = await seeded(outputNr({ ...options, epsilon: 1e7, grid: 3 }), data);
  expect(slopeOf(model)).toBeCloseTo(0.2, 2);
});

test.each([
  [custom({ slope: (prediction) => Math.log(prediction) }), /throws or is not finite/],
  [custom({ slope: (prediction) => Math.sin(9 * prediction) }), /is not convex/],
  [custom({}, { lipschitz: 0.5 }), /is steeper than lipschitz/],
  [custom({}, { range: 1 }), /spans more than range/],
])("a custom loss that breaks its promises is refused before any data (%#)", (options, message) => {
  expect(() => outputPerturbation(options)).toThrow(message);
});
