import { runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { symmetricEigen } from "@hushstat/numeric";
import { bounds, cdf, covariance, quantile } from "@hushstat/statistics";
import { average, expectAllClose, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";

const exact = async (estimator, data) => (await runWithoutNoiseForTests(estimator, data)).value;
const isRising = (values) => values.every((value, index) => index === 0 || value >= values[index - 1]);

test.each([
  [repeat(2000, (row) => 18 + (row % 70)), [16, 128]],
  [repeat(2000, (row) => [-3, 0.2][row % 2]), [-4, 0.25]],
  [repeat(2000, (row) => [0, 64][row % 2]), [0, 64]],
  [repeat(2000, (row) => [-1e-3, 0][row % 2]), [-(2 ** -9), 0]],
  [new Array(2000).fill(0), [0, 1]],
  [[1, 2, 3], null],
])("bounds hold the bulk and ignore a few outliers: %#", async (values, expected) => {
  expect(await exact(bounds({ epsilon: 1 }), [...values, 1e12, -1e9, NaN, Infinity])).toEqual(expected);
});

test("noise seldom widens bounds, and then only a little", async () => {
  const releases = await seededRuns(bounds({ epsilon: 0.5 }), new Array(500).fill(100), 300);
  expect(releases.every(({ value }) => value[0] >= 8 && value[0] <= 64 && value[1] >= 128 && value[1] <= 1024)).toBe(
    true,
  );
  expect(average(releases.map(({ value }) => +(value[1] === 128)))).toBeGreaterThan(0.9);
});

test("a CDF counts values at or below each point", async () => {
  const points = await exact(cdf({ bounds: [0, 10], at: [-1, 0, 2, 9, 10, 11], epsilon: 1 }), [-5, 2, 3, 50, null]);
  expect(points.map(({ share }) => share)).toEqual([0, 0.25, 0.5, 0.75, 1, 1]);
});

test.each([
  [2000, 20],
  [2000, 2],
  [20, 5],
])("on %d rows and %d steps, each share's interval covers, and is of use", async (rows, bins) => {
  const [values, runs] = [repeat(rows, (row) => (row / rows) ** 3), 300];
  const estimator = cdf({ bounds: [0, 1], bins, epsilon: 1, confidence: 0.8 });
  const releases = await seededRuns(estimator, values, runs);
  (await exact(estimator, values)).forEach(({ share: truth }, index) => {
    const points = releases.map(({ value }) => value[index]);
    // The bound is conservative, with a true rate near 0.97, so chance alone never brings it to 0.8.
    expect(average(points.map(({ interval: [low, high] }) => +(low <= truth && truth <= high)))).toBeGreaterThan(0.8);
    const spread = Math.sqrt(average(points.map(({ share }) => (share - truth) ** 2)));
    expect(average(points.map(({ interval: [low, high] }) => high - low))).toBeLessThanOrEqual(8 * spread);
  });
});

test("noisy CDFs and quantiles never fall", async () => {
  const values = repeat(30, (row) => row);
  for (const { value } of await seededRuns(cdf({ bounds: [0, 100], epsilon: 0.3 }), values, 50)) {
    expect(isRising([0, ...value.map(({ share }) => share), 1])).toBe(true);
  }
  for (const { value } of await seededRuns(
    quantile({ bounds: [0, 100], q: [0.6, 0.4, 0.5], epsilon: 0.3 }),
    values,
    50,
  )) {
    expect(isRising([value[1], value[2], value[0]])).toBe(true);
  }
});

test("several quantiles come in the order asked", async () => {
  const estimator = quantile({ bounds: [0, 1000], q: [0.9, 0.1, 0.9], epsilon: 10 });
  const { value } = await runSeededForTests(estimator, repeat(1000, Number), 1);
  expect(value.map((each) => Math.round(each / 20) * 20)).toEqual([900, 100, 900]);
});

test("a covariance is right over the complete rows, and its interval covers", async () => {
  const x = repeat(2000, (row) => row % 10);
  const y = x.map((value, row) => 100 - 3 * value + (row % 3));
  const truth = average(x.map((value, row) => value * y[row])) - average(x) * average(y);
  const ranges = [
    [0, 10],
    [60, 110],
  ];
  const estimator = covariance({ bounds: ranges, epsilon: 1 });
  expect(await exact(estimator, { x: [...x, null, 3], y: [...y, 70, NaN] })).toBeCloseTo(truth, 4);
  expect(
    await exact(
      estimator,
      x.map((value, row) => [value, y[row]]),
    ),
  ).toBeCloseTo(truth, 4);
  const releases = await seededRuns(estimator, { x, y }, 200);
  expect(average(releases.map(({ interval }) => +(interval[0] <= truth && truth <= interval[1])))).toBeGreaterThan(
    0.95,
  );
  expect(releases.every(({ interval }) => interval[1] < 0)).toBe(true);
});

test("a covariance matrix is right without noise, and positive semidefinite with it", async () => {
  const estimator = covariance({
    bounds: [
      [0, 2],
      [0, 8],
      [-1, 1],
    ],
    matrix: true,
    epsilon: 1,
  });
  const rows = [
    [0, 8, 0],
    [2, 0, 0],
  ];
  expectAllClose((await exact(estimator, rows)).flat(), [1, -4, 0, -4, 16, 0, 0, 0, 0], 1e-9);
  for (const { value } of await seededRuns(estimator, rows, 20)) {
    expect(Math.min(...symmetricEigen(value).values)).toBeGreaterThan(-1e-9);
  }
});
