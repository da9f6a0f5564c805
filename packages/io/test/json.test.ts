import { parseTable } from "@hushstat/io";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { cellsOf, COLUMNS, EXPECTED, GRID, notesOf, read } from "./sample.js";

const [names, ...texts] = GRID;
const objectOf = (cells, keys = names) => Object.fromEntries(keys.map((key, column) => [key, cells[column]]));
const rows = texts.map((cells, row) =>
  objectOf(EXPECTED.map((column, place) => (place === 4 ? cells[4] : column[row]))),
);
const clean = JSON.stringify(rows);
const lines = rows.map((row) => JSON.stringify(row));

test.each([
  ["an array", clean],
  ["indents and Windows line ends", JSON.stringify(rows, null, 2).replaceAll("\n", "\r\n")],
  ["a byte-order mark", `\uFEFF${clean}`],
  ["UTF-16", Buffer.from(`\uFEFF${clean}`, "utf16le")],
  ["one cell in a code page", Buffer.from(Buffer.from(clean).toString("latin1").replace("Ã¼", "ü"), "latin1")],
  ["escapes", clean.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)],
  ["numbers as text", JSON.stringify(texts.map((cells) => objectOf(cells)))],
  [
    "keys in capitals",
    JSON.stringify(
      texts.map((cells) =>
        objectOf(
          cells,
          names.map((name) => name.toUpperCase()),
        ),
      ),
    ),
  ],
  ["Python's NaN", clean.replace("null", "NaN")],
  ["a missing key and an extra one", clean.replace('"age":null', '"more":[{"a":"]\\\\"}]')],
  ["last commas", clean.replace(/\}\]$/, ",},]")],
  ["lines", lines.join("\n")],
  ["lines with blank ones and any line end", `${lines[0]}\r\n\r\n${lines[1]}\r${lines[2]}\n ${lines[3]}\n\n`],
  ["gzipped lines", gzipSync(lines.join("\n"))],
])("JSON with %s gives the clean table", async (_kind, content) => {
  const table = await read(content);
  expect(cellsOf(table)).toEqual(EXPECTED);
  expect(
    await parseTable(
      Array.from(Buffer.from(content), (byte) => Uint8Array.of(byte)),
      COLUMNS,
    ),
  ).toEqual(table);
});

test.each([
  ["a cut array", clean.slice(0, -1), /ends before its array/],
  ["a broken row", clean.replace('"age":51', "age:51"), /not valid JSON at row 2/],
  ["two arrays", clean + clean, /something follows/],
  ["a comment", `// people\n${clean}`, /comment/],
  ["a code fence", `\`\`\`json\n${clean}\n\`\`\``, /code fence/],
  ["a wrapper", JSON.stringify({ data: rows }), /array of objects/],
  ["an indented wrapper", `{"data": [\n${lines.join(",\n")}\n]}`, /array of objects/],
  ["lists for rows", JSON.stringify(GRID), /array of objects/],
  ["a key that no row has", clean.replaceAll('"age"', '"agee"'), /Did you mean "agee"/],
  ["deep nesting", "[".repeat(100_000), /deeper than the limit of 64/],
  ["a long row", `[{"note":"${"x".repeat(2 ** 24)}"}]`, /row 1 is longer than the limit of 16 MiB/],
  ["nothing", " \n", /empty/],
])("JSON with %s is refused with the cause", (_kind, text, cause) =>
  expect(read(text, { format: "json" })).rejects.toThrow(cause),
);

test("an array in a file that is said to be lines is refused with the cause", () =>
  expect(read(clean, { format: "jsonl" })).rejects.toThrow(/set read.format to json/));

test("a broken line is one missing row", async () => {
  const table = await read(`{"age": "\n${lines.join("\n")}`, { format: "jsonl" });
  expect(cellsOf(table)[0]).toEqual([NaN, ...EXPECTED[0]]);
  expect(notesOf(table)).toMatch(/1 row \(line 1\) holding no valid JSON/);
});

test("long ids keep their digits, paths reach into objects, and inherited names are not cells", async () => {
  const columns = [
    { name: "id", type: "text" },
    { name: "home.floor", type: "numeric" },
    { name: "constructor", type: "numeric" },
  ];
  const text =
    '[{"id":9007199254740993,"home":{"floor":-Infinity}},{"id":"NaN,]","constructor":1,"home":{"floor":[2]}}]';
  expect(cellsOf(await read(text, {}, columns))).toEqual([
    ["9007199254740993", "NaN,]"],
    [-Infinity, NaN],
    [NaN, 1],
  ]);
});

test("comments and code fences between lines are not rows", async () => {
  const text = ["```jsonl", "// people", ...lines, "```"].join("\n");
  expect(cellsOf(await read(text, { format: "jsonl" }))).toEqual(EXPECTED);
});

test("a code page that breaks the syntax is named as the cause", async () => {
  // The second byte of this character is a backslash in ASCII.
  const [bytes, columns] = [Buffer.from('{"a":"\x95\x5c\x83\x7c"}', "latin1"), [{ name: "a", type: "text" }]];
  await expect(read(bytes, {}, columns)).rejects.toThrow(/set read.encoding/);
  expect(cellsOf(await read(bytes, { encoding: "shift_jis" }, columns))).toEqual([["表ポ"]]);
});

test.each([0, 2])("pandas' JSON by columns, indented by %d, is refused with the way to save it by rows", (indent) =>
  expect(read(JSON.stringify({ age: { 0: 34, 1: 51 } }, null, indent))).rejects.toThrow(/orient="records"/),
);
