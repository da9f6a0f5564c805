import type { ColumnSpec } from "@hushstat/core";
import { DAY_MILLISECONDS } from "../../cells/date-text.js";
import { bytesText } from "../../cells/exact.js";
import type { TableBuilder } from "../../table/builder.js";
import { decoding } from "../library.js";
import { openStata, untilZero, widthOf, type StataFile, type StataVariable } from "./stata-layout.js";
import { codeReader, decoderOf, type Decoder, type Variable } from "./variable.js";

const EPOCH = Date.UTC(1960, 0);
/** By the letter after %t. A week, a month, a quarter or a half year stands for its first day; a year stays a number. */
const CALENDARS: Readonly<Record<string, (code: number) => number>> = {
  c: (milliseconds) => EPOCH + milliseconds,
  d: (days) => EPOCH + days * DAY_MILLISECONDS,
  // Every year has 52 weeks, of which the last is longer.
  w: (weeks) => Date.UTC(1960, 12 * Math.floor(weeks / 52), 1 + 7 * Math.floor(weeks - 52 * Math.floor(weeks / 52))),
  m: (months) => Date.UTC(1960, Math.floor(months)),
  q: (quarters) => Date.UTC(1960, 3 * Math.floor(quarters)),
  h: (halves) => Date.UTC(1960, 6 * Math.floor(halves)),
};

/** Each type's largest values are the missing codes ., .a, ... and .z, this far apart. */
const MISSING_CODES = {
  byte: { first: 101, step: 1 },
  int: { first: 32_741, step: 1 },
  long: { first: 2_147_483_621, step: 1 },
  float: { first: 2 ** 127, step: 2 ** 115 },
  double: { first: 2 ** 1023, step: 2 ** 1011 },
};
const LETTERS = 26;
/** Stata 8 brought the codes .a to .z. Before it, a whole number was missing only at its type's very largest. */
const FIRST_WITH_LETTERS = 113;

const missingName = (letter: number): string => `.${(letter + 9).toString(36)}`;

/** The decimal that was typed, since a float holds 0.1 as 0.10000000149 and would match no level. */
function asTyped(float: number): number {
  const short = Number(float.toPrecision(7));
  return Math.fround(short) === float ? short : float;
}

function numberReader(
  { records: { view, isLittleEndian }, release }: StataFile,
  type: keyof typeof MISSING_CODES,
  spec: ColumnSpec,
): (at: number) => unknown {
  const read = {
    byte: (at: number) => view.getInt8(at),
    int: (at: number) => view.getInt16(at, isLittleEndian),
    long: (at: number) => view.getInt32(at, isLittleEndian),
    float: (at: number) => view.getFloat32(at, isLittleEndian),
    double: (at: number) => view.getFloat64(at, isLittleEndian),
  }[type];
  const { first, step } = MISSING_CODES[type];
  const blank = release < FIRST_WITH_LETTERS && step === 1 ? first + LETTERS : first;
  return (at) => {
    const value = read(at);
    if (value < blank) return type === "float" && spec.type === "categorical" ? asTyped(value) : value;
    const letter = Math.floor((value - blank) / step);
    return letter >= 1 && letter <= LETTERS ? missingName(letter) : null;
  };
}

/** Reads a variable's code from the place in the records where it starts. */
function storedReader(
  file: StataFile,
  { type, width }: StataVariable,
  spec: ColumnSpec,
  decoder: Decoder,
): (at: number) => unknown {
  const { records, release, longTexts } = file;
  if (type === "text") return (at) => decoder.cell(untilZero(records.bytes.subarray(at, at + width)));
  if (type !== "long text") return numberReader(file, type, spec);
  const variableBytes = release === 117 ? 4 : release === 118 ? 2 : 3;
  return (at) => {
    records.at = at;
    const key = `${records.unsigned(variableBytes)} ${records.unsigned(width - variableBytes)}`;
    if (key === "0 0") return null;
    const text = longTexts.get(key);
    if (!text) throw new RangeError("A long text is missing.");
    if (!text.isBinary) return decoder.cell(untilZero(text.bytes));
    return spec.type === "text" ? bytesText(text.bytes) : decoder.cell(text.bytes);
  };
}

function meaningOf({ type, format, labels = new Map() }: StataVariable, decoder: Decoder): Variable {
  if (type === "text" || type === "long text") return {};
  // A set of labels names the missing codes as a long would hold them.
  const { first } = MISSING_CODES.long;
  const [, calendar = ""] = /^%-?(?:t|(?=d))([a-z])/i.exec(format) ?? [];
  return {
    labels: new Map(
      Array.from(labels, ([code, text]) => [code > first ? missingName(code - first) : code, decoder.name(text)]),
    ),
    isMissing: (code) => typeof code === "string",
    timeOf: CALENDARS[calendar.toLowerCase()],
  };
}

/** Reads the declared columns of a Stata file. */
export function readStata(bytes: Uint8Array, table: TableBuilder): Promise<void> {
  return decoding("a Stata file", () => {
    const file = openStata(bytes);
    const { variables } = file;
    const decoder = decoderOf(table.options);
    const columns = table.startNamed(variables.map(({ name }) => decoder.name(name))).map((place, index) => ({
      start: widthOf(variables.slice(0, place)),
      codeAt: storedReader(file, variables[place], table.specs[index], decoder),
      cellOf: codeReader(meaningOf(variables[place], decoder), table.specs[index], table.options),
    }));
    const width = widthOf(variables);
    for (let row = 0; row < file.rowCount; row++) {
      table.addRow((column) => {
        const { start, codeAt, cellOf } = columns[column];
        return cellOf(codeAt(row * width + start));
      }, row + 1);
    }
  });
}
