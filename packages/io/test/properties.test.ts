import { isHushstatError } from "@hushstat/core";
import { parseCsv, parseTable } from "@hushstat/io";
import { repeat } from "#support";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lazyArray, PackedNumbers } from "../src/table/packed-numbers.js";
import { cellsOf, COLUMNS, csvOf, GRID, read } from "./sample.js";

const SEEDED = { seed: 1, numRuns: 300 };
const pieces = [...'",;\t|\n\r .-e01é', "234", "NA", "None", "age", "sep=;", "true", "2020-03-01", "\uFEFF", "Total"];
const junk = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
const record = fc.array(junk, { minLength: 6, maxLength: 6 });

test("a row is read the same whatever the other rows hold", () => {
  const standsAlone = (records, separator) => {
    const cellsFor = (rows) =>
      cellsOf(parseCsv(csvOf([GRID[0], ...rows], { separator }), COLUMNS, { emptyRows: "keep" }));
    const alone = records.map((row) => cellsFor([row]));
    expect(cellsFor(records)).toEqual(COLUMNS.map((_, column) => alone.map((cells) => cells[column][0])));
  };
  fc.assert(fc.property(fc.array(record), fc.constantFrom(",", ";", "\t"), standsAlone), SEEDED);
});

test("with multiline: false, that holds for any bytes on a line", async () => {
  const byte = fc.oneof(fc.constantFrom(34, 44, 49, 0), fc.integer({ min: 14, max: 255 }));
  const line = fc.array(byte).map((bytes) => Buffer.from([...bytes, 10]));
  const cellsFor = async (lines) =>
    cellsOf(await read(Buffer.concat([Buffer.from(csvOf([GRID[0]])), ...lines]), { multiline: false }));
  const standsAlone = async (lines) => {
    const alone = await Promise.all(lines.map((each) => cellsFor([each])));
    expect(await cellsFor(lines)).toEqual(COLUMNS.map((_, column) => alone.flatMap((cells) => cells[column])));
  };
  await fc.assert(fc.asyncProperty(fc.array(line, { maxLength: 4 }), standsAlone), SEEDED);
});

test("junk below a header never throws, and where the chunks end changes nothing", async () => {
  // The reader takes the first 512 bytes as one chunk.
  const padded = csvOf([GRID[0], ...repeat(12, () => GRID[1])]);
  const agrees = async (chunks) => {
    const bytes = [padded, ...chunks].map((chunk) => Buffer.from(chunk));
    expect(await parseTable(bytes, COLUMNS)).toEqual(await read(Buffer.concat(bytes)));
  };
  await fc.assert(fc.asyncProperty(fc.array(junk, { size: "medium" }), agrees), SEEDED);
});

test("every double is read back exactly, with either decimal mark", () => {
  const decimal = fc.tuple(fc.maxSafeInteger(), fc.nat(18)).map(([whole, power]) => Number(`${whole}e-${power}`));
  const short = fc.tuple(fc.integer(), fc.nat(6)).map(([whole, power]) => Number(`${whole}e-${power}`));
  const readsBack = (values, mark) => {
    const text = `x;y\n${values.map((value) => `${String(value).replace(".", mark)};1`).join("\n")}`;
    expect(cellsOf(parseCsv(text, [{ name: "x", type: "numeric" }]))).toEqual([values.map((value) => value + 0)]);
  };
  fc.assert(fc.property(fc.array(fc.oneof(fc.double(), decimal, short)), fc.constantFrom(".", ","), readsBack), SEEDED);
});

test.each(["people.xlsx", "people.parquet", "people-lz4.arrow"])(
  "a damaged byte in %s is never our fault",
  async (name) => {
    const whole = readFileSync(`packages/io/test/samples/${name}`);
    const survives = (at, byte) => read(Buffer.from(whole).fill(byte, at, at + 1)).then(() => true, isHushstatError);
    await fc.assert(fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), survives), { seed: 1, numRuns: 60 });
  },
);

test("packing loses nothing, and a packed view reads like an array", () => {
  const kinds = [
    (row) => row % 255,
    (row) => row % 256,
    (row) => -row / 100,
    Math.sqrt,
    () => NaN,
    (row) => 2 ** 53 - row,
    (row) => 1 / (row % 2),
  ];
  const valueAt = (row) => (row % 1000 === 7 ? NaN : kinds[(row >> 16) % kinds.length](row));
  const [packed, length] = [new PackedNumbers(), 7 * 2 ** 16 + 5];
  for (let row = 0; row < length; row++) packed.push(valueAt(row));
  expect(repeat(length, (row) => row).filter((row) => !Object.is(packed.at(row), valueAt(row)))).toEqual([]);
  const view = lazyArray(3, (row) => packed.at(row));
  expect([Array.isArray(view), [...view], view.map((cell) => 2 * cell), view[3]]).toEqual([
    true,
    [0, 1, 2],
    [0, 2, 4],
    undefined,
  ]);
});
