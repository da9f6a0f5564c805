import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { normalVariate } from "@hushstat/numeric";
import { groupBy, quantile } from "@hushstat/statistics";
import { average, rateTolerance, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";

const random = insecureSeededRandom(7);
const costs = (rows) =>
  repeat(rows, () => Math.exp(3.5 + 1.4 * normalVariate(random))).sort((one, other) => one - other);
const quantileOf = (sorted, q) => sorted[Math.ceil(q * sorted.length) - 1];
const QUARTILES = [0.25, 0.5, 0.75];

test.each([1e4, 1e6])(
  "nine deciles within [0, %d] are about 11 ranks off, where separate picks were 18",
  async (high) => {
    const [values, q] = [costs(1500), repeat(9, (at) => (at + 1) / 10)];
    const releases = await seededRuns(quantile({ bounds: [0, high], q, epsilon: 1 }), values, 60);
    const ranksOff = (pick, at) => Math.abs(values.filter((value) => value < pick).length - q[at] * values.length);
    // One release's mean error has a deviation of about 5, so 14.5 is over five standard errors away.
    expect(average(releases.flatMap(({ value }) => value.map(ranksOff)))).toBeLessThan(14.5);
  },
);

test("a small group's median stays near its data under loose bounds, and intervals cover", async () => {
  const arms = [costs(2500), costs(300)];
  const data = { x: arms.flat(), group: arms.flatMap((own, arm) => own.map(() => arm)) };
  const estimator = groupBy({ levels: [0, 1], bounds: [0, 30_000], q: QUARTILES, epsilon: 0.5 });
  const releases = (await seededRuns(estimator, data, 100)).map(({ value }) => value);
  const isNear = ([, small]) => Math.abs(Math.log(small.quantiles[1] / quantileOf(arms[1], 0.5))) < Math.log(3);
  expect(average(releases.map(isNear).map(Number))).toBeGreaterThan(0.75);
  const covers = ([low, high], truth) => Number(low <= truth && truth <= high);
  const covered = releases.flatMap((groups) =>
    groups.flatMap(({ quantileIntervals }, arm) =>
      quantileIntervals.map((interval, at) => covers(interval, quantileOf(arms[arm], QUARTILES[at]))),
    ),
  );
  expect(average(covered)).toBeGreaterThan(0.95 - rateTolerance(0.95, 200));
  const widths = releases.map(([{ quantileIntervals }]) => quantileIntervals[1][1] - quantileIntervals[1][0]);
  expect(widths.sort((one, other) => one - other)[50]).toBeLessThan(quantileOf(arms[0], 0.5));
});

test("with much epsilon, quantiles on both sides of a heavy tie are the ordinary ones", async () => {
  const values = [...repeat(601, () => 0), ...repeat(400, (row) => 1 + row / 8)];
  const q = [0.1, 0.5, 0.7, 0.9];
  const { value } = await runSeededForTests(quantile({ bounds: [-10, 100], q, epsilon: 1e9 }), values, 1);
  expect(value).toEqual(q.map((each) => quantileOf(values, each)));
});

test("whole quantiles are whole, and need not pay for sums", async () => {
  const data = { x: repeat(3000, (row) => 1 + (row % 7)), group: repeat(3000, () => "all") };
  const options = { bounds: [0.5, 1000], whole: true, epsilon: 1 };
  const [{ value }, single] = [
    await runSeededForTests(groupBy({ ...options, levels: ["all"], q: QUARTILES, sums: false }), data, 1),
    await runSeededForTests(quantile(options), data.x, 1),
  ];
  expect(Object.keys(value[0])).toEqual(["key", "count", "interval", "quantiles", "quantileIntervals"]);
  expect([value[0].quantiles, single.value, single.interval.map(Number.isInteger)]).toEqual([
    [2, 4, 6],
    4,
    [true, true],
  ]);
});

test("quantiles warn of bounds that are too wide for their steps, and of groups that are too small", async () => {
  const coarse = await runSeededForTests(quantile({ bounds: [0, 1e9], epsilon: 1 }), costs(2000), 1);
  expect(coarse.warnings).toEqual([expect.stringMatching(/steps of 512/)]);
  const estimator = groupBy({ levels: ["a", "b"], bounds: [0, 1000], q: 0.5, epsilon: 1 });
  const { warnings } = await runSeededForTests(estimator, { x: costs(2000), group: repeat(2000, () => "a") }, 1);
  expect(warnings).toEqual([expect.stringMatching(/in 1 of the 2 groups/)]);
});
