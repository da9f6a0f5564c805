import { runSeededForTests } from "@hushstat/core";
import { boostedTrees, evaluate, kMeans } from "@hushstat/learning";
import { linearRegression, logisticRegression } from "@hushstat/regression";
import { average, expectRelative } from "#support";
import { expect, test } from "vitest";
import { APPLICANT, applicants, categorical, DEFAULTS, fit, GRADE, LOSS, numeric } from "./made-up.js";

const [rows, few] = [applicants(10_000), applicants(1500, 2)];
const [CHANCE, EXACT] = [numeric("chance", [0, 1]), { epsilon: 1e7 }];

function exactAuc(given, scoreOf) {
  const sorted = given.map((row) => [scoreOf(row), row.defaults === "yes"]).sort(([one], [other]) => one - other);
  let [firsts, wins] = [0, 0];
  for (const [, isSecond] of sorted) [firsts, wins] = isSecond ? [firsts, wins + firsts] : [firsts + 1, wins];
  return wins / firsts / (given.length - firsts);
}

const accuracyOf = (given, predict, truth = "defaults") =>
  average(given.map((row) => Number(predict(row) === row[truth])));
const rmseOf = (given, predict) => Math.sqrt(average(given.map((row) => (predict(row) - row.loss) ** 2)));
const byChance = (chance) => (chance >= 0.5 ? "yes" : "no");

function expectWithin(value, [low, high], widest) {
  expect(value).toBeGreaterThanOrEqual(low);
  expect(value).toBeLessThanOrEqual(high);
  expect(high - low).toBeLessThan(widest);
}

test.each([0, 1e-6])("judges a probability, with delta %d", async (delta) => {
  const options = { x: [CHANCE], y: [DEFAULTS], epsilon: 1, delta, confidence: 0.999 };
  const { value, covers, warnings } = await fit(evaluate, rows, options);
  expectWithin(
    exactAuc(rows, ({ chance }) => chance),
    value.aucInterval,
    0.1,
  );
  expectWithin(
    accuracyOf(rows, ({ chance }) => byChance(chance)),
    value.accuracyInterval,
    0.05,
  );
  expectWithin(average(rows.map((row) => (row.chance - (row.defaults === "yes")) ** 2)), value.brierInterval, 0.04);
  expect(value.calibration.length).toBeGreaterThan(5);
  for (const { predicted, interval } of value.calibration) expectWithin(predicted, interval, 0.35);
  expect([covers, warnings]).toEqual(["noise and sampling", undefined]);
});

test("with little noise the figures are the ordinary ones, and rows with a blank are left out", async () => {
  const given = [...few, { chance: null, defaults: "yes" }, { chance: 0.2, defaults: "maybe" }];
  const { value } = await fit(evaluate, given, { x: [CHANCE], y: [DEFAULTS], threshold: 0.3, ...EXACT });
  expect(value.count).toBe(few.length);
  expect(value.auc).toBeCloseTo(
    exactAuc(few, ({ chance }) => chance),
    3,
  );
  for (const { truth, predicted, count } of value.confusion)
    expect(count).toBe(
      few.filter((row) => row.defaults === truth && row.chance >= 0.3 === (predicted === "yes")).length,
    );
  expect([value.roc[0], value.roc.at(-1)].map(Object.values)).toEqual([
    [0, 0],
    [1, 1],
  ]);
});

test("ranks a skewed score under loose bounds, and says where it cut it", async () => {
  const { value, warnings } = await fit(evaluate, rows, {
    x: [numeric("income", [0, 1e8])],
    y: [DEFAULTS],
    epsilon: 2,
  });
  expect(value.auc).toBeCloseTo(
    exactAuc(rows, ({ income }) => income),
    1,
  );
  expect(value.calibration).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining("cutting it at 50000000")]);
});

test("tied scores count as half, and a score at the threshold predicts the second class", async () => {
  const given = [..."0000011111"].map((score, row) => ({
    chance: 0.3 + 0.4 * score,
    defaults: [0, 6, 7, 8, 9].includes(row) ? "yes" : "no",
  }));
  const { value } = await fit(evaluate, given, { x: [CHANCE], y: [DEFAULTS], threshold: 0.7, ...EXACT });
  expect([value.auc, value.accuracy]).toEqual([expect.closeTo(0.8, 4), expect.closeTo(0.8, 4)]);
});

test("judges predicted levels by their names, not their order", async () => {
  const given = few.map((row, at) => ({ ...row, guess: at % 4 ? row.grade : "high" }));
  const x = [categorical("guess", ["high", "low", "middle"])];
  const { value } = await fit(evaluate, given, { x, y: [GRADE], ...EXACT });
  expect(value.accuracy).toBeCloseTo(
    accuracyOf(given, ({ guess }) => guess, "grade"),
    6,
  );
  expect(value.confusion).toContainEqual({ truth: "high", predicted: "low", count: 0 });
});

test.each([0, 1e-6])("judges a skewed number under loose bounds, with delta %d", async (delta) => {
  const options = { x: [numeric("expected", [0, 1e7])], y: [LOSS], epsilon: 1, delta, confidence: 0.999 };
  const [{ value }, rmse] = [await fit(evaluate, rows, options), rmseOf(rows, ({ expected }) => expected)];
  expectWithin(rmse, value.rmseInterval, 0.6 * rmse);
  expectRelative(value.rmse, rmse, 0.1);
  expectRelative(value.mae, average(rows.map(({ expected, loss }) => Math.abs(expected - loss))), 0.05);
  const mean = average(rows.map(({ loss }) => loss));
  expectWithin(1 - (rmse / rmseOf(rows, () => mean)) ** 2, value.r2Interval, Infinity);
});

test.each([DEFAULTS, GRADE, LOSS])("stored trees for $name are judged by just what they predict", async (truth) => {
  const x = APPLICANT.map((column) => (column.name === "job" ? { ...column, missing: "c" } : column));
  const { value: model } = await fit(boostedTrees, few, { x, y: [truth], epsilon: 1e3, rounds: 8 });
  const given = few.map((row, at) => (at % 5 ? row : { ...row, job: null, region: "mars", age: Infinity }));
  const { value } = await fit(evaluate, given, { x: APPLICANT, y: [truth], model: JSON.stringify(model), ...EXACT });
  if (truth === LOSS) expectRelative(value.rmse, rmseOf(given, model.predict), 1e-3);
  else expect(value.accuracy).toBeCloseTo(accuracyOf(given, model.predict, truth.name), 6);
});

test("the regression tasks' models are judged by just what they predict", async () => {
  const x = APPLICANT.filter(({ name }) => ["age", "tenure", "region"].includes(name));
  const features = x.map(({ type, ...column }) => column);
  const fitted = async (method, { type, ...target }) =>
    (
      await runSeededForTests(
        method({ features, target, epsilon: 1e3 }),
        { x: few, y: few.map((row) => row[target.name]) },
        0,
      )
    ).value;
  const [linear, logistic] = [await fitted(linearRegression, LOSS), await fitted(logisticRegression, DEFAULTS)];
  const judged = async (model, truth) => (await fit(evaluate, few, { x, y: [truth], model, ...EXACT })).value;
  expectRelative((await judged(linear, LOSS)).rmse, rmseOf(few, linear.predict), 1e-3);
  const { brier } = await judged(JSON.parse(JSON.stringify(logistic)), DEFAULTS);
  expect(brier).toBeCloseTo(average(few.map((row) => (logistic.predict(row) - (row.defaults === "yes")) ** 2)), 5);
});

test("a model with a formula is judged alike as an object and as stored", async () => {
  const x = APPLICANT.filter(({ name }) => ["age", "income", "owner"].includes(name));
  const [target, ...features] = [LOSS, ...x].map(({ type, ...column }) => column);
  const estimator = linearRegression({
    features,
    target,
    formula: "loss ~ age * owner + log(income + 1)",
    epsilon: 1e3,
  });
  const { value: fitted } = await runSeededForTests(estimator, { x: few, y: few.map(({ loss }) => loss) }, 0);
  for (const model of [fitted, JSON.stringify(fitted)]) {
    const { value } = await fit(evaluate, few, { x, y: [LOSS], model, ...EXACT });
    expectRelative(value.rmse, rmseOf(few, fitted.predict), 1e-3);
  }
});

test("says so where a class is too rare, or the rows too few", async () => {
  const rare = rows.filter(({ defaults }, at) => defaults === "no" || at < 20);
  const { value, warnings } = await fit(evaluate, rare, { x: [CHANCE], y: [DEFAULTS], epsilon: 1 });
  expect([value.aucInterval, warnings]).toEqual([[0, 1], [expect.stringMatching(/^The AUC is too uncertain/)]]);
  const faint = await fit(evaluate, few.slice(0, 30), { x: [numeric("expected", [0, 1e7])], y: [LOSS], epsilon: 1 });
  expect(faint.warnings[0]).toMatch(/^The error is too uncertain/);
});

test("refuses what it cannot judge, naming the fix", async () => {
  const { value: clusters } = await fit(kMeans, few, { x: [CHANCE], k: 1, epsilon: 1 });
  const { value: model } = await fit(boostedTrees, few, { x: [CHANCE], y: [DEFAULTS], epsilon: 1, rounds: 1 });
  for (const [options, message] of [
    [{ y: [DEFAULTS] }, /x: must name one column of scores/],
    [{ x: [CHANCE], y: [GRADE] }, /y: has 3 levels/],
    [{ x: [CHANCE], y: [LOSS], threshold: 0.5 }, /threshold: applies only/],
    [{ x: [CHANCE], y: [DEFAULTS], threshold: 50 }, /threshold: must lie within/],
    [{ x: [GRADE], y: [DEFAULTS] }, /x: can predict "low"/],
    [{ x: [CHANCE], y: [DEFAULTS], model: clusters }, /model: is from k-means/],
    [{ x: [CHANCE], y: [DEFAULTS], model: "model.json" }, /model: is not valid JSON/],
    [{ y: [DEFAULTS], model }, /x: lacks "chance"/],
    [{ x: [CHANCE, LOSS], y: [DEFAULTS], model }, /x: names "loss", which the model does not read/],
    [{ x: [categorical("chance", [0, 1])], y: [DEFAULTS], model }, /columns.chance: is categorical/],
  ])
    await expect(fit(evaluate, few, { epsilon: 1, ...options })).rejects.toThrow(message);
});
