// The first of the seeded random queries. `pnpm reproduce query/sql` asks 500, on every engine.
import { runStatements } from "@hushstat/sql/internal";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { differences, noiseless, openPlain } from "./plain-answers.js";
import { randomQuery } from "./random-queries.js";
import { inMemory, placed, statementsFor, TABLES } from "./shop.js";

const ask = await openPlain();

async function expectPlainAnswers(tables, count) {
  for (let seed = 0; seed < count; seed++) {
    const query = randomQuery(seed);
    expect(await differences(query, await noiseless(tables, query.sql), ask), query.sql).toEqual([]);
  }
}

test("without noise, random queries give DuckDB's plain answers in memory", () => expectPlainAnswers(inMemory(), 25));

test("they give them inside DuckDB too", async () => {
  const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const url = `duckdb:${join(folder, "shop.duckdb")}`;
  await runStatements(url, statementsFor("duckdb"));
  await expectPlainAnswers(
    placed(TABLES, (table) => ({ url, table })),
    5,
  );
});

test("the comparison sees a wrong figure, a missing row and a made-up one", async () => {
  const query = { sql: "SELECT plan AS k, COUNT(*) AS n FROM users GROUP BY plan", keys: ["k"] };
  const [first, second] = await noiseless(inMemory(), query.sql);
  expect(await differences(query, [{ ...first, n: first.n + 1 }, second], ask)).toEqual([
    expect.stringMatching(/should be/),
  ]);
  expect(await differences(query, [first, { ...second, k: "other" }], ask)).toHaveLength(2);
});
