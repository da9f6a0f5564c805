import { openBudget } from "@hushstat/accounting";
import { sensitivitySearch } from "@hushstat/audit";
import { dpHsic } from "@hushstat/testing";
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
