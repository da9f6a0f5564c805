import { openBudget } from "@hushstat/accounting";
import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { count, histogram, mean, quantile, sum, variance } from "@hushstat/statistics";
import { average, expectMean, rateTolerance, repeat, seededRuns } from "#support";
import { describe, expect, test } from "vitest";

const bounds = [0, 100];
const exact = async (estimator, data) => (await runWithoutNoiseForTests(estimator, data)).value;
const ages = repeat(1001, (index) => (index / 100) ** 2);
const truths = [
  [count, {}, 1001],
  [sum, { bounds }, average(ages) * 1001],
  [mean, { bounds }, average(ages)],
  [mean, { bounds, missing: 0 }, (average(ages) * 1001) / 1003],
  [variance, { bounds }, average(ages.map((age) => (age - average(ages)) ** 2))],
  [quantile, { bounds, q: 0.3 }, 9],
].map(([method, options, truth]) => ({ id: method.id, method, options, truth }));

describe.each(["replace-one", "add-remove"])("under %s", (neighbours) => {
  test.each(truths)(
    "$id $options is right without noise, and its interval covers",
    async ({ method, options, truth }) => {
      const [estimator, data] = [method({ ...options, neighbours, epsilon: 1 }), [null, ...ages, NaN]];
      expect(await exact(estimator, data)).toBeCloseTo(truth, 3);
      const releases = await seededRuns(estimator, data, 1000);
      const covered = releases.map(({ interval }) => Number(interval[0] <= truth && truth <= interval[1]));
      expect(average(covered)).toBeGreaterThan(0.95 - rateTolerance(0.95, 1000));
      // An interval of the whole range would cover too.
      expect(average(releases.map(({ interval }) => interval[1] - interval[0]))).toBeLessThan(2.5 * truth);
    },
  );

  test.each(truths)(
    "$id $options gives an outlier and its clamped value the same release",
    async ({ method, options }) => {
      const run = (data) => runSeededForTests(method({ ...options, neighbours, epsilon: 1 }), data, 7);
      expect(await run([3, 1e308, -Infinity, 0.1])).toEqual(await run([0.1, 0, 100, 3]));
    },
  );
});

test.each([
  [{ neighbours: "add-remove", bounds: [-30, 10] }, 30],
  [{ bounds: [100, 101] }, 101],
  [{ bounds: [100, 101], missing: 100 }, 1],
])("a sum with %o has noise of scale %d", async (options, scale) => {
  const estimator = sum({ ...options, epsilon: 1 });
  const truth = await exact(estimator, [100]);
  expectMean(
    (await seededRuns(estimator, [100], 5000)).map(({ value }) => Math.abs(value - truth)),
    scale,
  );
});

test("sums near 2^53 move no more than their sensitivity before the noise", async () => {
  const [low, high] = [2 ** 53, 2 ** 53 + 2];
  const handed = [];
  const context = { release: (_mechanism, value) => (handed.push(value[0]), value), random: insecureSeededRandom(1) };
  for (const data of [
    [low, high, high],
    [high, high, high],
  ])
    sum({ bounds: [low, high], missing: low, epsilon: 1 }).estimate(data, context);
  expect(handed[1] - handed[0]).toBe(2);
});

test("the median of 3,100 zeros and a one is zero", async () => {
  const releases = await seededRuns(quantile({ bounds: [-5, 5], epsilon: 1 }), [...new Array(3100).fill(0), 1], 20);
  expect(releases.map(({ value, interval }) => [value, ...interval])).toEqual(repeat(20, () => [0, 0, 0]));
});

test("the interval of an extreme quantile falls back on the bound", async () => {
  const releases = await seededRuns(
    quantile({ bounds, q: 0.99, epsilon: 1 }),
    ages.map((age) => age / 2),
    50,
  );
  expect(releases.every(({ interval }) => interval[1] >= 49)).toBe(true);
});

test("a histogram keeps its declared keys and order whatever the rows hold", async () => {
  const cells = await exact(histogram({ levels: ["b", "a", 1], epsilon: 1 }), ["a", "new", "1", 1, null, "a"]);
  expect(cells.map(({ key, count }) => [key, count])).toEqual([
    ["b", 0],
    ["a", 2],
    [1, 2],
  ]);
  const bins = await exact(histogram({ bounds: [0, 0.4], bins: 4, epsilon: 1 }), [-1, 0.3, 0.4, 9, NaN, 0.1]);
  expect(bins.map(({ key, count }) => `${key} ${count}`)).toEqual([
    "[0, 0.1) 1",
    "[0.1, 0.2) 1",
    "[0.2, 0.3) 0",
    "[0.3, 0.4] 3",
  ]);
});

test("replacing a row costs a histogram twice the noise of adding one", async () => {
  for (const [neighbours, scale] of [
    ["replace-one", 2],
    ["add-remove", 1],
  ]) {
    const releases = await seededRuns(
      histogram({ levels: ["a"], neighbours, allowNegative: true, epsilon: 1 }),
      [],
      5000,
    );
    expectMean(
      releases.map(({ value }) => Math.abs(value[0].count)),
      1 / Math.sinh(1 / scale),
    );
  }
});

test("a release holds only its documented fields, and an accessor that throws gives a blank", async () => {
  const estimator = mean({ bounds, epsilon: 1e6, accessor: (row) => row.age });
  expect(await openBudget({ epsilon: 1e6 }).run(estimator, [{ age: 30 }, null, { age: 50 }])).toEqual({
    value: expect.closeTo(40, 1),
    interval: [expect.closeTo(40, 1), expect.closeTo(40, 1)],
    covers: "noise",
    guarantee: {
      type: "dp",
      epsilon: 1e6,
      delta: 0,
      neighbours: "replace-one",
      trust: "central",
      notes: ["blanks are skipped"],
    },
  });
});

test("missing bounds and data that is no list are refused before any charge", async () => {
  const budget = openBudget({ epsilon: 1 });
  expect(() => mean({ epsilon: 1 })).toThrow(/bounds: is required/);
  await expect(budget.run(mean({ bounds, epsilon: 1 }), "1,2,3")).rejects.toThrow(/data: must be an array/);
  expect(budget.spent.epsilon).toBe(0);
});

test.each([
  [[-10, 10], 200, 0.3, "[0.3, 0.4)"],
  [[-0.1, 0.2], 3, 0, "[0, 0.1)"],
  [[-1, 1], 1000, 0.006, "[0.006, 0.008)"],
  [[-9.9, 9.9], 198, -0.1, "[-0.1, 0)"],
])("bins across zero have round edges: %j in %d", async (range, bins, value, key) => {
  const cells = await exact(histogram({ bounds: range, bins, epsilon: 1 }), [value]);
  expect(cells.find((cell) => cell.count === 1).key).toBe(key);
});

test.each(["replace-one", "add-remove"])(
  "under %s a weighted mean is right, and its interval covers",
  async (neighbours) => {
    const data = {
      x: [...repeat(600, (row) => [10, 70][row % 2]), 5, null],
      y: [...repeat(600, (row) => [1, 9][row % 2]), null, 2],
    };
    const estimator = mean({ bounds, weightBounds: [0.5, 3], neighbours, epsilon: 1 });
    expect(await exact(estimator, data)).toBeCloseTo((10 + 3 * 70) / 4, 4);
    const releases = await seededRuns(estimator, data, 500);
    const covered = average(releases.map(({ interval: [low, high] }) => Number(low <= 55 && 55 <= high)));
    expect(Math.abs(covered - 0.95)).toBeLessThan(rateTolerance(0.95, 500));
    expect(() => mean({ bounds, weightBounds: [0, 3], sampling: true, epsilon: 1 })).toThrow(/Use describe/);
  },
);
