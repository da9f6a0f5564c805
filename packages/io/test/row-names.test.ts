import { parseCsv } from "@hushstat/io";
import { readHeader } from "@hushstat/io/node";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cellsOf, notesOf } from "./sample.js";

const COLUMNS = [
  { name: "note", type: "text" },
  { name: "x", type: "numeric" },
];
const parse = (records, options?) => parseCsv(`"note"\t"x"\n${records.join("\n")}\n`, COLUMNS, options);

test.each([
  ["a row name", '"17"\t"a"\t10', ["a", 10], /row name in front/],
  ["a row name and a line break that looks like two records", '"17"\t"a\nb"\t10', ["a\nb", 10], /row name in front/],
  ["a row name and a blank at the end", '"17"\t"a"\t""', ["a", NaN], /row name in front/],
  ["no row name", '"17"\t10', ["17", 10], /separator is/],
  ["a separator too many", '"17"\t10\t', ["17", 10], /set read.rowNames to true/],
  ["a bare number in front", '17\t"a"\t10', [null, NaN], /more fields than the header.*read.rowNames/],
  ["a word in front", '"ann"\t"a"\t10', [null, NaN], /more fields than the header/],
  ["two fields too many", '"17"\t"a"\t10\t5', [null, NaN], /more fields than the header/],
])("a record with %s is read by itself, as one row", (_kind, record, [note, x], message) => {
  for (const neighbour of ['"1"\t"z"\t1', '"z"\t1']) {
    const table = parse([neighbour, record]);
    expect(cellsOf(table)).toEqual([
      ["z", note],
      [1, x],
    ]);
    expect(notesOf(table)).toMatch(message);
  }
});

test("read.rowNames pins that every record has a name, or that none has", () => {
  const records = ['"ann"\t"a"\t10', "2\tb\t", '"3"\t"c\nd"\t30'];
  expect(cellsOf(parse(records, { rowNames: true }))).toEqual([
    ["a", "b", "c\nd"],
    [10, NaN, 30],
  ]);
  expect(cellsOf(parse(['"1"\t"a"\t10'], { rowNames: false }))).toEqual([[null], [NaN]]);
  expect(() => parseCsv('"x"\n"1"\t5\n', [COLUMNS[1]], { rowNames: true })).toThrow(/^read.separator/);
});

test("a header with a place for row names leaves a wide record spoiled", () => {
  expect(cellsOf(parseCsv('"","note","x"\n"1","a",10\n"2","b",2,5\n', COLUMNS))[1]).toEqual([10, NaN]);
});

test("the header is found above records with row names", async () => {
  const folder = mkdtempSync(join(tmpdir(), "hushstat-io-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "a.tsv"), '"note"\t"x"\n"1"\t"a"\t10\n"2"\t"b"\t20\n"3"\t"c"\t30\n');
  expect(await readHeader(join(folder, "a.tsv"))).toEqual({ names: ["note", "x"] });
});
