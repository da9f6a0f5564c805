// Reads one cell for a domain. Nothing here looks at another cell, and nothing throws.
import type { Level } from "@hushstat/core";
import type { ReadOptions } from "../options.js";
import { dateText, DAY_MILLISECONDS, readDate } from "./date-text.js";
import { readNumber, type NumberStyle } from "./number-text.js";
import { REMARKS, type Reading } from "./remarks.js";
import { fold, missingTest, tidy, truthOf } from "./spellings.js";

/** A cell as a file stores it. */
export type Scalar = string | number | boolean | bigint | Date;
export type CellReader<Value> = (cell: Scalar) => Reading<Value>;
export type CellStyle = ReadOptions & NumberStyle;

const BLANK = { remark: REMARKS.blank };
const SPELLED_BLANK = { remark: REMARKS.spelledBlank };

const textOf = (cell: Scalar): string =>
  typeof cell === "string" ? tidy(cell) : cell instanceof Date ? dateText(cell) : String(cell);

/** Numbers as they are, truth values as 1 and 0, and dates as days since 1970. */
export function numberReader(style: CellStyle, isOfDates = false): CellReader<number> {
  const dateRemark = isOfDates ? undefined : REMARKS.date;
  const isMissing = missingTest(style, false);
  // A code such as -99 is missing however it is written.
  const codes = new Set(style.missing?.map((spelling) => readNumber(String(spelling), { leansToComma: false })?.value));
  const unlessCode = (reading: Reading<number>): Reading<number> =>
    reading.value !== undefined && codes.has(reading.value) ? BLANK : reading;
  return (cell) => {
    if (cell instanceof Date) return { value: cell.getTime() / DAY_MILLISECONDS, remark: dateRemark };
    if (typeof cell !== "string") return unlessCode({ value: Number(cell) });
    const text = tidy(cell);
    if (text === "") return BLANK;
    const number = readNumber(text, style);
    if (number?.value !== undefined) return unlessCode(number);
    if (isMissing(text)) return style.missing ? BLANK : SPELLED_BLANK;
    if (number) return number;
    const truth = truthOf(text);
    if (truth !== undefined) return { value: Number(truth), remark: REMARKS.truth };
    const date = readDate(text, style.dates);
    if (date) return { value: date.value, remark: date.remark ?? dateRemark };
    return { remark: /^#[A-Z/0]+[!?]$/.test(text) ? REMARKS.error : REMARKS.junk };
  };
}

/** The levels' places by some key. A key that two levels share finds neither. */
function placesBy<Key>(
  levels: readonly Level[],
  keyOf: (text: string) => Key | undefined,
): Map<Key | undefined, number | undefined> {
  const places = new Map<Key | undefined, number | undefined>();
  levels.forEach((level, place) => {
    const key = keyOf(textOf(level));
    if (key !== undefined) places.set(key, places.has(key) ? undefined : place);
  });
  return places;
}

/** A cell's place among the levels. A declared level wins over a spelling of missing. */
export function levelReader(levels: readonly Level[], style: CellStyle): CellReader<number> {
  const isMissing = missingTest(style, false);
  const byText = placesBy(levels, (text) => text);
  const byFolded = placesBy(levels, fold);
  const byNumber = placesBy(levels, (text) => (String(Number(text)) === text ? Number(text) : undefined));
  const byDate = placesBy(levels, (text) => readDate(text, style.dates)?.value);
  // Only a pair of levels is a truth value: beside M, the level F is not false.
  const byTruth = placesBy(levels, truthOf);
  if (levels.length !== 2 || byTruth.size !== 2) byTruth.clear();
  return (cell) => {
    const text = textOf(cell);
    const place = byText.get(text) ?? byFolded.get(fold(text));
    if (place !== undefined) return { value: place };
    if (text === "") return BLANK;
    if (isMissing(text)) return style.missing ? BLANK : SPELLED_BLANK;
    const number = byNumber.size > 0 ? readNumber(text, style) : undefined;
    if (byNumber.get(number?.value) !== undefined) return { ...number, value: byNumber.get(number?.value) };
    const truth = byTruth.get(truthOf(text));
    if (truth !== undefined) return { value: truth, remark: REMARKS.truth };
    const date = byDate.size > 0 ? readDate(text, style.dates) : undefined;
    if (date && date.value === undefined) return date;
    const day = byDate.get(date?.value);
    return day === undefined ? { remark: REMARKS.undeclared } : { ...date, value: day };
  };
}

/** Text without its padding, in Unicode's composed form. Letter case is kept. */
export function textReader(style: CellStyle): CellReader<string> {
  const isMissing = missingTest(style, true);
  return (cell) => {
    const text = textOf(cell);
    if (text === "") return BLANK;
    return isMissing(text) ? (style.missing ? BLANK : SPELLED_BLANK) : { value: text };
  };
}
