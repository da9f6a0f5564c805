import { runSeededForTests } from "@hushstat/core";
import { tableOf, totalsOf, Workspace } from "@hushstat/data/internal";
import { trialContext } from "@hushstat/mechanisms/internal";
import { linearRegression, logisticRegression, parseModel, plugin, poissonRegression } from "@hushstat/regression";
import { expectRelative, rateTolerance, repeat } from "#support";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runPlan } from "../../query/src/index.js";
import { drawStudy, ordinaryFit, STUDIES, TASKS } from "../reproduce/support/studies.js";
import { ratesOf } from "../reproduce/support/study-rates.js";

test.each(Object.entries(STUDIES))("with slight noise, %s gets the ordinary fit and errors", async (_, study) => {
  const { people, data } = drawStudy(study, 1500, 1);
  const { estimates, errors } = ordinaryFit(study, people);
  const { value, covers, warnings } = await runSeededForTests(
    TASKS[study.family]({ ...study.options, rho: 1e12 }),
    data,
    1,
  );
  expect([covers, warnings]).toEqual(["noise and sampling", undefined]);
  value.coefficients.forEach(({ estimate, standardError }, at) => {
    expect(Math.abs(estimate - estimates[at])).toBeLessThan(errors[at] / 100);
    expectRelative(standardError, errors[at], 0.01);
  });
  expect(parseModel(JSON.stringify(value)).summary()).toBe(value.summary());
});

test.each(["costs with an omitted interaction", "overdispersed counts with an offset"])(
  "intervals cover the ordinary fit of %s",
  async (name) => {
    const { coverage, size } = await ratesOf(STUDIES[name], { people: 1000, runs: 80, epsilon: 6, population: 30_000 });
    expect(Math.max(1 - coverage, size)).toBeLessThan(0.05 + rateTolerance(0.05, 80));
  },
);

test("a plain logistic fit stays within 20 scans, though its classes are separated and its columns collinear", () => {
  const ramp = repeat(3000, (row) => row / 3000);
  const features = repeat(2, (at) => ({ name: `x${at}`, type: "numeric", bounds: [0, 1] }));
  const target = { name: "y", type: "categorical", levels: [0, 1] };
  const table = tableOf(3000, [
    [features[0], ramp],
    [features[1], ramp],
    [target, ramp.map(Math.round)],
  ]);
  const [x, [y]] = [features, [target]].map((specs) => specs.map(({ type, ...column }) => column));
  const { task } = logisticRegression({ features: x, target: y, rho: 1e6 }).fromTotals;
  const [context, workspace] = [trialContext(), new Workspace(table)];
  const rounds = task.start({ x: features, y: [target], group: [], rows: { type: "scan" } }, context);
  let scans = 0;
  for (
    let next = rounds.next();
    !next.done;
    next = rounds.next(totalsOf(workspace, next.value.aggregations, context.random))
  )
    scans += next.value.aggregations.length;
  workspace.free();
  expect(scans).toBeGreaterThan(15);
  expect(scans).toBeLessThanOrEqual(20);
});

const rows = repeat(2000, (row) => ({
  age: 20 + (row % 61),
  arm: row % 7 === 0 ? "b" : "a",
  ill: +(row % 3 === 0),
  none: 0,
}));
const columns = {
  age: { bounds: [0, 100] },
  arm: { levels: ["a", "b"] },
  ill: { levels: [0, 1] },
  none: { levels: [0, 1] },
};
const run = async (analysis) =>
  (
    await runPlan(
      { columns, budget: { epsilon: 1e6, delta: 1e-6 }, analyses: [analysis] },
      { plugins: [plugin], data: rows },
    )
  ).results[0];

test("a plan reads the columns of a formula, and the model predicts from the raw ones", async () => {
  const { value } = await run({ method: "logistic-regression", formula: "ill ~ I(age^2) + arm", weights: "age" });
  const [intercept, square, arm] = value.coefficients;
  expect([square.name, arm.name, value.ratioName]).toEqual(["I(age^2)", "arm=b", "odds ratio"]);
  expect([arm.ratio, ...arm.ratioInterval]).toEqual([arm.estimate, ...arm.interval].map(Math.exp));
  expectRelative(arm.pValue, value.test({ "arm=b": 0 }).pValue, 1e-6);
  const odds = Math.exp(intercept.estimate + 900 * square.estimate + arm.estimate);
  expectRelative(value.predict({ age: 30, arm: "b" }), odds / (1 + odds), 1e-9);
  expect(value.predict({ age: null, arm: "b" })).toBeNaN();
});

test.each([
  [{ method: "linear-regression", formula: "ill ~ agee" }, /formula: unknown column "agee". Did you mean "age"/],
  [{ method: "linear-regression", formula: "ill ~ age", x: "arm" }, /x: cannot go with a formula/],
  [{ method: "linear-regression", formula: "Surv(age, ill) ~ arm" }, /Use cox-regression/],
  [{ method: "linear-regression", x: "age", y: "ill", weights: "arm" }, /weights: "arm" is categorical/],
  [{ method: "logistic-regression", formula: "age ~ arm" }, /age: must be binary/],
  [{ method: "glm" }, /Did you mean "linear-regression" or "logistic-regression" or "poisson-regression"/],
])("a plan's mistake is refused (%#)", (analysis, message) => expect(run(analysis)).rejects.toThrow(message));

const declared = {
  features: [
    { name: "age", bounds: [0, 100] },
    { name: "arm", levels: ["a", "b"] },
  ],
  target: { levels: [0, 1] },
};
const fitOf = (task, options, y) =>
  runSeededForTests(task({ ...declared, ...options }), { x: rows, y: rows.map(y) }, 1);

test.each([
  ["an empty subgroup", () => null, 2],
  ["no events", () => 0, 2],
  ["a level without events", ({ arm, ill }) => (arm === "b" ? 0 : ill), 2],
  ["a number that separates", ({ age }) => +(age > 50), 1, [logisticRegression]],
])("%s gives a wide interval and a warning", async (_, y, place, tasks = [logisticRegression, poissonRegression]) => {
  for (const task of tasks) {
    for (const epsilon of [1, 100, 1e6]) {
      const { value, warnings } = await fitOf(task, { epsilon, delta: 1e-6 }, y);
      const label = `${task.id} at ${epsilon}`;
      expect(warnings?.length, label).toBeGreaterThan(0);
      expect(value.coefficients[place].standardError * (place === 1 ? 18 : 1), label).toBeGreaterThan(1);
      expect(parseModel(JSON.stringify(value)).coefficients).toEqual(value.coefficients);
    }
  }
});

test.each([linearRegression, logisticRegression, poissonRegression])(
  "a pure fit on no rows warns (%#)",
  async (task) => {
    expect((await fitOf(task, { epsilon: 1 }, () => null)).warnings[0]).toMatch(/too few/);
    expect((await fitOf(task, { epsilon: 10 }, ({ ill }) => ill)).warnings).toBeUndefined();
  },
);

test("a stored model with a formula opens whole, and is refused once that has changed", () => {
  const text = readFileSync(new URL("fixtures/linear-formula-v1.json", import.meta.url), "utf8");
  const [model, stored] = [parseModel(text), JSON.parse(text)];
  const [intercept, age, arm] = stored.coefficients.map(({ estimate }) => estimate);
  expectRelative(model.predict({ age: 30, arm: "b" }), 31 * Math.exp(intercept + age * Math.sqrt(30) + arm), 1e-9);
  expect(JSON.parse(JSON.stringify(model))).toEqual(stored);
  expect(() => parseModel({ ...stored, formula: "y ~ age + arm" })).toThrow(/damaged/);
});

test("no mix of budget, size and options overdraws the allowance", async () => {
  const { options } = STUDIES["a weighted sample"];
  for (const people of [1, 400]) {
    const { data } = drawStudy(STUDIES["a weighted sample"], people, 1);
    for (const task of [linearRegression, poissonRegression]) {
      for (const budget of [{ epsilon: 6 }, { epsilon: 3, delta: 1e-6, intervals: false }, { rho: 500 }]) {
        const { value } = await runSeededForTests(task({ ...options, ...budget }), data, 1);
        expect(value.coefficients.every(({ estimate }) => Number.isFinite(estimate))).toBe(true);
      }
    }
  }
});
