// `pnpm reproduce query/sql` audits many more random queries.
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
