// A release as flat tables. It goes by the shape of each value, so it serves plugins too.
import type { PlanRelease, PlanResult } from "@hushstat/query";
import { isList, isMatrix, isRecord, isRows } from "../text/value-text.js";
import { toCsv } from "./csv.js";

type Fields = Record<string, unknown>;

/** One table of a release. */
export interface ReleaseTable {
  /** A name that is safe as a file's, and unique in its release. */
  readonly file: string;
  readonly csv: string;
}

const MOST_NAME = 60;

/** A field as columns. An interval has two ends, and a nested record or a compound key one column for each part. */
function flatten(key: string, value: unknown): [string, unknown][] {
  if (/interval$/i.test(key) && isList(value))
    return [
      [`${key} low`, value[0]],
      [`${key} high`, value[1]],
    ];
  if (/^keys?$/.test(key) && isList(value)) return value.map((part, place) => [`key ${place + 1}`, part]);
  if (isRecord(value)) return Object.entries(value).flatMap(([inner, entry]) => flatten(`${key} ${inner}`, entry));
  return typeof value === "function" || value === undefined ? [] : [[key, isList(value) ? Array.from(value) : value]];
}

function gridOf(records: readonly Fields[]): unknown[][] {
  const rows = records.map((record) => new Map(Object.entries(record).flatMap(([key, value]) => flatten(key, value))));
  const heading = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  return [heading, ...rows.map((row) => heading.map((key) => row.get(key)))];
}

/** The lists in a value, each under the name of its field. */
function listsIn(value: unknown): [string, unknown[][]][] {
  if (isRows(value)) return [["", gridOf(value)]];
  if (isMatrix(value)) return [["", value.map((row) => Array.from(row))]];
  if (isList(value)) return [["", [["value"], ...Array.from(value, (entry) => [entry])]]];
  if (!isRecord(value)) return [];
  if (isRows(value.coefficients)) return [["", gridOf(value.coefficients)]];
  return Object.entries(value).flatMap(([key, entry]) =>
    isList(entry) && !/interval$/i.test(key) ? [[key, listsIn(entry)[0][1]]] : [],
  );
}

function summaryOf({ name, method, guarantee, value, interval }: PlanResult): Fields {
  const isShort = ([key, entry]: [string, unknown]): boolean => typeof entry !== "object" || /interval$/i.test(key);
  const figures = isRecord(value)
    ? Object.fromEntries(Object.entries(value).filter(isShort))
    : isList(value)
      ? {}
      : { value };
  const cost =
    guarantee && guarantee.type !== "random-dp"
      ? { epsilon: guarantee.epsilon, delta: guarantee.delta }
      : { epsilon: "NOT PRIVATE" };
  const head = { analysis: name, method, ...cost };
  return { ...head, ...figures, ...head, ...(interval && { interval }) };
}

/** `results.csv` with a line for each analysis, and a table for each list of groups, coefficients or figures. */
export function releaseTables({ results, bounds = [] }: PlanRelease): ReleaseTable[] {
  const tables = results.flatMap(({ name, value }, place) =>
    listsIn(value).map(([field, rows]) => {
      const words = `${name.slice(0, MOST_NAME)} ${field}`.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
      return { file: `${[place + 1, ...words].join("-")}.csv`, csv: toCsv(rows) };
    }),
  );
  const found = bounds.map((result) =>
    summaryOf({ ...result, value: null, interval: (result.value as PlanResult["interval"]) ?? undefined }),
  );
  return [{ file: "results.csv", csv: toCsv(gridOf([...results.map(summaryOf), ...found])) }, ...tables];
}
