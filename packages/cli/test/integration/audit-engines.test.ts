import { expect, onTestFinished, test, vi } from "vitest";
import { PASSWORD, startClickHouse, startPostgres } from "../../../sql/test/servers.js";
import { auditOf, expectClean, randomPlan } from "../random-plans.js";

async function expectCleanPlans(url, pairs) {
  for (const seed of [0, 1, 2, 3]) {
    expectClean(await auditOf(randomPlan(seed, { inEngine: true }), "--pairs", pairs, "--engine", url));
  }
}

test("random plans are clean in DuckDB", () => expectCleanPlans("duckdb:", "3"));

test("random plans are clean in PostgreSQL, and leave no table behind", async () => {
  vi.stubEnv("PGPASSWORD", PASSWORD);
  const server = await startPostgres();
  onTestFinished(server.stop);
  await server.run("CREATE EXTENSION citext");
  await expectCleanPlans(server.url, "6");
  expect(await server.run("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
});

test("random plans are clean in ClickHouse", async () => {
  vi.stubEnv("CLICKHOUSE_PASSWORD", PASSWORD);
  const [server] = await startClickHouse(1);
  onTestFinished(server.stop);
  await expectCleanPlans(server.url, "6");
});
