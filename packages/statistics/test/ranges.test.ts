// Bounds that are found, and ranges that are narrowed.
import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { onSource, tableSource } from "@hushstat/mechanisms";
import { normalVariate } from "@hushstat/numeric";
import { bounds, groupBy, mean, sum, variance } from "@hushstat/statistics";
import { average, rateTolerance, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";

const random = insecureSeededRandom(11);
const exact = async (estimator, data) => (await runWithoutNoiseForTests(estimator, data)).value;
const shareOf = (list, holds) => average(list.map((each) => Number(holds(each))));
const heights = Float64Array.from(repeat(4000, () => 170 + 5 * normalVariate(random)));

test.each([
  [repeat(2000, (row) => 18 + (row % 70)), [17, 88]],
  [repeat(2000, (row) => [-3, 0.2][row % 2]), [-5, 0.4]],
  [repeat(2000, (row) => [0, 64][row % 2]), [0, 110]],
  [repeat(2000, (row) => [-1e-3, 0][row % 2]), [-2e-3, 0]],
  [repeat(150, (row) => 18 + (row % 70)), [16, 128]],
  [new Array(2000).fill(0), [0, 1]],
])("bounds hold the bulk closely, keep its sign, and ignore a few outliers: %#", async (values, widest) => {
  const outliers = [1e12, -1e9, NaN, Infinity];
  const releases = await seededRuns(bounds({ epsilon: 1 }), [...values, ...outliers], 9);
  const [low, high] = [0, 1].map((end) => releases.map(({ value }) => value[end]).sort((one, other) => one - other)[4]);
  const [least, most, spare] = [Math.min(...values), Math.max(...values), (widest[1] - widest[0]) / 3];
  expect([low <= least, high >= most, least >= 0 === low >= 0]).toEqual([true, true, true]);
  expect([low >= widest[0] - spare, high <= widest[1] + spare]).toEqual([true, true]);
});

test("too few rows give no bounds, and say so", async () => {
  const { value, warnings } = await runWithoutNoiseForTests(bounds({ epsilon: 1 }), [1, 2, 3]);
  expect([value, warnings]).toEqual([null, [expect.stringMatching(/Too few rows/)]]);
});

test("bounds are not tied to powers of two", async () => {
  const releases = await seededRuns(
    bounds({ epsilon: 0.5 }),
    repeat(4000, (row) => 1960 + (row % 40)),
    40,
  );
  expect(
    shareOf(releases, ({ value: [low, high] }) => low > 1930 && low <= 1960 && high >= 1999 && high < 2030),
  ).toBeGreaterThan(0.75);
});

test("a thin tail beyond a mass of zeros is taken in, or else reported", async () => {
  const claims = Float64Array.from(repeat(4000, (row) => (row < 60 ? 500 + 30 * row : 0)));
  const releases = await seededRuns(bounds({ epsilon: 0.5 }), claims, 100);
  expect(shareOf(releases, ({ value }) => value[1] >= 2000)).toBeGreaterThan(0.6);
  expect(
    shareOf(releases, ({ value, warnings }) => value[1] >= 1500 || /rows lie outside/.test(warnings)),
  ).toBeGreaterThan(0.88);
});

test("a source that answers only once gets bounds from one visit", async () => {
  const column = { name: "x", type: "numeric" };
  const { totals } = tableSource({
    rowCount: heights.length,
    columns: new Map([["x", { domain: column, cells: heights }]]),
  });
  let visits = 0;
  const plain = { totals: (...given) => (visits++, totals(...given)) };
  expect([await exact(onSource(bounds({ epsilon: 1 }), { x: [column] }), plain), visits]).toEqual([[128, 256], 1]);
});

const truthsOf = (values) => {
  const centre = average(Array.from(values));
  return {
    sum: centre * values.length,
    mean: centre,
    variance: average(Array.from(values, (each) => (each - centre) ** 2)),
  };
};

test.each([sum, mean, variance])(
  "narrow brings $id under bounds 100 times too wide close to tight ones",
  async (method) => {
    const truth = truthsOf(heights)[method.id];
    const errorOf = async (options) =>
      average(
        (await seededRuns(method({ epsilon: 1, ...options }), heights, 60)).map(({ value }) => Math.abs(value - truth)),
      );
    // Over 60 runs each mean error is known to about 13%, and their true ratio is about 1.5.
    expect((await errorOf({ bounds: [0, 4000], narrow: true })) / (await errorOf({ bounds: [150, 190] }))).toBeLessThan(
      3.5,
    );
  },
);

test.each([sum, mean, variance].flatMap((method) => [8, 200].map((rows) => ({ method, rows }))))(
  "with narrow, the interval of $method.id covers a tail of $rows rows at the far bound",
  async ({ method, rows }) => {
    const values = heights.slice(0, 2000).fill(4000, 0, rows);
    const truth = truthsOf(values)[method.id];
    const releases = await seededRuns(method({ bounds: [0, 4000], narrow: true, epsilon: 1 }), values, 50);
    expect(shareOf(releases, ({ interval }) => interval[0] <= truth && truth <= interval[1])).toBeGreaterThan(
      0.95 - rateTolerance(0.95, 50),
    );
    if (rows > 100) expect(shareOf(releases, ({ value }) => Math.abs(value / truth - 1) < 0.25)).toBeGreaterThan(0.8);
  },
);

test("narrow serves all groups at once, found or declared, and says when there are too few rows for it", async () => {
  const data = { x: heights, group: repeat(heights.length, (row) => "ab"[row % 2]) };
  const estimator = groupBy({ bounds: [0, 1e4], narrow: true, q: 0.5, epsilon: 3, delta: 1e-6 });
  const { value } = await runSeededForTests(estimator, data, 1);
  expect(value.map(({ key, mean: own, quantiles }) => [key, Math.round(own), Math.round(quantiles[0])])).toEqual([
    ["a", 170, 170],
    ["b", 170, 170],
  ]);
  const few = await runSeededForTests(mean({ bounds: [0, 1e4], narrow: true, epsilon: 1 }), heights.slice(0, 50), 1);
  expect(few.warnings).toEqual([expect.stringMatching(/too few rows/)]);
});

test("a spread that the noise hides is never 0, and is called a guess", async () => {
  const releases = await seededRuns(variance({ bounds: [0, 250], epsilon: 0.5 }), heights, 60);
  expect(Math.min(...releases.map(({ value }) => value))).toBeGreaterThan(0);
  const hidden = releases.filter(({ interval }) => interval[0] === 0);
  expect(hidden.length).toBeGreaterThan(40);
  expect(hidden.every(({ warnings }) => /only a guess.*narrow/.test(warnings))).toBe(true);
  expect(await exact(variance({ bounds: [0, 250], epsilon: 1 }), new Array(100).fill(77.7))).toBeCloseTo(0, 6);
});

test("with much epsilon, bounds are the range of the values, rounded outward", async () => {
  const releases = await seededRuns(bounds({ epsilon: 1e4 }), [...repeat(50, (row) => 20.5 + row), 311.5], 3);
  expect(releases.map(({ value }) => value)).toEqual(repeat(3, () => [10, 320]));
});
