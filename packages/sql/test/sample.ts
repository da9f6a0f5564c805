// One awkward table, and the statements that put it in each engine.
import type { Table, Totals } from "@hushstat/core";

export const EVIL = 'a"; drop table t; --';
export const TABLE = "t'`\" \\ $1 ?";

const DOUBLES = [
  ...[
    null,
    NaN,
    Infinity,
    -Infinity,
    0,
    -0,
    5e-324,
    -5e-324,
    1e-310,
    1e-300,
    1e308,
    Number.MAX_VALUE,
    -Number.MAX_VALUE,
  ],
  ...[
    0.1,
    0.3,
    0.5,
    -0.5,
    1,
    1.5,
    2,
    2.5,
    -2.5,
    0.49999999999999994,
    1 / 3,
    99.99999999999999,
    100,
    2 ** 53,
    -(2 ** 26),
  ],
];
export const WORDS = [
  "a",
  "b",
  "it's",
  'q"`',
  "back\\slash",
  "\\",
  "'); drop table t; --",
  "$1 {x:y} ?",
  "é",
  "😀",
  "x\ny",
];
const NUMERALS = [
  ...[
    null,
    "",
    "junk",
    "1",
    "1.0",
    " 2.5 ",
    "+3",
    "-.5",
    "7.",
    "1e2",
    "1E-2",
    "0.007",
    "8.41",
    "-",
    ".",
    "1e",
    "1_0",
    "0x10",
  ],
  ...[
    "NaN",
    "Infinity",
    "-Infinity",
    "1e400",
    "-1e400",
    "1e-400",
    "1e99999999999",
    "0e99999999999",
    "1e-99999999999",
    "١",
  ],
];
const LONGS = [null, 0n, 1n, 2n, -3n, 2n ** 53n + 1n, 2n ** 53n, 2n ** 63n - 1n, -(2n ** 63n)];

/** Each column's cells, which repeat, and its type in DuckDB, PostgreSQL and ClickHouse. */
const COLUMNS: Record<string, { cells: unknown[]; types: string[] }> = {
  [EVIL]: { cells: DOUBLES, types: ["double", "float8", "Nullable(Float64)"] },
  "back`\\": { cells: DOUBLES.slice(1), types: ["double", "float8", "Float64"] },
  single: { cells: [null, NaN, Math.fround(0.1), 1, Infinity], types: ["float", "float4", "Nullable(Float32)"] },
  long: { cells: LONGS, types: ["bigint", "int8", "Nullable(Int64)"] },
  // It has the name of the first alias.
  h_0: { cells: [0, 1, 2, 1, 100, 7, 2], types: ["smallint", "int2", "UInt8"] },
  price: { cells: [null, 0.3, 1, 2.5, -19.99, 100], types: ["decimal(12, 2)", "numeric", "Nullable(Decimal(12, 2))"] },
  numeral: { cells: NUMERALS, types: ["varchar", "text", "Nullable(String)"] },
  word: { cells: [null, "", ...WORDS], types: ["varchar", "varchar(40)", "Nullable(String)"] },
  person: {
    cells: [null, ...Array.from({ length: 22 }, (_, id) => `p${id}`)],
    types: ["varchar", "text", "Nullable(String)"],
  },
};
const ROWS = 600;
const cellsOf = ({ cells }: { cells: unknown[] }) =>
  Array.from({ length: ROWS }, (_, row) => cells[row % cells.length]);

export function tableOf(cells: Record<string, ArrayLike<unknown>>): Table {
  const domain = { type: "text" } as const;
  const columns = new Map(Object.entries(cells).map(([name, list]) => [name, { domain, cells: list }]));
  return { rowCount: Object.values(cells)[0].length, columns };
}

export const SAMPLE = tableOf(Object.fromEntries(Object.entries(COLUMNS).map(([name, own]) => [name, cellsOf(own)])));

export const ENGINES = ["DuckDB", "PostgreSQL", "ClickHouse"] as const;
export type EngineName = (typeof ENGINES)[number];

export const quote = (engine: EngineName, name: string): string =>
  engine === "ClickHouse" ? `\`${name.replace(/[`\\]/g, "\\$&")}\`` : `"${name.replaceAll('"', '""')}"`;

export function literal(engine: EngineName, cell: unknown, type = ""): string {
  if (cell === null) return "NULL";
  if (engine !== "ClickHouse") return `'${(Object.is(cell, -0) ? "-0.0" : String(cell)).replaceAll("'", "''")}'`;
  if (typeof cell === "string") return `'${cell.replace(/['\\]/g, "\\$&")}'`;
  if (!type.includes("Float")) return String(cell);
  return `reinterpretAsFloat64(unhex('${Buffer.from(Float64Array.of(cell as number).buffer).toString("hex")}'))`;
}

/** The sample's columns and rows in SQL. */
export function sampleSql(engine: EngineName): { columns: string; rows: string[] } {
  const typed = Object.entries(COLUMNS).map(([name, own]) => ({
    name,
    cells: cellsOf(own),
    type: own.types[ENGINES.indexOf(engine)],
  }));
  return {
    columns: typed.map(({ name, type }) => `${quote(engine, name)} ${type}`).join(", "),
    rows: Array.from({ length: ROWS }, (_, row) =>
      typed.map(({ cells, type }) => literal(engine, cells[row], type)).join(", "),
    ),
  };
}

/** One line for each group, sorted: its keys, its rows, its sums and its distinct cells. */
export function lines({ keys, rows, sums, distinct }: Totals): string[] {
  const lists = [...keys, rows, ...sums, ...(distinct ? [distinct] : [])];
  return Array.from(rows, (_, group) => lists.map((list) => list[group]).join(" ")).sort();
}
