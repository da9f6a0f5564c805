import { DuckDBInstance } from "@duckdb/node-api";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, hushstat } from "./harness.js";

const columns = { x: { bounds: [0, 100] }, kind: { levels: ["a", "b"] } };
const analyses = [
  { method: "sum", x: "x" },
  { method: "histogram", x: "kind" },
];

async function outcomeOf(folder, data, ...flags) {
  const { code, out, error } = await hushstat("run", join(folder, "plan.json"), "--json", "--data", data, ...flags);
  const results = JSON.parse(out).results.map(({ value, guarantee }) => [
    value.length ? value.map(({ count }) => count) : Math.round(value),
    guarantee,
  ]);
  return { code, error, results };
}

test.each([
  ["cells out of range", "x,kind\n500,a\n600,b\n,\n700,a\n5,b\n", {}],
  ["a title, units and a stray quote", 'Visits\nx;kind\n1,25;a\n"2;b\n3 kg;c\n', {}],
  ["a pinned decimal mark", 'x,kind\n"1,250",a\n', { decimal: "," }],
])("a file with %s gives the same release and the same notes through DuckDB", async (_kind, csv, read) => {
  const folder = folderWith({ "data.csv": csv, "plan.json": { columns, read, budget: { epsilon: 1e6 }, analyses } });
  const path = join(folder, "data.csv");
  const plain = await outcomeOf(folder, path);
  expect(plain.error === "").toBe("decimal" in read);
  expect(await outcomeOf(folder, `duckdb:${path}`)).toEqual(plain);
});

test.each([
  [300_000, "500", 'Warning: "x" is mostly out of bounds: 300000 of its 300000'],
  [300_000, "CASE WHEN range < 120000 THEN 500 ELSE 5 END", ""],
  [10, "NULL::int", 'Warning: "x" is blank in every row.'],
])("a run on a table of %d rows in which x is %s warns: %s", async (rows, cell, warning) => {
  const folder = folderWith({ "plan.json": { columns, budget: { epsilon: 1 }, analyses } });
  const instance = await DuckDBInstance.create(join(folder, "data.duckdb"));
  const connection = await instance.connect();
  await connection.run(`CREATE TABLE t AS SELECT ${cell} AS x, 'a' AS kind FROM range(${rows})`);
  connection.closeSync();
  instance.closeSync();
  const { error } = await outcomeOf(folder, `duckdb:${join(folder, "data.duckdb")}`, "--table", "t");
  expect(error).toEqual(warning && expect.stringContaining(warning));
});
