import { parseCsv, parseTable } from "@hushstat/io";
import { repeat } from "#support";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { cellsOf, COLUMNS, csvOf, EXPECTED, GRID, notesOf, read, withColumn } from "./sample.js";

const clean = csvOf();
const [header, ...rows] = GRID;
const utf16 = (text) => Buffer.from(text, "utf16le");
const semicolons = (grid) => csvOf(grid, { separator: ";" });
const incomes = (...cells) => withColumn("income", cells);
const dates = (...cells) => csvOf(withColumn("joined", cells));

test.each([
  ["nothing odd", clean],
  ["a byte-order mark", `\uFEFF${csvOf(GRID, { quoteAll: true })}`],
  ["UTF-16", utf16(`\uFEFF${clean}`)],
  ["UTF-16 without a mark", utf16(clean)],
  ["big-endian UTF-16", utf16(`\uFEFF${clean}`).swap16()],
  ["UTF-16 and tabs", utf16(`\uFEFF${csvOf(GRID, { separator: "\t", end: "\r\n" })}`), /separator is "\\t"/],
  [
    "one cell in a code page",
    Buffer.from(Buffer.from(clean).toString("latin1").replace("Ã¼", "ü"), "latin1"),
    /Windows-1252/,
  ],
  ["decomposed accents", clean.normalize("NFD")],
  ["Windows line ends", csvOf(GRID, { end: "\r\n" })],
  ["old Mac line ends", csvOf(GRID, { end: "\r" })],
  ["mixed line ends", clean.replace("\n", "\r\n").replace("plain\n", "plain\r")],
  ["no last line end", clean.trimEnd()],
  ["blank lines", `\n${csvOf(GRID, { end: "\n  \n" })}\n\n\x1a`],
  ["rows of separators", `${clean},,,,,\n,,,,,\n`, /2 rows .* skipped/],
  ["a separator at each row's end", csvOf(GRID, { end: ",\n" })],
  ["a separator at each record's end", csvOf([header]) + csvOf(rows, { end: ",\n" })],
  ["spaces after separators", csvOf(GRID, { gap: " " })],
  ["padded cells", csvOf(GRID.map((row) => row.map((cell) => ` ${cell}\u00a0`)))],
  ["NULs after text", clean.replace("plain", "plain\0\0")],
  ["every field quoted", csvOf(GRID, { quoteAll: true })],
  ["semicolons", semicolons(GRID), /separator is ";"/],
  ["bars", csvOf(GRID, { separator: "|" })],
  ["a sep= line", `sep=~\r\n${csvOf(GRID, { separator: "~" })}`],
  ["a title", `People, by age\n\n${semicolons(GRID)}`, /header is taken from line 3/],
  ["export details", `Exported,2024-01-01\nBy,"me"\n${clean}`, /line 3/],
  ["two header rows", `Person,,,Place,,\n${clean}`, /line 2/],
  ["a code fence", `\`\`\`csv\n${clean}\`\`\`\n`, /fence/],
  ["capitals in the header", csvOf([header.map((name) => `${name.toUpperCase()} `), ...rows])],
  ["another column order, and one more column", csvOf(GRID.map((row) => ["x", ...row.toReversed()]))],
  ["levels in another case", csvOf(withColumn("city", ["ZÜRICH", "são  paulo", "zürich", "NONE"]))],
  ["TRUE and False", csvOf(withColumn("smoker", ["TRUE", "False", "True", "FALSE"]))],
  ["yes, N, 1 and FALSCH", csvOf(withColumn("smoker", ["yes", "N", "1", "FALSCH"])), /true or false/],
  ["34.0, exponents and NA", csvOf(withColumn("age", ["34.0", "5.1E+1", "NA", "+７"])), /read as missing/],
  ["decimal commas", semicolons(incomes("1250,5", "48000", "-0,25", "1234567,12")), /decimal comma/],
  ["thousands commas", csvOf(incomes("1,250.5", "48,000", "-0.25", "12,34,567.12")), /1,234 read as thousands/],
  ["thousands spaces", semicolons(incomes("1\u00a0250,5", "48\u202f000", "-0,25", "1'234'567.12"))],
  [
    "thousands points",
    semicolons(incomes("1.250,5", "48.000", "-0,25", "1.234.567,12")),
    /^The sep[^]*quotes/,
    { decimal: "," },
  ],
  ["a typographic minus", csvOf(incomes("1250.5", "48000", "−0.25", "1234567.12"))],
  ["brackets and currency", csvOf(incomes("$1,250.50", "48000 €", "($0.25)", "£1234567.12")), /negative/],
  ["a trailing minus", csvOf(incomes("1250.5", "48000", "0.25-", "1234567.12")), /negative/],
  ["dates with dots", dates("01.03.2020", "25.12.2021", "4.7.2019", "13.01.2022")],
  ["dates with names", dates("1 Mar 2020", "December 25, 2021", "04-Jul-2019", "2022/01/13")],
  [
    "dates with times",
    dates("2020-03-01T00:00:00Z", "2021-12-25 00:00", "2019-07-04T02:00+02:00", "1/13/2022 12:00 AM"),
  ],
  ["the day first", dates("01/03/2020", "25/12/2021", "04/07/2019", "13/01/2022"), undefined, { dates: "day-first" }],
  ["the month first", dates("3/1/2020", "12/25/2021", "7/4/2019", "1/13/2022"), undefined, { dates: "month-first" }],
  ["gzip", gzipSync(clean)],
  ["gzip in two members", Buffer.concat([gzipSync(clean.slice(0, 50)), gzipSync(clean.slice(50))])],
])("a file with %s gives the clean table", async (_kind, content, note = /./, options) => {
  const table = await read(content, options);
  expect(cellsOf(table)).toEqual(EXPECTED);
  expect(notesOf(table)).toMatch(note);
  const byteByByte = Array.from(Buffer.from(content), (byte) => Uint8Array.of(byte));
  expect(await parseTable(byteByByte, COLUMNS, options)).toEqual(table);
});

test.each([
  [
    "1.234 beside semicolons",
    semicolons(incomes("1", "48.000", "2", "3")),
    /1 cell \(line 3\) such as 1.234 .* read.decimal/,
  ],
  ["1.234 beside decimal commas", csvOf(incomes("1,5", "48.000", "2", "3")), /such as 1.234/],
  ["1,234 beside semicolons", semicolons(incomes("1", "48,000", "2", "3")), /1,234 read with a decimal comma/],
  ["percentages", csvOf(incomes("12%", "1", "2", "3")), /percent sign/],
  ["a word before a number", csvOf(incomes("about 12", "1", "2", "3")), /unreadable as a number/],
  ["a spreadsheet error", csvOf(incomes("#DIV/0!", "1", "2", "3")), /spreadsheet error/],
  ["dates in either order", dates("01/03/2020", "25/12/2021", "", ""), /set read.dates[^]*only order/],
  ["impossible dates", dates("2021-02-30", "1/13/22", "", ""), /2 cells .* two-digit year/],
  ["a row of totals", `${clean}Total,1283817.37,,,,\n\n`, /line 7\) labelled like a row of totals/],
  ["a row of units", csvOf([header, ["years", "EUR", "", "", "", ""], ...rows]), /remove it if it holds units/],
  ["an unquoted separator", clean.replace("1250.5", "1,250.5"), /line 2\) with more fields/],
  ["a short row", `${clean}5,6`, /fewer fields/],
])("a file with %s is read with a note on the cause", async (_kind, content, note) =>
  expect(notesOf(await read(content))).toMatch(note),
);

test.each([
  ["nothing", "", /empty/],
  ["another separator", csvOf(GRID, { separator: "~" }), /set read.separator/],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), /UTF-32/],
  ["a cut gzip", gzipSync(clean).subarray(0, -6), /gzip file is damaged or cut short/],
  ["an xls workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /old xls/],
  ["a web page", "<!DOCTYPE html><p>Sign in", /HTML/],
  ["other bytes", Buffer.from([7, 7, 7, 0, 0, 9]), /not text/],
  ["too many columns", repeat(16_400, String).join(), /16384 columns/],
  ["a long field", `${clean}${"1".repeat(2 ** 20 + 1)}`, /line 7 is longer than the limit of 1 MiB/],
  ["a long row", `${clean}${`${"1".repeat(2 ** 20)},`.repeat(16)}\n`, /line 7 is longer than the limit of 16 MiB/],
  ["a long quoted field", `${clean}"${"1,2\n".repeat(400_000)}",2\n`, /line 7 is longer than the limit of 1 MiB/],
])("a file of %s is refused with the cause", (_kind, content, cause) =>
  expect(read(content)).rejects.toMatchObject({ code: "input", message: expect.stringMatching(cause) }),
);

test("a quote that never closes spoils one cell, however long the file", async () => {
  const table = await read(`a,b\n"1,2\n${"3,4\n".repeat(400_000)}5,"6"\n`, {}, [{ name: "b", type: "numeric" }]);
  expect([table.rowCount, table.columns.get("b").cells[0]]).toEqual([400_002, 2]);
});

test("two stray quotes do not join rows into one that is wider than the header", () => {
  const table = parseCsv('a,b,c\n1,x,"y\n2,x,y\n3,5",y\n', [{ name: "a", type: "numeric" }]);
  expect(cellsOf(table)).toEqual([[1, 2, 3]]);
  expect(notesOf(table)).toMatch(/quote that does not close/);
  // A column without a name still counts towards that width, or one valid cell could pass for many rows.
  expect(parseCsv('a,b,\n1,x,"y\n2,x\n3,x"\n', [{ name: "a", type: "numeric" }]).rowCount).toBe(1);
});

test("two stray quotes that join rows are told of, and multiline: false keeps the rows apart", () => {
  const [text, columns] = ['a,b\n1,"x\n2,y\n3,5"\n', [{ name: "a", type: "numeric" }]];
  expect(notesOf(parseCsv(text, columns))).toMatch(/two stray quotes may have swallowed rows; set read.multiline/);
  expect(notesOf(parseCsv('a,b\n1,"x\ny"\n', columns))).not.toMatch(/swallowed/);
  expect(cellsOf(parseCsv(text, columns, { multiline: false }))).toEqual([[1, 2, 3]]);
});

test.each([
  ["windows-1251", "c4e0", "Да"],
  ["shift_jis", "955c837c", "表ポ"],
  [undefined, "80209271", "€ ’q"],
])("the code page %s is read", async (encoding, bytes, text) => {
  const content = Buffer.concat([Buffer.from("a|b\n"), Buffer.from(bytes, "hex"), Buffer.from("|1")]);
  expect(cellsOf(await read(content, { encoding }, [{ name: "a", type: "text" }]))).toEqual([[text]]);
});

test("levels win over spellings of missing, and only a pair of levels is a truth value", () => {
  const column = (levels, ...cells) =>
    cellsOf(parseCsv(`x\n${cells.join("\n")}`, [{ name: "x", type: "categorical", levels }]))[0];
  expect(column(["NA", "EU"], "NA", "na", "N/A")).toEqual(["NA", "NA", null]);
  expect(column(["M", "F"], "f", "0", "no")).toEqual(["F", null, null]);
  expect(column(["ab", "AB"], "AB", "ab", "Ab")).toEqual(["AB", "ab", null]);
  expect(column(["01", "2"], "1", "2.0", "01")).toEqual([null, "2", "01"]);
  expect(column(["2024-01-31"], "31 Jan 2024", "45322")).toEqual(["2024-01-31", null]);
});

test("a plan's spellings of missing replace the usual ones, and may be codes", () => {
  const columns = [
    { name: "x", type: "numeric", bounds: [0, 5] },
    { name: "id", type: "text" },
  ];
  const table = parseCsv("x,id\n-99,NA\n-99.0,?\nNA,b\n9,c", columns, { missing: [-99, "?"] });
  expect(cellsOf(table)).toEqual([
    [NaN, NaN, NaN, 9],
    ["NA", null, "b", "c"],
  ]);
  expect(table.report.columns[0]).toEqual({ name: "x", blank: 2, unreadable: 1, outOfBounds: 1, undeclared: 0 });
});

test("a file of one column has a row on every line, commas and all", () => {
  const [text, columns] = ['x\n1,5\n\n""\n2\n', [{ name: "x", type: "numeric" }]];
  expect(cellsOf(parseCsv(text, columns))).toEqual([[1.5, NaN, NaN, 2]]);
  expect(cellsOf(parseCsv(text, columns, { emptyRows: "skip" }))).toEqual([[1.5, NaN, 2]]);
});

test("pins overrule the header, and bad ones are refused", () => {
  const columns = [{ name: "x", type: "numeric" }];
  expect(cellsOf(parseCsv("x\nx:y\n1.5:2\n:\n", columns, { separator: ":", headerRow: 2, emptyRows: "keep" }))).toEqual(
    [[1.5, NaN]],
  );
  expect(notesOf(parseCsv("x\n1.5", columns, { decimal: "," }))).toMatch(/another decimal mark/);
  expect(() => parseCsv("t\nx\n1", columns, { headerRow: 1 })).toThrow(/no such column/);
  expect(() => parseCsv("x", columns, { separator: ";;" })).toThrow(/^read.separator/);
  expect(() => parseCsv("x", columns, { encoding: "ansi-ish" })).toThrow(/^read.encoding/);
  expect(() => parseCsv("x,y", [...columns, { name: "X", type: "text" }])).toThrow(/same column as "x"/);
});
