// Any method's value as text. It goes by the shape of the value, so it serves plugins too.
import {
  levelText,
  MOST_ROWS,
  rangeText,
  tableOf,
  type Range,
  type Subject,
  type TextTable,
} from "../layouts/layout.js";
import { alignColumns, formatNumber } from "./table.js";

type Fields = Record<string, unknown>;

/** A value as a short text, and the tables that go below it. */
export interface ValueText {
  readonly inline: string;
  readonly lines: readonly string[];
}

const MOST_ITEMS = 8;
const MOST_CHARACTERS = 60;
/** Fields that name a row. They come first, and are never rounded. */
const LABEL_KEYS = ["key", "name", "node"];
/** What a stored form says about itself. */
const STORAGE_KEYS = ["format", "version"];

export const isList = (value: unknown): value is unknown[] => Array.isArray(value) || ArrayBuffer.isView(value);
export const isRecord = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !isList(value);
export const isRows = (value: unknown): value is Fields[] =>
  Array.isArray(value) && value.length > 0 && value.every(isRecord);
export const isMatrix = (value: unknown): value is unknown[][] =>
  Array.isArray(value) && value.length > 0 && value.every(isList);

const isShort = (entry: unknown): boolean => entry === null || typeof entry !== "object";

/** `standardError` as `standard error`. */
const inWords = (key: string): string => key.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

const fieldsOf = (record: Fields): [string, unknown][] =>
  Object.entries(record).filter(([, entry]) => entry !== undefined && typeof entry !== "function");

export const formatInterval = (interval?: Range): string => rangeText(interval, formatNumber);

function firstItems(list: unknown[], format: (item: unknown) => string): string[] {
  return [...Array.from(list.slice(0, MOST_ITEMS), format), ...(list.length > MOST_ITEMS ? ["..."] : [])];
}

function formatField(key: string, value: unknown): string {
  if (value === undefined) return "";
  if (LABEL_KEYS.includes(key) && !isRecord(value)) return isList(value) ? value.join(" / ") : String(value);
  if (/intervals$/i.test(key) && isMatrix(value))
    return firstItems(value, (own) => formatInterval(own as Range)).join(", ");
  return /interval$/i.test(key) && isList(value) ? formatInterval(value as unknown as Range) : formatInline(value);
}

/** A test's outcome in words. That it found nothing is no proof that there is nothing. */
function verdictText({ reject, pValue }: Fields, { alpha }: Subject = {}): string {
  const level = alpha === undefined ? "" : ` at the ${levelText(alpha)} level`;
  const words = reject ? `significant${level}: null rejected` : `not significant${level}: null not rejected`;
  return words + (typeof pValue === "number" ? `, p = ${formatNumber(pValue)}` : "");
}

function formatInline(value: unknown): string {
  if (typeof value === "number") return formatNumber(value);
  if (value === null || (isList(value) && value.length === 0)) return "none";
  const nested = (item: unknown): string =>
    isList(item) || isRecord(item) ? `(${formatInline(item)})` : formatInline(item);
  if (isList(value)) return firstItems(value, nested).join(", ");
  if (typeof value === "string" && value.length > MOST_CHARACTERS) return `${value.slice(0, MOST_CHARACTERS / 3)}...`;
  if (!isRecord(value)) return String(value);
  if (typeof value.reject === "boolean") return verdictText(value);
  return fieldsOf(value)
    .map(([key, entry]) => {
      if (typeof entry === "boolean") return `${entry ? "" : "not "}${inWords(key)}`;
      return `${inWords(key)} ${/interval$/i.test(key) ? formatField(key, entry) : nested(entry)}`;
    })
    .join(", ");
}

function toLines(rows: readonly (readonly string[])[], leftOut: number): string[] {
  const more = leftOut > 0 ? [`and ${leftOut} more; --json prints all`] : [];
  return [...alignColumns(rows).trimEnd().split("\n"), ...more];
}

export function tableLines({ heading, rows, total = rows.length }: TextTable): string[] {
  return toLines([heading, ...rows], total - rows.length);
}

function recordLines(rows: readonly Fields[]): string[] {
  const shown = rows.slice(0, MOST_ROWS);
  // A compound group has its label in `key`, and the same parts again in `keys`.
  const keys = [...new Set(shown.flatMap((row) => fieldsOf(row).map(([key]) => key)))].filter((key) => key !== "keys");
  keys.sort((first, second) => Number(LABEL_KEYS.includes(second)) - Number(LABEL_KEYS.includes(first)));
  return tableLines(tableOf(keys.map(inWords), rows, (row) => keys.map((key) => formatField(key, row[key]))));
}

function blockOf(value: unknown): string[] | undefined {
  if (isRows(value)) return recordLines(value);
  if (isMatrix(value)) {
    return toLines(
      value.slice(0, MOST_ROWS).map((row) => firstItems(row, formatInline)),
      value.length - MOST_ROWS,
    );
  }
  const isLongText = Array.isArray(value) && value.length > MOST_ITEMS && typeof value[0] === "string";
  return isLongText
    ? toLines(
        value.slice(0, MOST_ROWS).map((item) => [String(item)]),
        value.length - MOST_ROWS,
      )
    : undefined;
}

/** Lists of records become tables. A model shows its coefficients, or else its own summary. */
export function valueText(value: unknown, subject?: Subject): ValueText {
  const block = blockOf(value);
  if (block) return { inline: "", lines: block };
  if (!isRecord(value)) return { inline: formatInline(value), lines: [] };
  if (typeof value.reject === "boolean") return { inline: verdictText(value, subject), lines: [] };
  if (isRows(value.coefficients)) {
    // What wraps a model has an outcome of its own, such as whether a search met its target.
    const outcome = "toJSON" in value || "format" in value ? [] : fieldsOf(value).filter(([, entry]) => isShort(entry));
    return { inline: formatInline(Object.fromEntries(outcome)), lines: recordLines(value.coefficients) };
  }
  if (typeof value.summary === "function") return { inline: "", lines: String(value.summary()).trimEnd().split("\n") };

  const stored: unknown = typeof value.toJSON === "function" ? value.toJSON() : value;
  if (!isRecord(stored)) return valueText(stored);
  const fields = fieldsOf(stored).filter(([key]) => !STORAGE_KEYS.includes(key));
  return {
    inline: formatInline(Object.fromEntries(fields.filter(([, entry]) => isShort(entry)))),
    lines: fields.flatMap(([key, entry]) => {
      if (isShort(entry)) return [];
      const lines = blockOf(entry)?.map((line) => `  ${line}`);
      return lines ? [`${inWords(key)}:`, ...lines] : [`${inWords(key)}: ${formatField(key, entry)}`];
    }),
  };
}
