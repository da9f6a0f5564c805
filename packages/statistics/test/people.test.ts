import { openBudget } from "@hushstat/accounting";
import { sensitivitySearch } from "@hushstat/audit";
import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { capPeople } from "@hushstat/mechanisms";
import * as statistics from "@hushstat/statistics";
import { expectLaw, expectMean, repeat, seededRuns } from "#support";
import { describe, expect, test } from "vitest";

const { count, groupBy, mean, oneRowPerPerson, sum } = statistics;
const unit = { maxRows: 5, maxGroups: 2 };
const bounds = [0, 100];
const levels = repeat(100, (group) => `g${group}`);
const crowd = repeat(600, (row) => ({ id: row % 200, group: levels[row % 7], value: row % 50 }));
const whale = (value, groups = levels) =>
  repeat(10_000, (row) => ({ id: "whale", group: groups[row % groups.length], value }));
const columnsOf = (rows, roles) =>
  Object.fromEntries(
    Object.entries({ ...roles, unit: "id" }).map(([role, field]) => [role, rows.map((row) => row[field])]),
  );

const values = { x: "value" };
const settings = [
  ["count", {}, values],
  ["sum", { bounds }, values],
  ["sum", { bounds: [90, 100], missing: 95 }, values],
  ["mean", { bounds, missing: 0 }, values],
  ["variance", { bounds }, values],
  ["quantile", { bounds, q: 0.8 }, values],
  ["quantile", { bounds, q: [0.2, 0.5] }, values],
  ["cdf", { bounds }, values],
  ["bounds", {}, values],
  ["histogram", { levels }, { x: "group" }],
  ["sparseHistogram", { cells: 2 ** 40 }, values],
  ["oneWayMargins", { attributes: 2 }, { x: "value", y: "value" }],
  ["covariance", { bounds: [bounds, bounds] }, { x: "value", y: "value" }],
  ["contingencyTable", { levels: [levels, [0, 100]] }, { x: "group", y: "value" }],
  ["selectPartitions", { delta: 1e-6 }, { group: "group" }],
  ["groupBy", { levels, bounds, q: 0.5 }, { group: "group", x: "value" }],
  ["groupBy", { delta: 1e-6 }, { group: "group" }],
];

describe.each(["add-remove", "replace-one"])("under %s", (neighbours) => {
  test.each(settings)("10,000 rows in 100 groups move %s %j no more than declared", async (name, options, roles) => {
    const estimator = statistics[name]({ ...options, unit, neighbours, epsilon: 1 });
    const other = neighbours === "add-remove" ? [] : whale(0, ["g98", "g99"]).slice(0, 9);
    // The person comes first, so everyone else's rows shift.
    const pair = [whale(100), other].map((rows) => columnsOf([...rows, ...crowd], roles));
    const { finding, worstShare } = await sensitivitySearch(estimator, { pairs: [pair] });
    expect(finding).toBeUndefined();
    expect(worstShare).toBeLessThanOrEqual(1);
    // Replacing five rows by five leaves a count, and a sum far from zero, nearly still.
    if (name !== "count" && options.missing !== 95) expect(worstShare).toBeGreaterThan(0.45);
  });
});

test("a person keeps maxRows rows in maxGroups groups, and rows of nobody are left out", async () => {
  const rows = [...whale(10), { id: null, group: "g0", value: 1 }, { id: "", group: "g0", value: 1 }];
  const estimator = groupBy({ levels, unit, epsilon: 1 });
  const { value } = await runWithoutNoiseForTests(estimator, columnsOf(rows, { group: "group" }));
  const counts = value.map((group) => group.count).filter(Boolean);
  expect(counts.reduce((total, each) => total + each)).toBe(5);
  expect(counts.length).toBeLessThanOrEqual(2);
});

test("one seed gives one release in any order of the rows", async () => {
  const rows = repeat(500, (row) => ({ id: row % 20, group: levels[row % 7], value: (row * 37) % 101 }));
  const estimator = groupBy({
    bounds,
    epsilon: 100,
    delta: 0.01,
    key: (row) => row.group,
    accessor: (row) => row.value,
    unit: { ...unit, accessor: (row) => row.id },
  });
  const release = await runSeededForTests(estimator, rows, 3);
  expect(release.value.length).toBeGreaterThan(4);
  expect(await runSeededForTests(estimator, insecureSeededRandom(1).shuffle([...rows]), 3)).toEqual(release);
});

test("groups are chosen uniformly whatever their size, and people choose independently", () => {
  const groups = ["a", "a", "a", "a", "b", "c"];
  const people = [...groups.map(() => 1), ...groups.map(() => 2)];
  const source = { people, columns: [[...groups, ...groups]], groupOf: (row) => groups[row % 6] };
  const random = insecureSeededRandom(1);
  const picks = repeat(9000, () => {
    const [first, second] = capPeople(source, { maxRows: 1 }, random).rows.map((row) => Math.max(0, (row % 6) - 3));
    return 3 * first + second;
  });
  expectLaw(picks, new Array(9).fill(1 / 9));
});

test("rows are chosen uniformly", () => {
  const random = insecureSeededRandom(2);
  const source = { people: new Array(5).fill("p"), columns: [[1, 2, 3, 4, 5]] };
  expectLaw(
    repeat(5000, () => capPeople(source, { maxRows: 2 }, random).rows[1]),
    new Array(5).fill(0.2),
  );
});

test("blank rows do not use up a person's places", async () => {
  const data = { x: [...new Array(50).fill(null), 7], unit: new Array(51).fill("p") };
  expect((await runWithoutNoiseForTests(sum({ bounds, unit: {}, epsilon: 1 }), data)).value).toBe(7);
});

test("a sum's noise grows with maxRows, and a fill value does not make the number of rows public", async () => {
  const estimator = sum({ bounds: [9, 10], missing: 9, unit, epsilon: 1 });
  const releases = await seededRuns(estimator, { x: [], unit: [] }, 3000);
  expectMean(
    releases.map(({ value }) => Math.abs(value)),
    50,
  );
});

test("the guarantee names the person, and a budget keeps to one unit", async () => {
  const budget = openBudget({ epsilon: 3 });
  const { guarantee } = await budget.run(mean({ bounds, unit, epsilon: 1 }), columnsOf(crowd, values));
  expect(guarantee).toMatchObject({ unit: "person", notes: expect.arrayContaining([expect.stringMatching(/5 rows/)]) });
  await expect(budget.run(count({ epsilon: 1 }), [1])).rejects.toThrow(/protects a person/);
});

test.each([
  [{ unit }, [1, 2], /unit: needs each row's person/],
  [{ unit }, { x: [1, 2] }, /unit: must be in both/],
  [{}, { x: [1, 2], unit: [1, 1] }, /unit: must be in both/],
  [{ unit }, { x: [1, 2], unit: [1] }, /one length/],
  [{}, { y: [1], x: [1] }, /must be an array/],
  [{}, null, /must be an array/],
])("options %j with data %j are refused before any charge", async (options, data, message) => {
  const budget = openBudget({ epsilon: 1 });
  await expect(budget.run(count({ ...options, epsilon: 1 }), data)).rejects.toThrow(message);
  expect(budget.spent.epsilon).toBe(0);
});

test("any estimator can be run on one row of each person", async () => {
  const reading = { person: (row) => row.id, data: (rows) => rows.map((row) => row.value) };
  const estimator = oneRowPerPerson(count({ epsilon: 1 }), reading);
  expect((await runWithoutNoiseForTests(estimator, [...whale(1), ...crowd, null])).value).toBe(201);
  expect(estimator.cost).toMatchObject({ unit: "person", stated: { epsilon: 1 } });
  expect(() => oneRowPerPerson(estimator, reading)).toThrow(/already protects a person/);
});
