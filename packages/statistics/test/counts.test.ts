import { openBudget, runWithoutBudget } from "@hushstat/accounting";
import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { normalVariate } from "@hushstat/numeric";
import * as statistics from "@hushstat/statistics";
import { average, expectMean, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import { risksOf, unchanged } from "../src/counts/risk.js";
import { sampledInfluence } from "../src/random-dp/sensitivity.js";

const { bayesOptimalCount, minimaxCount, randomDpHistogram, randomDpProportion, randomDpSensitivity } = statistics;
const bits = (ones, rows) => repeat(rows, (row) => row < ones);
const weak = { epsilon: 1, gamma: 0.1, acceptRandomDp: true };

test.each([
  [minimaxCount, 1, 1, 0.268941],
  [minimaxCount, 10, 0.5, 1.478986],
  [minimaxCount, 70, 0.5, 1.91264],
  [bayesOptimalCount, 10, 0.5, 1.417356],
])("the absolute risk is the known optimum: %#", (method, rows, epsilon, risk) => {
  expect(Math.abs(method({ epsilon }).risk(rows) - risk)).toBeLessThan(1e-5);
});

test.each([0, 5, 9])("minimax releases of %d out of 10 have the stated risk", async (ones) => {
  const releases = await seededRuns(minimaxCount({ epsilon: 0.5 }), bits(ones, 10), 8000);
  expectMean(
    releases.map(({ value }) => Math.abs(value - ones)),
    1.478986,
  );
});

const clampedRisk = (problem) => Math.max(...risksOf({ loss: "absolute", ...problem }, unchanged));

test("clamping alone has the known risk", () =>
  expect(clampedRisk({ rows: 10, epsilon: 0.5 })).toBeCloseTo(1.761511, 5));

test("a minimax count is never worse than clamping, even where the solver errs", () => {
  const problem = { epsilon: 59 / 120, loss: "zero-one" };
  expect(minimaxCount(problem).risk(120)).toBeLessThanOrEqual(clampedRisk({ ...problem, rows: 120 }) * (1 + 1e-6));
});

test("on more rows than the programme can take, a minimax count still gains a fifth on clamping", () => {
  const problem = { epsilon: 0.005, loss: "absolute" };
  expect(minimaxCount(problem).risk(400) / clampedRisk({ ...problem, rows: 400 })).toBeCloseTo(0.812, 2);
});

test("a large minimax count is only clamped, and says so", async () => {
  const release = await runSeededForTests(minimaxCount({ epsilon: 1 }), bits(300, 1000), 1);
  expect(release).toMatchObject({ method: "discrete-laplace", value: expect.closeTo(300, -2) });
});

test.each(["absolute", "squared", "zero-one"])("under %s loss a sure prior wins over the data", async (loss) => {
  const estimator = bayesOptimalCount({ epsilon: 1000, loss, prior: [0, 0, 0, 1] });
  expect((await runSeededForTests(estimator, bits(0, 3), 1)).value).toBe(3);
  expect(() => estimator.check(bits(0, 4))).toThrow(/prior: has 4 weights. Give 5/);
});

test("random DP needs the opt-in, has its own guarantee, and enters no budget", async () => {
  expect(() => randomDpProportion({ epsilon: 1, gamma: 0.1 })).toThrow(/acceptRandomDp: must be true/);
  const estimator = randomDpProportion(weak);
  expect((await runWithoutBudget(estimator, [1])).guarantee).toMatchObject({ type: "random-dp", gamma: 0.1 });
  await expect(openBudget({ epsilon: 9 }).run(estimator, [1])).rejects.toThrow(/not differentially private/);
});

test("a proportion of 100 at gamma 0.1 is exact up to 4, and has noise of scale 1 / n above", async () => {
  const errors = async (ones, runs) =>
    (await seededRuns(randomDpProportion(weak), bits(ones, 100), runs)).map(({ value }) =>
      Math.abs(value - ones / 100),
    );
  expect(await errors(4, 5)).toEqual([0, 0, 0, 0, 0]);
  expect(await errors(5, 5)).not.toContain(0);
  expectMean(await errors(50, 3000), 0.01);
});

test.each([
  ["zeros", 120, [true, false, false]],
  ["small", 120, [true, true, false]],
  ["small", 119, [true, false, false]],
  ["zeros", 59, [false, false, false]],
])("the rule %s on %d rows leaves these cells exact: %j", async (rule, rows, expected) => {
  const estimator = randomDpHistogram({ ...weak, levels: ["a", "b", "c"], rule });
  const releases = await seededRuns(estimator, ["b", ...new Array(rows - 1).fill("c")], 40);
  const isExact = (count, cell) => releases.every(({ value }) => value[cell].share === count / rows);
  expect([0, 1, rows - 1].map(isExact)).toEqual(expected);
});

test("on 600 sorted normal values the sampled sensitivity averages 3.44, and fails 4.3% of the time", () => {
  const random = insecureSeededRandom(1);
  const gap = (first, second) => Math.abs(first - second);
  const trials = repeat(3000, (seed) => {
    const values = new Float64Array(600).map(() => normalVariate(random)).sort();
    const [row, other] = [random.below(600), normalVariate(random)];
    const [size, after] = [values, values.with(row, other)].map((each) =>
      sampledInfluence(each, gap, 0.05, insecureSeededRandom(seed)),
    );
    return { size, fails: Number(size !== after || gap(values[row], other) > size) };
  });
  expect(Math.abs(average(trials.map(({ size }) => size)) - 3.44)).toBeLessThan(0.03);
  expectMean(
    trials.map(({ fails }) => fails),
    0.043,
  );
});

test("the sampled sensitivity scales the noise, and too few rows are refused", async () => {
  const estimator = randomDpSensitivity(weak);
  const releases = await seededRuns(
    estimator,
    repeat(200, (row) => 8 * (row % 2)),
    2000,
  );
  expectMean(
    releases.map(({ value }) => Math.abs(value - 4)),
    8 / 200,
  );
  expect(() => estimator.check(new Array(59))).toThrow(/needs at least 60 rows/);
});
