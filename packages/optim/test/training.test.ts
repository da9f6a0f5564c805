import { openBudget, runWithoutBudget } from "@hushstat/accounting";
import { sensitivitySearch } from "@hushstat/audit";
import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { normalVariate, sigmoid } from "@hushstat/numeric";
import * as optim from "@hushstat/optim";
import { expectAllClose, repeat } from "#support";
import { describe, expect, test } from "vitest";
import { exponentialCurve, MODELS, setUp } from "./fixtures.js";

const { dpSgd, linearModel, parseTrainedModel } = optim;
const privacy = { epsilon: 1, delta: 1e-6 };
const random = insecureSeededRandom(1);
const people = repeat(3000, () => ({ age: 20 + 40 * random.uniform(), smoker: random.below(2) ? "yes" : "no" }));
const features = [
  { name: "age", bounds: [20, 60] },
  { name: "smoker", levels: ["no", "yes"] },
];
const signal = ({ age, smoker }) => -2 + 0.04 * age + (smoker === "yes" ? 1 : 0);
const costs = { x: people, y: people.map((person) => signal(person) + 0.2 * normalVariate(random)) };
const small = { x: repeat(40, (row) => [Math.sin(row)]), y: repeat(40, (row) => row % 2) };
const line = linearModel({ inputs: 1, loss: "logistic" });

describe("on declared columns", () => {
  const numeric = optim.plugin.methods.filter(({ id }) => !/logistic|svm/.test(id));

  test.each(numeric.map((method) => [method.id, method]))(
    "%s finds the coefficients in their own units with no tuning, under both relations",
    async (_, method) => {
      for (const relation of [{ neighbours: "replace-one" }, { neighbours: "add-remove", rows: 2800 }]) {
        const training = method({ features, target: { bounds: [-2, 2] }, epsilon: 8, delta: 1e-6, ...relation });
        expect(training.cost).toMatchObject({ neighbours: relation.neighbours, stated: { epsilon: 8 } });
        const { coefficients } = (await runSeededForTests(training, costs, 1)).value;
        expect(coefficients.map(({ name }) => name)).toEqual(["(intercept)", "age", "smoker=yes"]);
        const [intercept, age, smoker] = coefficients.map(({ estimate }) => estimate);
        expectAllClose([intercept + 40 * age, 20 * age, smoker], [-0.4, 0.8, 1], 0.15);
      }
    },
  );

  test("two levels give log odds, and a stored model predicts alike", async () => {
    const y = people.map((person) => (random.uniform() < sigmoid(3 * signal(person)) ? "ill" : "well"));
    const options = { features, target: { levels: ["well", "ill"] }, epsilon: 8, delta: 1e-6 };
    const { value } = await runSeededForTests(optim.dpAgdLogistic(options), { x: people, y }, 1);
    const [intercept, age, smoker] = value.coefficients.map(({ estimate }) => estimate);
    expect(Math.abs(smoker - 3)).toBeLessThan(0.5);
    expect(value.predict({ age: 30, smoker: "yes" })).toBeCloseTo(sigmoid(intercept + 30 * age + smoker), 10);
    const loaded = parseTrainedModel(`\uFEFF${JSON.stringify(value)}`);
    expect(loaded.predictAll(people)).toEqual(value.predictAll(people));
    expect(loaded.toJSON()).toEqual(value.toJSON());
  });
});

test("under zero-out a row of blanks has no gradient, on declared columns and in a model of one's own", async () => {
  const settings = { mu: 1, clip: 0.1, epochs: 1, neighbours: "zero-out" };
  const pairs = [[-1, NaN].map((label) => ({ x: [[label * 0]], y: [label] }))];
  const columns = { features: [{ bounds: [-1, 1] }], target: { bounds: [-1, 1], missing: 1 } };
  const model = optim.customModel({
    size: 1,
    predict: () => 0,
    loss: () => 0,
    gradient: (_, __, y) => [y < 0 ? 1 : -1],
  });
  for (const subject of [columns, { model }]) {
    const { finding, worstShare } = await sensitivitySearch(optim.dpMemf({ ...subject, ...settings }), { pairs });
    expect(finding).toBeUndefined();
    expect(worstShare).toBeGreaterThan(0.99);
  }
});

test.each([NaN, null, ""])(
  "under zero-out a row of one's own model with the label %j has no loss either",
  async (blank) => {
    // Were its loss taken, blanking the row would raise some scores of the line search and lower others.
    const side = (label) => (label === 1 ? 1 : -1);
    const model = optim.customModel({
      size: 1,
      predict: () => 0,
      loss: ([at], _, label) => 0.5 + side(label) * at,
      gradient: (_, __, label) => [side(label)],
    });
    const training = optim.dpAgd({ model, rho: 1, clip: 1, lossClip: 1, initialShare: 0.2, neighbours: "zero-out" });
    const pairs = [[1, blank].map((label) => ({ x: [0], y: [label] }))];
    expect((await sensitivitySearch(training, { pairs })).finding).toBeUndefined();
  },
);

test("a stored model is refused when damaged, of another version, or without its own functions", () => {
  const stored = optim.trainedModel(line, [1, 2]).toJSON();
  expect(parseTrainedModel(stored).predict([3])).toBe(sigmoid(7));
  expect(() => parseTrainedModel(JSON.stringify(stored).slice(0, -9))).toThrow(/not valid JSON/);
  expect(() => parseTrainedModel({ ...stored, version: 2 })).toThrow(/version: is 2/);
  expect(() => parseTrainedModel({ ...stored, parameters: [1] })).toThrow(/parameters: has 1/);
  expect(() => parseTrainedModel({ ...stored, parameters: [1, null] })).toThrow(/parameters\[1\]/);
  expect(() => parseTrainedModel(null)).toThrow(/format: /);
  const own = JSON.stringify(optim.trainedModel(exponentialCurve, [2, 0]));
  expect(() => parseTrainedModel(own)).toThrow(/second argument/);
  expect(parseTrainedModel(own, exponentialCurve).predict([5])).toBe(2);
});

test("wrong shapes and options are refused before any charge", async () => {
  const budget = openBudget({ ...privacy, neighbours: "add-remove" });
  const options = { model: line, rows: 40, ...privacy };
  await expect(budget.run(dpSgd(options), { x: [[1, 2]], y: [1] })).rejects.toThrow(/x: /);
  await expect(budget.run(dpSgd({ ...options, learningRate: () => NaN }), small)).rejects.toThrow(/learningRate: /);
  const tooLong = { ...options, neighbours: "add-remove", batchSize: 1, epochs: 20, factorization: "optimal" };
  await expect(budget.run(optim.dpMemf(tooLong), small)).rejects.toThrow(/factorization: /);
  await expect(budget.run(dpSgd({ model: line, notPrivate: true }), small)).rejects.toThrow(
    /not differentially private/,
  );
  expect(budget.spent.epsilon).toBe(0);
  expect(() => dpSgd({ model: line, ...privacy })).toThrow(/rows: is required under add-remove/);
  expect(() => dpSgd({ ...options, delta: undefined })).toThrow(/delta: /);
  expect(() => dpSgd({ ...options, neighbours: "replace-one", sampling: "poisson" })).toThrow(/sampling: /);
  expect(() => dpSgd({ ...options, initial: [1] })).toThrow(/initial: /);
  expect(() => optim.dpAgdSvm({ model: line, ...privacy })).toThrow(/hinge/);
});

test("rows, labels and functions that cannot fit are refused before any charge, and a stray row is not", async () => {
  const budget = openBudget({ ...privacy, neighbours: "add-remove" });
  const shared = { rows: 2, epochs: 1, neighbours: "add-remove", ...privacy };
  const [y, model] = [[0, 1], linearModel({ inputs: 2 })];
  const onColumns = dpSgd({ ...shared, features, target: { bounds: [0, 1] } });
  for (const x of [{ columns: [y] }, { columns: [y, y, y] }, [[1], [1]], y, Float64Array.from(y)]) {
    await expect(budget.run(onColumns, { x, y })).rejects.toThrow(/x: .* features lists 2/);
  }
  const onRows = dpSgd({ ...shared, model });
  await expect(budget.run(onRows, { x: people.slice(0, 2), y })).rejects.toThrow(/x: has no row of 2/);
  await expect(budget.run(onRows, { x: [y, y], y: [y, y] })).rejects.toThrow(/y: holds lists/);
  const endless = optim.dpMemf({ ...shared, model, epochs: 1e8 });
  await expect(budget.run(endless, { x: [y, y], y })).rejects.toThrow(/up to 2\^20 steps/);
  for (const wrong of [undefined, [1], [1, 2, 3, 4]]) {
    expect(() => optim.acceleratedDpSrgd({ model, ...privacy, project: () => wrong })).toThrow(/project: /);
  }
  for (const wrong of [[1], [1, 2, NaN]]) {
    const own = { ...model, spec: undefined, initial: () => Float64Array.from(wrong) };
    expect(() => dpSgd({ ...shared, model: own })).toThrow(/model: does not start from 3/);
  }
  expect(budget.spent.epsilon).toBe(0);

  await runWithoutBudget(onRows, { x: [people[0], y], y: [y, 1] });
  const { value } = await runWithoutBudget(onColumns, { x: [[1], people[0]], y });
  expect(() => value.predict([30])).toThrow(/features lists 2/);
});

test("progress holds only counts and time, empty batches are steps too, and a signal stops the run", async () => {
  const seen = [];
  const training = dpSgd({ model: line, rows: 100, batchSize: 1, epochs: 1, noiseMultiplier: 4 });
  await runWithoutBudget(training, { x: [[1], [2], [3]], y: [0, 1, 1] }, { onProgress: (each) => seen.push(each) });
  expect(seen.map(({ done }) => done)).toEqual(repeat(100, (step) => step + 1));
  expect(seen.at(-1)).toEqual({ done: 100, total: 100, secondsLeft: 0 });
  const endless = dpSgd({ model: line, rows: 40, epochs: 1e9, noiseMultiplier: 1, maxHours: 1e3 });
  await expect(runWithoutBudget(endless, small, { signal: AbortSignal.timeout(5) })).rejects.toThrow(/timeout/);
});

test("a network learns a ring on two workers", async () => {
  const x = repeat(2000, () => [normalVariate(random), normalVariate(random)]);
  const y = x.map((row) => Number(Math.hypot(...row) > 1.2));
  const layers = [{ type: "dense", units: 16 }, { type: "relu" }, { type: "dense", units: 2 }];
  const training = dpSgd({
    model: optim.network({ inputs: 2, layers }),
    rows: 2000,
    noiseMultiplier: 1,
    epochs: 30,
    workers: 2,
  });
  const { value } = await runSeededForTests(training, { x, y }, 1);
  expect(value.predictAll(x).filter((label, row) => label === y[row]).length).toBeGreaterThan(1800);
});

test("the sensitivity holds for a convolutional network under a preconditioner", async () => {
  const [, model, makeData] = MODELS.at(-1);
  const { data } = setUp(model, makeData, 30);
  const pairs = [1, 1e6, NaN].map((size) => [
    data,
    { x: [...data.x, data.x[0].map((cell) => size * cell)], y: [...data.y, 1] },
  ]);
  const training = optim.dp2Rmsprop({ model, rows: 30, epochs: 2, clip: 0.01, noiseMultiplier: 2 });
  const { finding, worstShare } = await sensitivitySearch(training, { pairs });
  expect(finding).toBeUndefined();
  expect(worstShare).toBeGreaterThan(0.99);
});
