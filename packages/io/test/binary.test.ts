import { readHeader, readTable } from "@hushstat/io/node";
import { repeat } from "#support";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { cellsOf, COLUMNS, EXPECTED, GRID, notesOf, read } from "./sample.js";

const SAMPLES = [
  ["people.xlsx", 1],
  ["people.parquet", 300],
  ["people-lz4.arrow", 30],
  ["people-zstd.arrows", 30],
];
const pathOf = (name) => `packages/io/test/samples/${name}`;

test.each(SAMPLES)("%s gives the clean table from a file, a stream and gzip", async (name, copies) => {
  const expected = EXPECTED.map((column) => repeat(copies, () => column).flat());
  const bytes = readFileSync(pathOf(name));
  for (const table of [await readTable(pathOf(name), COLUMNS), await read(bytes), await read(gzipSync(bytes))])
    expect(cellsOf(table)).toEqual(expected);
  expect((await readTable(pathOf(name), [])).rowCount).toBe(4 * copies);
  expect((await readHeader(pathOf(name))).names.slice(0, 6)).toEqual(GRID[0]);
  await expect(read(bytes, {}, [{ name: "agee", type: "text" }])).rejects.toThrow(/Did you mean "age"/);
});

test.each(SAMPLES)("%s is refused when cut short", async (name) => {
  const bytes = readFileSync(pathOf(name));
  for (const share of [0.1, 0.5, 0.9, 0.99])
    await expect(read(bytes.subarray(0, bytes.length * share))).rejects.toThrow(/damaged, cut short/);
});

test.each(SAMPLES.slice(1))("%s keeps a 64-bit id whole, and a list is unreadable", async (name) => {
  const columns = ["id", "list"].map((column) => ({ name: column, type: "text" }));
  const table = await readTable(pathOf(name), columns);
  expect(cellsOf(table).map(([first]) => first)).toEqual(["9223372036854775807", null]);
  expect(table.report.columns[1].unreadable).toBe(table.rowCount);
});

/** A workbook whose first shown sheet has these rows. Style 1 is a date, and style 2 a percentage. */
function workbook(rows, { book = "", after = "", format = 'numFmtId="14"' } = {}) {
  const link = (id, type, target) => `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const sheet = (body) => `<x:worksheet><x:sheetData>${body}</x:sheetData>${after}</x:worksheet>`;
  const parts = {
    "xl/workbook.xml": `<workbook>${book}<sheet name="Old" state="hidden" r:id="a"/><sheet name="R&amp;D" r:id="b"/></workbook>`,
    "xl/_rels/workbook.xml.rels": `<r>${link("a", "worksheet", "a.xml")}${link("b", "worksheet", "/xl/b.xml")}${link("s", "sharedStrings", "s.xml")}${link("t", "styles", "t.xml")}</r>`,
    "xl/a.xml": sheet('<row><c t="s"><v>0</v></c></row><row><c><v>-1</v></c></row>'),
    "xl/b.xml": sheet(rows),
    "xl/s.xml": "<sst><si><r><t>A</t></r><r><t>ge </t></r><rPh><t>sound</t></rPh></si></sst>",
    "xl/t.xml":
      '<s><numFmt numFmtId="164" formatCode="[Red]0 &quot;days&quot;"/><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>' +
      `<numFmt ${format}/><cellXfs><xf numFmtId="164"/><xf ${format}/><xf numFmtId="9"/></cellXfs></s>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

const AGE = [{ name: "age", type: "numeric" }];
const HEADER = '<row r="3"><c r="AB3" t="s"><v>0</v></c></row>';
const text = (content) => `t="inlineStr"><is><t>${content}</t></is>`;

test.each([
  ["a number in a format with a word", "><v>5</v>", 5, /sheet "R&D" is read; read.sheet names another: Old/],
  ["a number as text", text("1&#160;234,5"), 1234.5, /decimal comma/],
  ["a formula", "><f>2+3</f><v>5</v>", 5, /R&D/],
  ["a formula that was never computed", "><f>2+3</f>", NaN, /no saved result/],
  ["an error", 't="e"><v>#REF!</v>', NaN, /spreadsheet error/],
  ["a truth value", 't="b"><v>1</v>', 1, /R&D/],
  ["a date", 's="1"><v>25570.5</v>', 1.5, /days since 1970/],
  ["a date beyond the calendar", 's="1"><v>1e300</v>', NaN, /does not exist/],
  ["a percentage", 's="2"><v>0.12</v>', 0.12, /12% is 0.12/],
  ["a label of totals", text("Total"), NaN, /row of totals/],
])("a sheet's cell with %s is read or explained", async (_kind, cell, value, note) => {
  const table = await read(
    workbook(`${HEADER}<row r="9"><c r="AB9" ${cell}</c></row><row r="10"><c r="A10" s="1"/></row>`),
    {},
    AGE,
  );
  expect(cellsOf(table)).toEqual([[value]]);
  expect(notesOf(table)).toMatch(note);
});

const custom = (code) => `numFmtId="165" formatCode="${code.replaceAll('"', "&quot;")}"`;

test.each([
  ...[22, 31, 35, 52, 56, 71, 81].map((id) => [`numFmtId="${id}"`, 25570, 1]),
  ...["dd/mm/yyyy", "[$-F800]dddd", "mm", 'm"月"', '[$-411]ggge"年"'].map((code) => [custom(code), 25570, 1]),
  ['numFmtId="35"', 0.25, 0.25],
  ...["General", "0.00E+00", "mm:ss", "[h]:mm", "[mm]", '0 "m"', "#,##0\\ [$€-407]"].map((code) => [
    custom(code),
    25570,
    25570,
  ]),
])("a cell of format %s that holds %d reads as %d", async (format, held, value) => {
  const bytes = workbook(`${HEADER}<row><c r="AB4" s="1"><v>${held}</v></c></row>`, { format });
  expect(cellsOf(await read(bytes, {}, AGE))).toEqual([[value]]);
});

test("a sheet's title, calendar, hidden rows and merged cells are handled and told of", async () => {
  const rows = `<row><c ${text("Report")}</c></row>${HEADER}<row hidden="1"><c r="AB4" s="1"><v>24108</v></c></row>`;
  const bytes = workbook(rows, { book: '<workbookPr date1904="1"/>', after: '<mergeCell ref="AB4:AB5"/>' });
  const table = await read(bytes, {}, AGE);
  expect(cellsOf(table)).toEqual([[1]]);
  expect(notesOf(table)).toMatch(/header is taken from row 3[^]*hidden[^]*merged/);
  expect(cellsOf(await read(bytes, { sheet: "old" }, AGE))).toEqual([[-1]]);
  await expect(read(bytes, { sheet: "Odd" }, AGE)).rejects.toThrow(/^read.sheet: .*"Old"/);
  await expect(read(bytes)).rejects.toThrow(/no such column.*read.sheet names another/);
});

test("a workbook's parts are found by their links, whatever their names", async () => {
  const parts = unzipSync(workbook(`${HEADER}<row><c r="AB4"><v>7</v></c></row>`));
  const links = strFromU8(parts["xl/_rels/workbook.xml.rels"]).replace("/xl/b.xml", "../my%20sheets/b.xml");
  const moved = {
    "_rels/.rels": strToU8('<r><Relationship Type="x/officeDocument" Target="/book/main2.xml"/></r>'),
    "book/main2.xml": parts["xl/workbook.xml"],
    "book/_rels/main2.xml.rels": strToU8(links),
    "book/s.xml": parts["xl/s.xml"],
    "my sheets/b.xml": parts["xl/b.xml"],
  };
  expect(cellsOf(await read(zipSync(moved), {}, AGE))).toEqual([[7]]);
});

test("a formula's 0 is no result in a workbook that still awaits its calculation", async () => {
  const cells = ["<f>1+1</f><v>0</v>", "<f>1+1</f><v>2</v>", "<v>0</v>"];
  const rows = HEADER + cells.map((cell) => `<row><c r="AB">${cell}</c></row>`).join("");
  const waiting = await read(workbook(rows, { book: '<calcPr fullCalcOnLoad="1"/>' }), {}, AGE);
  expect(cellsOf(waiting)).toEqual([[NaN, 2, 0]]);
  expect(notesOf(waiting)).toMatch(/1 cell \(row 4\) holding a formula with no saved result/);
  expect(cellsOf(await read(workbook(rows), {}, AGE))).toEqual([[0, 2, 0]]);
});

test("an archive that is no workbook, and a sheet without its end, are refused", async () => {
  await expect(read(zipSync({ "_rels/.rels": strToU8("<r/>") }))).rejects.toThrow(/zip archive but not an xlsx/);
  const parts = unzipSync(workbook(HEADER));
  parts["xl/b.xml"] = strToU8(strFromU8(parts["xl/b.xml"]).replace("</x:worksheet>", ""));
  await expect(read(zipSync(parts), { sheet: "R&D" }, AGE)).rejects.toThrow(/damaged/);
});
