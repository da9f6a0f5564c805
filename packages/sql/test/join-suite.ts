// What every engine must do with several tables.
import { copyOf, expr, tableOf, tablesSource, textOf } from "@hushstat/data/internal";
import { parseExpression } from "@hushstat/data/parser";
import { afterAll, expect, test } from "vitest";
import {
  columnsOfTable,
  numeric,
  randomRows,
  scanOf,
  SHOP,
  shopRecords,
  shopTables,
  showing,
  text,
} from "../../data/test/shop.js";
import { EXPRESSION_COLUMNS, EXPRESSION_ROWS, EXPRESSIONS } from "../../data/test/sql-expressions.js";
import { openTables } from "../src/internal.js";
import { answer } from "./engine-suite.js";
import { ENGINES, literal, quote, type EngineName } from "./sample.js";

export interface JoinHarness {
  readonly engine: EngineName;
  /** Makes some tables in one database, with alternate rows on each shard if there are shards, and says where it is. */
  create(tables: { name: string; columns: string; rows: string[] }[]): Promise<string>;
}

const TYPES = {
  numeric: ["double", "float8", "Nullable(Float64)"],
  text: ["varchar", "text", "Nullable(String)"],
  int: ["integer", "int4", "Nullable(Int32)"],
  long: ["bigint", "int8", "Nullable(Int64)"],
};

export function joinSuite({ engine, create }: JoinHarness, runs: number): void {
  const opened = [];
  afterAll(() => Promise.all(opened.map((source) => source.close())));

  /** Each table is its columns' types and its records. */
  async function open(tables, given = {}) {
    const prefix = `joined${opened.push({ close() {} })}_`;
    const url = await create(
      Object.entries(tables).map(([name, [types, records]]) => ({
        name: prefix + name,
        columns: Object.entries(types)
          .map(([column, type]) => `${quote(engine, column)} ${TYPES[type][ENGINES.indexOf(engine)]}`)
          .join(", "),
        rows: records.map((record) =>
          Object.keys(types)
            .map((column) => literal(engine, record[column]))
            .join(", "),
        ),
      })),
    );
    const stored = Object.keys(tables).map((name) => [name, { url, table: prefix + name, onWarning() {} }]);
    const source = await openTables({ ...Object.fromEntries(stored), ...given });
    opened.push(source);
    return source;
  }

  const typesOf = (columns) =>
    Object.fromEntries(columns.map(({ name, type }) => [name, type === "numeric" ? type : "text"]));
  const records = shopRecords(1);
  const idTypes = { users: { id: "int" }, orders: { user_id: "long" } };
  const shop = Object.fromEntries(
    Object.keys(SHOP).map((name) => [name, [{ ...typesOf(columnsOfTable(name)), ...idTypes[name] }, records[name]]]),
  );
  const reference = tablesSource(shopTables(records));

  test.each(["person", "row", "day"])(
    "random trees with joins give the rows that they give in memory, by %s",
    async (unit) => {
      // For one unit the public table is not in the database, and goes with the query.
      const source = await open(shop, unit === "row" ? { countries: shopTables(records).countries } : {});
      let filled = 0;
      for (let seed = 0; seed < (unit === "person" ? runs : runs / 3); seed++) {
        const aggregation = showing(randomRows(seed, { unit }));
        const expected = await answer(reference, aggregation);
        expect(await answer(source, aggregation).catch(String), `seed ${seed}`).toEqual(expected);
        filled += Number(expected.length > 0);
      }
      expect(filled).toBeGreaterThan(runs / 6);
    },
  );

  test("functions of text and dates give what they give in memory", async () => {
    const source = await open({ rows: [typesOf([...EXPRESSION_COLUMNS.values()]), EXPRESSION_ROWS] });
    const table = tableOf(
      EXPRESSION_ROWS.length,
      [...EXPRESSION_COLUMNS.values()].map((column) => [column, EXPRESSION_ROWS.map((row) => row[column.name])]),
    );
    for (const [written, kind] of EXPRESSIONS) {
      const column = kind === "text" ? text("result") : numeric("result");
      const { expression } = parseExpression(written, EXPRESSION_COLUMNS, "test", kind);
      const rows = { type: "derive", from: { type: "scan" }, columns: [{ column, expression }] };
      const aggregation = showing({ rows, columns: [numeric("n"), column] });
      expect(await answer(source, aggregation), written).toEqual(
        await answer(tablesSource({ rows: table }), aggregation),
      );
    }
  });

  const pairs = (first, second, more = {}) => ({
    ...{ type: "join", kind: "inner", columns: [], otherColumns: [], ...more },
    from: { type: "scan", table: first, owner: text("id") },
    other: { type: "scan", table: second, owner: text("id") },
  });
  const ids = (type, cells) => [{ id: type }, cells.map((id) => ({ id }))];

  test("ids match across types only where they are the same id", async () => {
    const big = 2n ** 53n;
    const source = await open({
      longs: ids("long", [7, 8, big, big + 1n, null]),
      texts: ids("text", ["7", "08", " 7 ", String(big + 1n), "", null]),
      doubles: ids("numeric", [7, 8.5, Number(big), null]),
    });
    const matches = (first, second) => answer(source, showing({ rows: pairs(first, second), columns: [] }));
    expect(await matches("longs", "texts")).toEqual(["7 2", `${big + 1n} 1`]);
    expect(await matches("longs", "doubles")).toEqual(["7 1"]);
    expect(await answer(source, { from: pairs("doubles", "doubles") })).toEqual(["3"]);
    expect(await answer(source, { from: pairs("doubles", "texts") })).toEqual(["2"]);
  });

  test("a join of many rows with many limits each side first, over all shards", async () => {
    const source = await open({ busy: ids("int", [...Array(40).fill(1), 2, 2]) });
    const rows = pairs("busy", "busy", { sideRows: 3 });
    expect(await answer(source, showing({ rows, columns: [] }))).toEqual(["1 9", "2 4"]);
  });

  test("a row that owns itself stays one row, though a public key repeats", async () => {
    const codes = (cells) => [{ code: "text" }, cells.map((code) => ({ code }))];
    const source = await open({ visits: codes(["a", "b", "c"]), places: codes(["a", "b", "b", "b"]) });
    const join = (kind) => ({
      ...{
        type: "join",
        kind,
        from: { type: "scan", table: "visits" },
        other: { type: "scan", table: "places", isPublic: true },
      },
      ...{
        columns: [],
        otherColumns: [copyOf(text("code"), "found")],
        keys: [[textOf(text("code")), textOf(text("code"))]],
      },
    });
    expect(await answer(source, showing({ rows: join("inner"), columns: [text("found")] }))).toEqual(["a 1"]);
    expect(await answer(source, showing({ rows: join("left"), columns: [text("found")] }))).toEqual([
      "(blank) 2",
      "a 1",
    ]);
  });

  test("what cannot be joined is refused from public facts", async () => {
    const source = await open({ users: shop.users }, { orders: shopTables(records).orders });
    const join = { ...pairs("users", "users"), other: scanOf("orders") };
    expect(() => source.check({ from: join })).toThrow(/tables.orders.data: is private/);
    expect(() => source.check({ from: pairs("users", "user") })).toThrow(/unknown table "user".*users/);
    const columns = [{ column: numeric("x"), expression: expr.abs({ op: "length", texts: ["a\0"] }) }];
    expect(() => source.check({ from: pairs("users", "users", { columns }) })).toThrow(/NUL/);
  });
}
