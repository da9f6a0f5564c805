// `pnpm reproduce query/sql` audits many more random queries.
import { basicAccountant } from "@hushstat/accounting";
import { createRegistry } from "@hushstat/core";
import { prepareQuestion } from "@hushstat/query/internal";
import { expect, test } from "vitest";
import { auditQuery } from "./audited-query.js";

const expectClean = ({ stores }) => expect(stores).toEqual([{ name: "csv", pairs: 8 }]);

test.each([1, 5, 6])("the audit of random query %i is clean", async (seed) => expectClean(await auditQuery(seed, 8)));

test.each([
  [
    2,
    "SELECT a.kind, COUNT(DISTINCT a.id), SUM(a.amount * b.discount) FROM orders a JOIN orders b USING (id) GROUP BY 1",
  ],
  [7, "SELECT COUNT(*) FROM orders o JOIN users u ON u.id = o.id"],
])("the surveys of the caps stay within the stated cost: %i", async (seed, sql) =>
  expectClean(await auditQuery(seed, 8, sql)),
);

test.each([3, "auto"])("a task and its surveys add up to the stated epsilon, under maxRows %s", async (maxRows) => {
  const question = { sql: "SELECT COUNT(*) FROM data", epsilon: 0.7 };
  const { allocation } = await prepareQuestion({ unit: { column: "id", maxRows } }, question, async () =>
    createRegistry(),
  );
  const { events, stated } = allocation.estimators[0].cost;
  expect([events.length, stated]).toEqual([maxRows === "auto" ? 3 : 2, { epsilon: 0.7, delta: 0 }]);
  expect(basicAccountant({}).epsilon(events, 0)).toBeLessThanOrEqual(0.7);
  expect(basicAccountant({}).epsilon(events, 0)).toBeCloseTo(0.7, 9);
});
