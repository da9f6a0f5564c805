import { runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { symmetricEigen, total } from "@hushstat/numeric";
import { cdf, covariance, quantile } from "@hushstat/statistics";
import { average, expectAllClose, rateTolerance, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import { consistentSums } from "../src/count-tree.js";

const exact = async (estimator, data) => (await runWithoutNoiseForTests(estimator, data)).value;
const isRising = (values) => values.every((value, index) => index === 0 || value >= values[index - 1]);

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

test.each([65, 100, 5000])("a tree over %d bins gives the exact shares without noise", async (bins) => {
  const values = [...repeat(500, (row) => (row / 500) ** 2), null];
  const points = await exact(cdf({ bounds: [0, 1], bins, missing: 0.5, epsilon: 1 }), values);
  const shareAt = (at) => values.filter((value) => (value ?? 0.5) <= at).length / values.length;
  expectAllClose(
    points.map(({ share }) => share),
    points.map(({ at }) => shareAt(at)),
    1e-12,
  );
});

test("a tree's running sums have the variance that they state", () => {
  // The sums are linear in the counts, so a unit in each count in turn gives their weights.
  const [spans, sizes] = [
    [1, 3, 9],
    [20, 7, 3],
  ];
  const answers = sizes.flatMap((size, level) =>
    repeat(size, (cell) =>
      consistentSums(
        sizes.map((own, at) => new Float64Array(own).map((_, place) => +(at === level && place === cell))),
        spans,
      ),
    ),
  );
  const [{ sums, variance }] = answers;
  expectAllClose(
    sums.map(({ part, rest }) => rest + (part - 0.3) ** 2 * variance),
    sums.map((_, bin) => total(answers.map((each) => (each.sums[bin].total - 0.3 * each.sums[19].total) ** 2))),
    1e-9,
  );
});

test("at 1,024 points a CDF has about half of a flat histogram's error, and its intervals cover", async () => {
  const [rows, runs] = [20_480, 30];
  const values = Float64Array.from(repeat(rows, (row) => (row + 0.5) / rows));
  const points = (await seededRuns(cdf({ bounds: [0, 1], bins: 1024, epsilon: 1 }), values, runs)).flatMap(
    ({ value }) => value,
  );
  const flatError = Math.sqrt((8 * 1024) / 6) / rows;
  expect(Math.sqrt(average(points.map(({ at, share }) => (share - at) ** 2)))).toBeLessThan(0.65 * flatError);
  const covered = points.map(({ at, interval: [low, high] }) => +(low <= at && at <= high));
  // Near points err together, so each run counts for only ten independent trials.
  expect(average(covered)).toBeGreaterThan(0.95 - rateTolerance(0.95, 10 * runs));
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
