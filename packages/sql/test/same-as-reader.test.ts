// A file must give the same rows through DuckDB as through Hushstat's own reader.
import { readTable } from "@hushstat/io/node";
import { tableSource } from "@hushstat/mechanisms";
import fc from "fast-check";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { openTable } from "../src/internal.js";
import { byLevel, category, numeric, text, whole } from "./aggregations.js";
import { answer } from "./engine-suite.js";

const directory = mkdtempSync(join(tmpdir(), "hushstat-sql-"));
afterAll(() => rmSync(directory, { recursive: true }));

const LEVELS = ["a", "b\nc"];

/** Every row's two cells, as each reader finds them. */
async function bothWays(name, content, { emptyRows = "keep", x = "x" } = {}) {
  const rows = { keys: [whole(numeric(x)), byLevel("the kind", LEVELS)].map((key) => ({ ...key, blank: 9 })) };
  writeFileSync(join(directory, name), content);
  const table = await readTable(join(directory, name), [numeric(x), category("the kind", LEVELS)], { emptyRows });
  const database = await openTable({ url: `duckdb:${name}`, directory, read: { emptyRows }, onWarning() {} });
  return Promise.all([answer(tableSource(table), rows), answer(database, rows).finally(() => database.close())]);
}

const CSV = 'x,the kind\n1,a\n2,"b\nc"\n';
const LINES = '{"x":1,"the kind":"a"}\n{"x":2,"the kind":"b\\nc"}\n';
const ROWS = ["1 0 1", "2 1 1"];

test.each([
  ["an extension in capitals", "A.CSV.GZ", gzipSync(CSV)],
  ["gzip under a plain name", "a.csv", gzipSync(CSV)],
  ["plain text under the name of gzip", "a.csv.gz", CSV],
  ["gzip of two members", "a.csv.gz", Buffer.concat([gzipSync(CSV.slice(0, 14)), gzipSync(CSV.slice(14))])],
  ["UTF-16", "a.csv", Buffer.from(`\uFEFF${CSV}`, "utf16le")],
  ["big-endian UTF-16", "a.csv", Buffer.from(`\uFEFF${CSV}`, "utf16le").swap16()],
  ["a line that names the separator", "a.csv", `\uFEFFsep=;\r\n${CSV.replaceAll(",", ";")}`],
  ["blank lines above the header", "a.csv", `\n \r\n${CSV}`],
  ["a header in another case", "a.csv", CSV.replace("x,the kind", "X,The  Kind")],
  ["a quoted line break in the header", "a.csv", CSV.replace("the kind", '"the\r\nkind"')],
  ["three kinds of line end", "a.csv", 'x,the kind\r\n1,a\r2,"b\nc"\n'],
  ["lines of spaces", "a.csv", `${CSV.replace("a\n", "a\n   \n\n")} `],
  ["R's row names", "a.tsv", '"x"\t"the kind"\n"1"\t1\t"a"\n"7"\t2\t"b\nc"\n'],
  ["a separator after each record", "a.csv", '"x","the kind"\n"1","a",\n"2","b\nc",\n'],
  ["a title above the header", "a.csv", `Visits in 2026\n\n${CSV}`],
  ["full-width letters and digits", "a.csv", CSV.replace("1,a", "1,\uff41")],
  ["a list of JSON objects", "a.json", `[${LINES.trim().replace("\n", ",")}]`],
  ["JSON Lines with a byte-order mark", "a.jsonl", `\uFEFF${LINES}`],
  ["JSON Lines under a name in capitals", "A.JSONL.GZ", gzipSync(LINES)],
  ["JSON Lines that end in returns", "a.jsonl", LINES.replaceAll("\n", "\r")],
  ["JSON Lines with comments and a code fence", "a.jsonl", `\`\`\`json\n // made up\n${LINES}# the end\n\`\`\``],
  ["JSON keys in another case", "a.jsonl", LINES.replace('"x"', '"X"').replace("the kind", "The Kind")],
])("%s", async (_kind, name, content) => {
  expect(await bothWays(name, content)).toEqual([ROWS, ROWS]);
});

test("a path reaches into a JSON object", async () => {
  const nested = LINES.replace(/"x":(\d)/g, '"home":{"x":$1}');
  expect(await bothWays("a.jsonl", nested, { x: "home.x" })).toEqual([ROWS, ROWS]);
});

test.each([
  ["keep", ["9 9 3"]],
  ["inner", ["9 9 1"]],
  ["skip", []],
])("rows of empty cells, with emptyRows: %s", async (emptyRows, blanks) => {
  const expected = [...ROWS, ...blanks];
  expect(await bothWays("a.csv", `${CSV.replace("a\n", "a\n,\n")}"",""\n , \n`, { emptyRows })).toEqual([
    expected,
    expected,
  ]);
});

test("records and line ends that straddle chunks", async () => {
  const content = `x,the kind\n${'1,a\r\n2,"b\nc"\r\n  \r\n,\n'.repeat(160_000)}`;
  const expected = ["1 0 160000", "2 1 160000", "9 9 160000"];
  expect(await bothWays("a.csv", content)).toEqual([expected, expected]);
});

test("any mix of such records", () => {
  const records = ["1,a", '"2","b\nc"', '"5",3,a', '"6",,""', "4", ",", "", " ", '""', '"",""', '"""",', ",a,"];
  const line = fc.tuple(fc.constantFrom(...records), fc.constantFrom("\n", "\n", "\n", "\r\n", "\r"));
  const emptyRows = fc.constantFrom("keep", "inner", "skip");
  const property = fc.asyncProperty(fc.array(line, { maxLength: 6 }), emptyRows, async (lines, emptyRows) => {
    const [own, throughDuckDb] = await bothWays("a.csv", `x,the kind\n${lines.flat().join("")}`, { emptyRows });
    expect(throughDuckDb).toEqual(own);
  });
  return fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([
  ["a.csv", CSV],
  ["a.jsonl", LINES],
])("one column of %s cannot be declared under two names", async (name, content) => {
  writeFileSync(join(directory, name), content);
  const database = await openTable({ url: `duckdb:${name}`, directory });
  expect(() => database.check({ keys: [whole(numeric("x"))], distinct: text("X") })).toThrow(/same column as/);
  await database.close();
});

test("one column can be read in two ways at once, and later in a third", async () => {
  writeFileSync(join(directory, "a.csv"), "x,y\n007,a\n7,b\nseven,c\n");
  const database = await openTable({ url: "duckdb:a.csv", directory, onWarning() {} });
  const keys = [
    { type: "text", column: text("x") },
    { ...whole(numeric("x")), blank: 0 },
  ];
  expect(await answer(database, { keys })).toEqual(["007 7 1", "7 7 1", "seven 0 1"]);
  expect(await answer(database, { keys: [keys[0], byLevel("x", ["seven"]), byLevel("y", ["b", "c"])] })).toEqual([
    "seven 0 1 1",
  ]);
  await database.close();
});

test("ids that differ only in half of a surrogate pair stay apart", async () => {
  writeFileSync(
    join(directory, "a.jsonl"),
    ["\\ud800", "\\ud801", "\\uffffd800", "\\ufffd"].map((id) => `{"x":"${id}"}\n`).join(""),
  );
  const database = await openTable({ url: "duckdb:a.jsonl", directory, onWarning() {} });
  expect(await answer(database, { distinct: text("x") })).toEqual(["4 4"]);
  await database.close();
});
