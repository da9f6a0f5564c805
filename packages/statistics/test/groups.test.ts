import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { partitionSelection } from "@hushstat/mechanisms";
import { groupBy, mean, selectPartitions } from "@hushstat/statistics";
import { average, expectLaw, expectMean, expectRelative, rateTolerance, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";

const exact = async (estimator, data) => (await runWithoutNoiseForTests(estimator, data)).value;

test("groups have the right counts, sums, means and quantiles, sorted by key", async () => {
  const data = { group: ["b", "a", "b", "new", null, "b", "a", 10, "10"], x: [1, 2, 3, 4, 5, 900, NaN, -7, "4"] };
  const groups = await exact(groupBy({ levels: ["b", 10, "a", 9], bounds: [-2, 8], q: 0.5, epsilon: 1 }), data);
  expect(groups.map((group) => [group.key, group.count, +group.sum.toFixed(6), +group.mean.toFixed(6)])).toEqual([
    [9, 0, 0, 3],
    [10, 2, 2, 1],
    ["a", 1, 2, 2],
    ["b", 3, 12, 4],
  ]);
  expect(groups[3].quantiles).toEqual([3]);
});

test("typed codes and text keys give the same groups, beyond one block of rows too", async () => {
  const codes = new Int32Array(600_000).map((_, row) => (row % 7) - 1);
  const x = new Float64Array(codes.length).fill(100);
  const estimator = groupBy({ levels: [4, 0, 2], bounds: [0, 100], epsilon: 1 });
  const groups = await exact(estimator, { group: codes, x });
  expect(groups).toEqual(await exact(estimator, { group: Array.from(codes, String), x }));
  expect(groups[0]).toMatchObject({ key: 0, count: 85_715, sum: 8_571_500 });
});

test.each([
  [{ neighbours: "add-remove" }, 1],
  [{}, 2],
  [{ unit: { maxRows: 3, maxGroups: 2 } }, 6],
])("with %j a count's noise has scale %d, however many groups there are", async (options, scale) => {
  const estimator = groupBy({ ...options, levels: repeat(4000, String), allowNegative: true, epsilon: 1 });
  const { value } = await runSeededForTests(estimator, { group: [], ...(options.unit && { unit: [] }) }, 1);
  expectMean(
    value.map(({ count }) => Math.abs(count)),
    1 / Math.sinh(1 / scale),
  );
});

test("a group's intervals cover at their confidence, and its sum is unbiased", async () => {
  const levels = repeat(2000, (level) => level);
  const group = Int32Array.from(repeat(200_000, (row) => row % 2000));
  const estimator = groupBy({ levels, bounds: [-10, 30], epsilon: 1 });
  const { value } = await runSeededForTests(estimator, { group, x: new Float64Array(group.length).fill(5) }, 1);
  const coverage = (field, truth) =>
    average(value.map((each) => +(each[field][0] <= truth && truth <= each[field][1])));
  for (const [field, truth] of Object.entries({ interval: 100, sumInterval: 500, meanInterval: 5 })) {
    expect(coverage(field, truth)).toBeGreaterThan(0.95 - rateTolerance(0.95, 2000));
    expect(coverage(field, truth)).toBeLessThan(0.99);
  }
  expectMean(
    value.map(({ sum }) => sum),
    500,
  );
});

test("a key of one person with many rows appears with probability delta, and no more", async () => {
  const estimator = selectPartitions({
    epsilon: 1,
    delta: 0.05,
    neighbours: "add-remove",
    unit: { maxRows: 50, maxGroups: 1 },
  });
  expect(estimator.keepProbability(1)).toBeLessThanOrEqual(0.05);
  const people = repeat(200_000, (row) => row % 10_000);
  const { value } = await runSeededForTests(estimator, { group: people, unit: people }, 1);
  expect(Math.abs(value.length / 10_000 - 0.05)).toBeLessThan(rateTolerance(0.05, 10_000));
  expect(value).toEqual(value.toSorted());
});

test("any of a person's own keys appears in a group-by with probability at most delta", async () => {
  const estimator = groupBy({ epsilon: 1, delta: 0.2, neighbours: "add-remove", unit: { maxRows: 9, maxGroups: 4 } });
  const data = { group: repeat(100, String), unit: new Array(100).fill("p") };
  const shown = average((await seededRuns(estimator, data, 2000)).map(({ value }) => +(value.length > 0)));
  // Gaussian noise is the smaller here, and it leaves half of delta to the four keys.
  expect(Math.abs(shown - (1 - 0.975 ** 4))).toBeLessThan(rateTolerance(0.2, 2000));
});

test.each([
  [1, 1e-5],
  [0.01, 1e-10],
  [30, 1e-3],
  [1, 0.7],
])("at epsilon %d and delta %d each step of the keep probability is private, and tight", (epsilon, delta) => {
  const { keepProbability } = partitionSelection({ epsilon, delta, keysTouched: 1 });
  let people = 0;
  for (; keepProbability(people) < 1; people++) {
    const [fewer, more] = [keepProbability(people), keepProbability(people + 1)];
    const most = Math.min(1, Math.exp(epsilon) * fewer + delta, 1 - Math.exp(-epsilon) * (1 - fewer - delta));
    expect(more).toBeLessThanOrEqual(most + 2 ** -53 * Number(more > 0.5));
    expectRelative(more, most, 1e-9);
  }
  expect(people).toBeGreaterThan(1);
});

test("likely keys are kept at their stated rate", () => {
  const selection = partitionSelection({ epsilon: 1, delta: 1e-5, keysTouched: 1 });
  const [random, rate] = [insecureSeededRandom(1), selection.keepProbability(12)];
  expect(rate).toBeGreaterThan(0.5);
  expectLaw(
    repeat(5000, () => selection.sample(new Map([["key", 12]]), random).length),
    [1 - rate, rate],
  );
});

test.each([
  [{}, { group: [] }, /delta: must be above 0/],
  [{ levels: ["a"], q: 0.5 }, { group: [] }, /q: needs values/],
  [{ levels: ["a"] }, { group: [], x: [] }, /bounds: is required with x/],
  [{ levels: ["a"], bounds: [0, 1] }, { x: [] }, /needs each row's group/],
  [{ levels: ["a"], bounds: [0, 1] }, [], /needs each row's group/],
])("group-by with %j refuses %j", (options, data, message) => {
  expect(() => groupBy({ ...options, epsilon: 1 }).check(data)).toThrow(message);
});

test("a filter drops rows before blanks are filled, and a row on which it throws does not pass", async () => {
  const rows = [{ paid: true, fee: 4 }, { paid: true }, { paid: false, fee: 9 }, { paid: false }, null];
  const options = { bounds: [0, 10], missing: 2, where: (row) => row.paid, accessor: (row) => row.fee, epsilon: 1 };
  expect(await exact(mean(options), rows)).toBeCloseTo(3, 9);
  expect(await exact(groupBy({ ...options, levels: ["all"], key: () => "all" }), rows)).toMatchObject([{ count: 2 }]);
  expect(() => mean(options).check({ x: [] })).toThrow(/where: needs a list of rows/);
});

test("more keys than two bytes can number stay apart", async () => {
  const group = [null, ...repeat(33_000, String), "32999"];
  expect(await exact(selectPartitions({ epsilon: 100, delta: 1e-9 }), group)).toEqual(["32999"]);
});

test("a person with few keys counts for more in each, and with many for one in as many as the cap allows", () => {
  const estimator = selectPartitions({ epsilon: 1, delta: 1e-6, neighbours: "add-remove", unit: { maxRows: 36 } });
  const holdersOf = (group) => {
    let holders;
    const release = (mechanism, input) => ((holders = { mechanism, input }), []);
    estimator.estimate({ group, unit: group.map(() => "ann") }, { random: insecureSeededRandom(1), release });
    return holders;
  };
  for (const keys of [1, 2, 9, 35, 36, 100]) {
    const { mechanism, input } = holdersOf([null, ...repeat(3 * keys, (row) => `key ${row % keys}`)]);
    expect(input).toHaveLength(Math.min(keys, 36));
    expect(mechanism.distance(input, [])).toBeLessThanOrEqual(mechanism.sensitivity);
    expect(mechanism.distance(input, [])).toBeGreaterThan(0.999 * 6);
  }
});

test("under a loose cap, keys of people who have few are still found", async () => {
  const estimator = selectPartitions({ epsilon: 1, delta: 1e-6, neighbours: "add-remove", unit: { maxRows: 100 } });
  const data = { group: repeat(400, (row) => `key ${row % 4}`), unit: repeat(400, (row) => row >> 2) };
  expect(estimator.keepProbability(100)).toBeLessThan(0.01);
  expect((await runSeededForTests(estimator, data, 1)).value).toHaveLength(4);
});

test.each([groupBy, selectPartitions])("an empty list of %# says how many people a key needed", async (method) => {
  const { value, warnings } = await runSeededForTests(method({ epsilon: 1, delta: 1e-6 }), { group: ["a", "b"] }, 1);
  expect([value, warnings]).toEqual([[], [expect.stringMatching(/a key needed about (2[6-9]|30) rows/)]]);
});

test("unknown keys cost a group-by no noise", async () => {
  const data = { group: repeat(100, () => "a") };
  const [found, declared] = [{ delta: 1e-6 }, { levels: ["a"] }].map((options) => groupBy({ ...options, epsilon: 1 }));
  expect(await exact(found, data)).toEqual(await exact(declared, data));
});
