import { openBudget } from "@hushstat/accounting";
import { sensitivitySearch } from "@hushstat/audit";
import { runSeededForTests } from "@hushstat/core";
import { dpHsic, ldpDensityTest, ldpL2Test, testOfTests, twoSampleTest } from "@hushstat/testing";
import { repeat } from "#support";
import { expect, test } from "vitest";

// Half of the rows are pairs, so one row would decide a vote on the width.
const y = repeat(40, (row) => 5 * (row % 2));
const withPairs = (count) => ({ x: y.map((value, row) => (row < count ? [0, value] : "n/a")), y });

test("uneven rows without declared columns are refused, whichever length is the commoner", async () => {
  const budget = openBudget({ epsilon: 1 });
  for (const count of [19, 20]) {
    await expect(budget.run(dpHsic({ epsilon: 1 }), withPairs(count))).rejects.toThrow(/Declare the columns/);
  }
  expect(budget.spent.epsilon).toBe(0);
});

test("with declared columns, one such row moves the statistic no more than its sensitivity", async () => {
  const estimator = dpHsic({ epsilon: 1, permutations: 19, xColumns: [{}, {}] });
  const { finding } = await sensitivitySearch(estimator, { pairs: [[withPairs(19), withPairs(20)]] });
  expect(finding).toBeUndefined();
});

const objects = y.map((age) => ({ age }));
const unit = { bounds: [0, 1] };

test.each([
  [twoSampleTest({ epsilon: 1 }), { x: objects, y: objects }, /columns: need names/],
  [twoSampleTest({ epsilon: 1, columns: [unit, unit] }), { x: y, y }, /x: has another number of cells/],
  [dpHsic({ epsilon: 1 }), { x: y, y: objects }, /yColumns: need names/],
  [ldpDensityTest({ epsilon: 1, columns: [unit] }), { x: objects, y }, /columns: need names/],
  [ldpL2Test({ epsilon: 1, levels: 2 }), { x: y, y: { columns: [y, y] } }, /y: has 2 columns/],
])("rows that would all read as blank are refused before the charge (%#)", (estimator, data, message) => {
  expect(() => estimator.check(data)).toThrow(message);
});

test("a part in which no row has the declared shape still votes", async () => {
  const estimator = testOfTests({ epsilon: 1, design: "paired", permutations: 19, parts: 8, xColumns: [{}, {}] });
  expect((await runSeededForTests(estimator, withPairs(1), 1)).value.pValue).toBeGreaterThan(0);
});
