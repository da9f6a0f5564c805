import { readHeader, readTable } from "@hushstat/io/node";
import { isHushstatError } from "@hushstat/core";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { cellsOf, COLUMNS, EXPECTED, GRID, notesOf, read } from "./sample.js";

const pathOf = (name) => `packages/io/test/samples/${name}`;
const numeric = (name) => ({ name, type: "numeric" });
const text = (name) => ({ name, type: "text" });
const category = (name, ...levels) => ({ name, type: "categorical", levels });
const cells = async (name, column, options?) => cellsOf(await readTable(pathOf(name), [column], options))[0];
const dayOf = (date) => Date.parse(date) / 86_400_000;

const WITHOUT_UNICODE = ["people-114-big-endian.dta", "people-117.dta"];
const SAMPLES = [
  ...["people-113.dta", "people-118.dta", "people-119-big-endian.dta", ...WITHOUT_UNICODE],
  ...["people.sav", "people.zsav", "people-plain.sav"],
];

describe.each(SAMPLES)("%s", (name) => {
  const bytes = readFileSync(pathOf(name));

  test("gives the clean table, and a header of names alone", async () => {
    const expected = WITHOUT_UNICODE.includes(name) ? EXPECTED.with(5, EXPECTED[5].with(3, "é")) : EXPECTED;
    expect(cellsOf(await readTable(pathOf(name), COLUMNS))).toEqual(expected);
    expect(cellsOf(await read(gzipSync(bytes)))).toEqual(expected);
    const header = await readHeader(pathOf(name));
    expect(header.names.slice(0, 6)).toEqual(GRID[0]);
    expect(JSON.stringify(header)).not.toMatch(/Paulo|agree/);
  });

  test("is refused when cut short", async () => {
    for (const share of [0.1, 0.5, 0.9, 0.99])
      await expect(read(bytes.subarray(0, bytes.length * share))).rejects.toThrow(/damaged, cut short/);
  });

  test("with any byte changed, is read or refused in our own words", () => {
    const edit = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255));
    const property = fc.asyncProperty(edit, async ([at, byte]) => {
      const changed = Uint8Array.from(bytes).with(at, byte);
      return read(changed).then(({ rowCount }) => rowCount < bytes.length, isHushstatError);
    });
    return fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe.each(["people-118.dta", "people.sav", "people.zsav"])("the dictionary of %s", (name) => {
  test("levels are matched with labels or with codes", async () => {
    expect(await cells(name, category("answer", "Agree", "disagree", 5))).toEqual(["Agree", "disagree", null, 5]);
    expect(await cells(name, category("answer", 0, 1))).toEqual([1, 0, null, null]);
    // The code 1 is labelled as something else than yes.
    expect(await cells(name, category("answer", "no", "yes"))).toEqual([null, null, null, null]);
  });

  test("a label that is a number is the level, unless read.valueLabels asks for the codes", async () => {
    const column = category("cylinders", 1, 2, 3, 4);
    expect(await cells(name, column)).toEqual([4, 2, 3, 4]);
    expect(await cells(name, column, { valueLabels: false })).toEqual([3, 1, 2, 3]);
  });

  test("a missing code is blank, unless it is a declared level", async () => {
    const table = await readTable(pathOf(name), [numeric("answer")]);
    expect(cellsOf(table)).toEqual([[1, 0, NaN, 5]]);
    expect(table.report.columns[0]).toMatchObject({ blank: 1, unreadable: 0 });
    expect(notesOf(table)).toMatch(/2 cells .* read as the code[^]*1 cell .* declares missing/);
    expect(notesOf(table)).not.toMatch(/agree|refused/);
    expect(await cells(name, category("answer", "agree", "refused"))).toEqual(["agree", null, "refused", null]);
  });

  test("ids keep every digit and byte, and are never read by label", async () => {
    expect(await cells(name, text("an_id_of_sixteen_digits"))).toEqual([1, 2, 3, 4].map((less) => `${2 ** 53 - less}`));
    expect(await cells(name, text("essay"))).toEqual([`${"é".repeat(1100)}a`, `${"é".repeat(1100)}b`, null, "short"]);
    expect(await cells(name, text("answer"))).toEqual(["1", "0", null, "5"]);
  });

  test("times are days since 1970", async () => {
    expect(await cells(name, numeric("seen"))).toEqual([18_322.5, -3653.75, NaN, 0]);
    expect(await cells(name, category("joined", "2020-03-01"))).toEqual(["2020-03-01", null, null, null]);
  });
});

test("SPSS's ranges of missing codes, and its labels and missing codes for text, are read", async () => {
  expect(await cells("people.sav", numeric("hours"))).toEqual([40, NaN, NaN, NaN]);
  expect(await cells("people.sav", category("ward", "east", "west"))).toEqual(["east", "west", null, "east"]);
  expect(await cells("people.sav", text("ward"))).toEqual(["a", "b", null, "a"]);
  expect(await cells("people.sav", category("clinic", "North", "x"))).toEqual(["North", null, "x", "x"]);
  expect(await cells("people.sav", text("clinic"))).toEqual(["north-wing-1", null, "x", "x"]);
});

test("Stata's periods are their first days, and a float matches the level that was typed", async () => {
  const second = async (name) => (await cells("people-117.dta", numeric(name)))[1];
  const firstDays = { week: "2021-12-24", month: "2021-12-01", quarter: "2021-10-01", half: "2021-07-01" };
  for (const [name, day] of Object.entries(firstDays)) expect(await second(name)).toBe(dayOf(day));
  expect(await cells("people-117.dta", category("dose", 0.1, 0.2))).toEqual([0.1, 0.2, null, 0.1]);
});

test("read.encoding pins the code page of an old Stata file", async () => {
  expect((await cells("people-114-big-endian.dta", text("note"), { encoding: "windows-1251" }))[3]).toBe("й");
});

test.each([
  ["people-118.dta", Date.UTC(2020, 2, 1, 12) - Date.UTC(1960, 0)],
  ["people.sav", (Date.UTC(2020, 2, 1, 12) - Date.UTC(1582, 9, 14)) / 1000],
])("no time in a cell of %s stops the reading, changes another row or loses an id", async (name, stored) => {
  const bytes = readFileSync(pathOf(name));
  const at = bytes.indexOf(new Uint8Array(Float64Array.of(stored).buffer));
  for (const far of [1e300, -1e308, 2 ** 62, 0.25, -Infinity]) {
    bytes.writeDoubleLE(far, at);
    expect(cellsOf(await read(bytes, {}, [numeric("seen")]))[0].slice(1)).toEqual([-3653.75, NaN, 0]);
    expect(cellsOf(await read(bytes, {}, [text("seen")]))[0][0]).toBe(String(far));
  }
});

test.each([
  [`${"\0".repeat(12)}\xc2\xea\x81\x60\xb3\x14\x11\xcf`, /SAS's own format.*PROC EXPORT/],
  ["HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!000000", /SAS's own format/],
  ["FEA1\0\0\0\0\x01\x02", /Feather of version 1.*write_feather/],
  ["\x6c\x02\x01\0\x01\0", /Stata 6 or earlier/],
  ["<stata_dta><header><release>120</release>", /alias variables.*saveold/],
  [`${"\xc1".repeat(40)}ASCII SPSS PORT FILE`, /SPSS portable file/],
  ["\x1c\0\0\0\0\0\0\0ENCRYPTEDSAV\x15", /SPSS file with a password/],
])("a format that is not read is named, with the way out: %#", (start, message) =>
  expect(read(Buffer.from(start, "latin1"))).rejects.toThrow(message),
);
