import { DuckDBInstance } from "@duckdb/node-api";
import { tableOf, Workspace } from "@hushstat/data/internal";
import { parseExpression } from "@hushstat/data/parser";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { text } from "../../data/test/shop.js";
import { EXPRESSION_COLUMNS, EXPRESSION_ROWS, EXPRESSIONS } from "../../data/test/sql-expressions.js";
import { openTables, runStatements } from "../src/internal.js";
import { answer } from "./engine-suite.js";
import { joinSuite } from "./join-suite.js";
import { literal } from "./sample.js";

const directory = mkdtempSync(join(tmpdir(), "hushstat-joins-"));
afterAll(() => rmSync(directory, { recursive: true }));

let made = 0;
async function create(tables) {
  const url = `duckdb:${join(directory, `${made++}.duckdb`)}`;
  const statementsOf = ({ name, columns, rows }) => [
    `CREATE TABLE ${name} (${columns})`,
    `INSERT INTO ${name} VALUES (${rows.join("), (")})`,
  ];
  await runStatements(url, tables.flatMap(statementsOf));
  return url;
}

describe("DuckDB", () => joinSuite({ engine: "DuckDB", create }, Number(process.env.HUSHSTAT_TREES ?? 45)));

test("functions of text and dates mean what DuckDB's own do", async () => {
  const columns = [...EXPRESSION_COLUMNS.values()];
  const cellOf = ({ name, type, date }, row) =>
    date
      ? `epoch_ms(${row[name] === null ? "NULL::bigint" : Math.round(row[name] * 864e5)})`
      : type === "numeric"
        ? row[name]
        : literal("DuckDB", row[name]);
  const rows = EXPRESSION_ROWS.map((row) => columns.map((column) => cellOf(column, row)).join(", "));
  const from = `(VALUES (${rows.join("), (")})) AS given("${columns.map(({ name }) => name).join('", "')}") ORDER BY n`;
  const table = tableOf(
    rows.length,
    columns.map((column) => [column, EXPRESSION_ROWS.map((row) => row[column.name])]),
  );
  const [workspace, instance] = [new Workspace(table), await DuckDBInstance.create()];
  const connection = await instance.connect();
  for (const [written, kind] of EXPRESSIONS) {
    const { expression } = parseExpression(written, EXPRESSION_COLUMNS, "test", kind);
    const cells = (await connection.runAndReadAll(`SELECT ${written} FROM ${from}`)).getRowsJS().flat();
    if (kind === "text")
      expect(workspace.texts(expression.texts[0], table), written).toEqual(cells.map((cell) => cell ?? ""));
    else {
      const expected = cells.map((cell) => (cell instanceof Date ? cell.getTime() / 864e5 : Number(cell ?? NaN)));
      const close = expected.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 9)));
      expect([...workspace.values([expression], table)[0]], written).toEqual(close);
    }
  }
  connection.closeSync();
  instance.closeSync();
});

test("data files of different kinds are joined in one instance, and warn for their own table", async () => {
  writeFileSync(join(directory, "users.csv"), "id,age\n1,30\n2,old\n");
  writeFileSync(join(directory, "orders.jsonl"), '{"id":1}\n{"id":"1"}\n{"id":2}\n{"id":3}\n');
  const warnings = [];
  const at = (file) => ({ url: `duckdb:${file}`, directory, onWarning: (message) => warnings.push([file, message]) });
  const source = await openTables({ orders: at("orders.jsonl"), users: at("users.csv") });
  const age = { name: "age", type: "numeric" };
  const [from, other] = ["orders", "users"].map((table) => ({ type: "scan", table, owner: text("id") }));
  const otherColumns = [{ column: age, expression: { op: "column", column: age } }];
  const rows = { type: "join", kind: "inner", from, other, columns: [], otherColumns };
  expect(await answer(source, { from: rows, distinct: age })).toEqual(["3 1"]);
  expect(warnings).toEqual([["users.csv", expect.stringMatching(/"age": 1 cell.*unreadable/)]]);
  await source.close();
});

test("tables in different databases are refused before any is opened", async () => {
  const url = await create([{ name: "t", columns: "id int", rows: ["1"] }]);
  await expect(openTables({ one: { url, table: "t" }, other: { url: "duckdb:x.csv" } })).rejects.toThrow(
    /one DuckDB database/,
  );
  await expect(openTables({ one: { url, table: "t" }, other: { pool: {}, table: "t" } })).rejects.toThrow(
    /in one database/,
  );
});

test("ids under a collation are refused in a join, since each table would spell a person its own way", async () => {
  const url = await create([{ name: "t", columns: "id varchar COLLATE nocase", rows: ["'a'"] }]);
  const source = await openTables({ t: { url, table: "t" } });
  const scan = { type: "scan", owner: text("id") };
  const from = { type: "join", kind: "inner", from: scan, other: scan, columns: [], otherColumns: [] };
  expect(() => source.check({ from })).toThrow(/columns.id: takes different spellings/);
  await source.close();
});
