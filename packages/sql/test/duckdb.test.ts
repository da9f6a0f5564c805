import { DuckDBInstance } from "@duckdb/node-api";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { openDatabase, type Database } from "../src/index.js";
import { answer, engineSuite } from "./engine-suite.js";
import { quote } from "./sample.js";

const directory = mkdtempSync(join(tmpdir(), "hushstat-sql-"));
const opened: Database[] = [];
afterAll(async () => {
  await Promise.all(opened.map((database) => database.close()));
  rmSync(directory, { recursive: true });
});

let made = 0;
async function create(table: string, columns: string, rows: readonly string[]) {
  const [file, name] = [`${made++}.duckdb`, quote("DuckDB", table)];
  const instance = await DuckDBInstance.create(join(directory, file));
  const connection = await instance.connect();
  await connection.run(`CREATE TABLE ${name} (${columns})`);
  if (rows.length > 0) await connection.run(`INSERT INTO ${name} VALUES (${rows.join("), (")})`);
  connection.closeSync();
  instance.closeSync();
  const database = await openDatabase({ url: `duckdb:${file}`, table, directory, onWarning() {} });
  opened.push(database);
  return database;
}

describe("DuckDB", () => engineSuite({ engine: "DuckDB", create }, 60));

test.each([
  ["nocase", "2"],
  ["noaccent", "4"],
])("ids that the collation %s takes for equal are one person", async (collation, people) => {
  const source = await create(
    "ids",
    `c varchar COLLATE ${collation}`,
    ["'ann'", "'ANN '", "'Ann'", "'bob'", "NULL"].concat(collation === "nocase" ? [] : ["'ánn'"]),
  );
  expect(await answer(source, { unit: { column: { name: "c", type: "text" }, maxRows: 1 } })).toEqual([people]);
});
