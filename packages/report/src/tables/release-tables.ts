// A release as flat tables. It goes by the shape of each value, so it serves plugins too.
import type { PlanRelease, PlanResult } from "@hushstat/query";
import type { Queried, Tabulated } from "../layouts/tables.js";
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

/** A field as columns. An interval has two ends, and a nested record, a compound key or some quantiles one column for each part. */
function flatten(key: string, value: unknown): [string, unknown][] {
  if (/interval$/i.test(key) && isList(value))
    return [
      [`${key} low`, value[0]],
      [`${key} high`, value[1]],
    ];
  if (/^keys?$/.test(key) && isList(value)) return value.map((part, place) => [`key ${place + 1}`, part]);
  if (/^(quantile|quartile)(s|Intervals)$/.test(key) && isList(value))
    return value.flatMap((entry, place) =>
      flatten(`${key.slice(0, 8)} ${place + 1}${isList(entry) ? " interval" : ""}`, entry),
    );
  if (isRecord(value)) return Object.entries(value).flatMap(([inner, entry]) => flatten(`${key} ${inner}`, entry));
  return typeof value === "function" || value === undefined ? [] : [[key, isList(value) ? Array.from(value) : value]];
}

function gridOf(records: readonly Fields[]): unknown[][] {
  const rows = records.map((record) => new Map(Object.entries(record).flatMap(([key, value]) => flatten(key, value))));
  const heading = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  return [heading, ...rows.map((row) => heading.map((key) => row.get(key)))];
}

/** A query's rows, with each figure's interval beside it. */
function queryGrid({ value, intervals, columns }: Queried): unknown[][] {
  const ranged = new Set(intervals.flatMap(Object.keys));
  const heading = columns.flatMap((name) => (ranged.has(name) ? [name, `${name} low`, `${name} high`] : [name]));
  const cellsOf = (name: string, place: number): unknown[] =>
    ranged.has(name) ? [value[place][name], ...(intervals[place][name] ?? [null, null])] : [value[place][name]];
  return [heading, ...value.map((_, place) => columns.flatMap((name) => cellsOf(name, place)))];
}

/** The tables of a result that names its own columns. */
function namedTables(result: PlanResult): [string, unknown[][]][] | undefined {
  const { value } = result;
  if ("intervals" in result && "columns" in result) return [["", queryGrid(result as unknown as Queried)]];
  if (isRecord(value) && isList(value.columns) && isList(value.rows)) {
    const errors = isRows(value.errors) ? gridOf(value.errors) : undefined;
    return [
      ["", [value.columns, ...(value.rows as unknown[][])]],
      ...(errors ? [["errors", errors] as [string, unknown[][]]] : []),
    ];
  }
  if (!isRows(value) || !value.every(({ columns, cells }) => isList(columns) && isList(cells))) return undefined;
  return (value as unknown as Tabulated[]).map(({ columns, cells }, place) => [
    `${place + 1} ${columns.join(" ").slice(0, MOST_NAME)}`,
    [
      [...columns, "count", "interval low", "interval high"],
      ...cells.map(({ keys, count, interval = [] }) => [...keys, count, ...interval]),
    ],
  ]);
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

function summaryOf({ name, method, guarantee, value, interval, covers, warnings }: PlanResult): Fields {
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
  return { ...head, ...figures, ...head, ...(interval && { interval }), covers, warnings: warnings?.join(" ") };
}

/** `results.csv` with a line for each analysis, and a table for each list of groups, coefficients or figures. */
export function releaseTables({ results, bounds = [] }: PlanRelease): ReleaseTable[] {
  const tables = results.flatMap((result, place) =>
    (namedTables(result) ?? listsIn(result.value)).map(([field, rows]) => {
      const words = `${result.name.slice(0, MOST_NAME)} ${field}`.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
      return { file: `${[place + 1, ...words].join("-")}.csv`, csv: toCsv(rows) };
    }),
  );
  const found = bounds.map((result) =>
    summaryOf({ ...result, value: null, interval: (result.value as PlanResult["interval"]) ?? undefined }),
  );
  return [{ file: "results.csv", csv: toCsv(gridOf([...results.map(summaryOf), ...found])) }, ...tables];
}
