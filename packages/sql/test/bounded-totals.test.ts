import { DuckDBInstance } from "@duckdb/node-api";
import { integersPerUnit, toExpression } from "@hushstat/data/internal";
import { expectAllClose, repeat } from "#support";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openDatabase } from "../src/index.js";
import { numeric, text } from "./aggregations.js";

async function totalsOn(columns, rows, aggregation) {
  const directory = mkdtempSync(join(tmpdir(), "hushstat-sql-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const instance = await DuckDBInstance.create(join(directory, "data.duckdb"));
  const connection = await instance.connect();
  await connection.run(`CREATE TABLE visits (${columns}); INSERT INTO visits VALUES (${rows.join("), (")})`);
  connection.closeSync();
  instance.closeSync();
  const database = await openDatabase({ url: "duckdb:data.duckdb", table: "visits", directory, onWarning() {} });
  try {
    return (await database.totals([aggregation]))[0];
  } finally {
    await database.close();
  }
}

test("a person keeps at most the cap on rows in each group", async () => {
  const visits = [...repeat(20, (row) => `'ann', 'w${row % 2}'`), "'ann', 'rare'"];
  const { rows } = await totalsOn("id varchar, word varchar", visits, {
    keys: [{ type: "text", column: text("word") }],
    unit: { column: text("id"), maxRows: 9, groups: { keys: 1, most: 3, maxRows: 2 } },
  });
  expect(Array.from(rows).sort()).toEqual([1, 2, 2]);
});

test("a long vector is clipped to the radius, and a short one is left", async () => {
  const vector = { entries: [numeric("x"), numeric("y")].map(toExpression) };
  const parts = [1, -1].map((factor) => ({ factor, radius: 2 }));
  const { sums } = await totalsOn("x double, y double", ["30, -40", "0.2, 0.4"], { vectorSums: { vector, parts } });
  const inRadii = sums.map(([sum]) => Number(sum) / integersPerUnit(parts[0]));
  expectAllClose(inRadii, [0.7, -0.6, -0.7, 0.6], 1e-9);
});
