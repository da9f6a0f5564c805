import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { cholesky, dot, invertLower, multiplyVector } from "@hushstat/numeric";
import { gdpGofTest, gdpHomogeneityTest } from "@hushstat/testing";
import { average, expectAllClose, expectLaw, expectMean, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";
import { homogeneityStatistic, multinomial, pearson, projectedStatistic } from "../src/tables/chi-square.js";
import { fitNull } from "../src/tables/null-fit.js";
import { expectRate, releasesOf } from "./expectations.js";
import { categories, rejectionRate } from "./samples.js";

const shares = [0.4, 0.3, 0.15, 0.1, 0.05];
const levels = [0, 1, 2, 3, 4];
const drawCounts = multinomial(shares);

test("the statistics have the reference values, and empty cells add nothing", () => {
  expect(
    homogeneityStatistic([
      [10, 20, 30],
      [20, 20, 10],
    ]),
  ).toBeCloseTo(12.527778, 6);
  expect(
    homogeneityStatistic([
      [10, 20, 30, 0],
      [20, 20, 10, 0],
    ]),
  ).toBeCloseTo(12.527778, 6);
  expect(pearson([30, 10, 0], [0.5, 0.5, 0])).toBe(10);
});

test("the projected statistic is the quadratic form of the inverse covariance", () => {
  const table = [47.5, 22, 19, 12, 2];
  const gaps = table.map((count, cell) => count - 0.5 - 100 * shares[cell]);
  const covariance = shares.map((one, i) =>
    shares.map((other, j) => -100 * one * other + (i === j ? 100 * one + 7 : 0)),
  );
  const whitened = multiplyVector(invertLower(cholesky(covariance)), gaps);
  expect(projectedStatistic(table, shares, 100, 7)).toBeCloseTo(dot(whitened, whitened), 10);
});

test("simulated tables are multinomial, and skip cells of no share", () => {
  const random = insecureSeededRandom(1);
  expectLaw(
    repeat(5000, () => drawCounts(1, random).indexOf(1)),
    shares,
  );
  expect(Array.from(multinomial([0, 1, 0])(1e9, random))).toEqual([0, 1e9, 0]);
});

test.each([
  { mu: 0.2 },
  { epsilon: 0.3 },
  { mu: 0.2, reference: "chi-square" },
  { mu: 0.2, mechanism: "rank-deficient-james-stein" },
  { mu: 0.2, mechanism: "gdp-laplace-table", statistic: "pearson" },
  { epsilon: 1, delta: 1e-6, neighbours: "add-remove" },
])("goodness of fit holds its level and has power with %j", async (options) => {
  const estimator = gdpGofTest({ levels, expected: shares, replicates: 19, alpha: 0.2, ...options });
  await expectRate(estimator, 800, (random) => ({ counts: drawCounts(300, random) }), 0.2);
  expect(await rejectionRate(estimator, 20, (random) => categories(random, 600, [1, 1, 1, 1, 1]))).toBe(1);
});

test.each([
  [{ mu: 0.5 }, 8],
  [{ mu: 0.5, neighbours: "add-remove" }, 4],
  [{ epsilon: 0.5 }, 32],
  [{ mu: 1, mechanism: "gdp-laplace-table" }, 2 * 1.358905 ** 2],
])("the noise of %j has variance %f", async (options, variance) => {
  const estimator = gdpGofTest({ levels, replicates: 19, allowNegative: true, ...options });
  const [{ mechanism }] = await releasesOf(estimator, [0]);
  const random = insecureSeededRandom(1);
  expectMean(
    repeat(5000, () => average(mechanism.sample([0, 0], random).map((noise) => noise ** 2))),
    variance,
  );
});

test.each([{ publicGroups: true }, {}, { statistic: "pearson" }, { neighbours: "add-remove" }])(
  "homogeneity holds its level and has power with %j",
  async (options) => {
    const estimator = gdpHomogeneityTest({
      mu: 0.5,
      levels,
      groups: [0, 1, 2],
      replicates: 19,
      alpha: 0.2,
      ...options,
    });
    const alike = (random) => ({ counts: [200, 300, 500].map((rows) => drawCounts(rows, random)) });
    expect(Math.abs((await rejectionRate(estimator, 600, alike)) - 0.2)).toBeLessThan(rateTolerance(0.2, 600));
    const unlike = (random) => ({
      x: [...categories(random, 600, shares), ...categories(random, 300, shares.toReversed())],
      group: repeat(900, (row) => Math.floor(row / 300)),
    });
    expect(await rejectionRate(estimator, 10, unlike)).toBe(1);
  },
);

test("without noise the fitted statistic is Pearson's", () => {
  const table = [
    [10, 20, 30],
    [20, 20, 10],
  ];
  for (const known of [{}, { sizes: [60, 50] }]) {
    const fit = fitNull(table, 1e-12, known);
    expect([fit.statistic, fit.sizes()]).toEqual([expect.closeTo(12.527778, 6), [60, 50]]);
    expectAllClose(fit.shares(), [3 / 11, 4 / 11, 4 / 11], 1e-9);
  }
});

test("homogeneity keeps its level on a sparse table of uneven groups, where Pearson's statistic loses it", async () => {
  const drawSkewed = multinomial(repeat(10, (cell) => 0.25 ** cell));
  const alike = (random) => ({ counts: [20, 400].map((rows) => drawSkewed(rows, random)) });
  const options = { epsilon: 0.1, levels: repeat(10, (cell) => cell), groups: [0, 1], replicates: 19 };
  for (const publicGroups of [true, false]) {
    await expectRate(gdpHomogeneityTest({ ...options, publicGroups }), 600, alike, 0.05);
  }
  expect(await rejectionRate(gdpHomogeneityTest({ ...options, statistic: "pearson" }), 300, alike)).toBeGreaterThan(
    0.15,
  );
});

test("goodness of fit keeps its level when noise hides the number of rows", async () => {
  const cells = repeat(40, (cell) => cell);
  const estimator = gdpGofTest({ epsilon: 0.1, levels: cells, neighbours: "add-remove", replicates: 19 });
  const rate = await rejectionRate(estimator, 600, (random) => repeat(100, () => random.below(40)));
  expect(rate).toBeLessThan(0.05 + rateTolerance(0.05, 600));
});

test("numbers fall into bins, and an empty table has p-value 1", async () => {
  const estimator = gdpGofTest({ mu: 1, bounds: [0, 3], bins: 3, replicates: 19 });
  expect(Array.from((await releasesOf(estimator, [-5, 0.9, 3, NaN]))[0].value)).toEqual([2, 0, 1]);
  const filled = gdpGofTest({ mu: 1, bounds: [0, 3], bins: 3, replicates: 19, missing: 0 });
  expect((await runSeededForTests(filled, [], 1)).value).toEqual({ reject: false, pValue: 1 });
});

test("data of another shape is refused with the shapes that work", () => {
  const { check } = gdpGofTest({ mu: 1, levels });
  expect(() => check({ x: [1, 2] })).toThrow("must be a list of cells, or { counts");
  expect(() => check({ counts: [1, 2] })).toThrow("must be a list of 5 counts");
});

test("a row in no group is left out", async () => {
  const data = { x: ["a", "b", "b", "?"], group: ["north", "south", "?", null] };
  const countsOf = async (publicGroups) => {
    const options = { mu: 1, levels: ["a", "b"], groups: ["north", "south"], replicates: 19, publicGroups };
    return (await releasesOf(gdpHomogeneityTest(options), data)).flatMap(({ value }) => Array.from(value));
  };
  expect(await countsOf(false)).toEqual([1, 0, 0, 1]);
  expect(await countsOf(true)).toEqual([1, 0, 0, 1]);
});

test("a filter on totals is taken under either relation", () => {
  const [x, group] = ["x", "group"].map((name) => [{ name, type: "text" }]);
  for (const [method, own] of [
    [gdpGofTest, {}],
    [gdpHomogeneityTest, { groups: [0, 1] }],
  ]) {
    const queryUnder = (neighbours) =>
      method({ mu: 1, levels, neighbours, ...own }).fromTotals.query({ x, y: [], group, filtered: true });
    expect(queryUnder("replace-one").aggregations).toHaveLength(1);
    expect(queryUnder("add-remove").aggregations).toHaveLength(1);
  }
});

test.each([
  [{ replicates: 10 }, "replicates: 10 can never reject at level 0.05. Use at least 19."],
  [{ missing: 9 }, "one of the levels"],
  [{ expected: [1, 2] }, "2 entries for 5 categories"],
  [{ mechanism: "rank-deficient-gaussian", neighbours: "add-remove" }, "needs a public number of rows"],
  [{ statistic: "projected", allowNegative: false }, "Use pearson"],
  [{ mechanism: "gdp-laplace", reference: "chi-square" }, "Use bootstrap"],
])("%j is refused", (options, message) => {
  expect(() => gdpGofTest({ mu: 1, levels, ...options })).toThrow(message);
});
