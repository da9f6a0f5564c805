// Keys that a public table lists. Reading them costs nothing, since that table is the same in all neighbours.
import { InputError, type Aggregation, type Level, type Totals } from "@hushstat/core";
import type { Rounds } from "@hushstat/core/internal";
import { isPublic, narrowed, textOf } from "@hushstat/data/internal";
import { BLANK_TEXT, type Key } from "./keys.js";

/** The most rows that a query can list, before HAVING and LIMIT. */
export const MOST_GROUPS = 100_000;

/** Each combination gives some of the keys, by their places. */
type Combination = ReadonlyMap<number, Level>;

/** Whether the keys can be listed only by reading a public table. */
export const hasPublicKeys = (keys: readonly Key[]): boolean =>
  keys.some(({ values }) => !values) && keys.every(({ values, origin }) => values ?? origin);

/** The combinations of some columns of one public table. Its categories go with its texts, so none is made up. */
function aggregationOf(keys: readonly Key[]): Aggregation {
  const origins = keys.flatMap(({ origin }) => origin ?? []);
  if (!isPublic(origins[0].rows)) throw new TypeError("Only a public table's keys can be read for nothing.");
  const columns = origins.map(({ column }, at) => ({
    column: { name: `\u0001key ${at}`, type: "text", missing: BLANK_TEXT } as const,
    expression: textOf(column),
  }));
  const wanted = columns.map(({ column }) => column);
  return {
    from: narrowed({ type: "derive", from: origins[0].rows, columns }, wanted),
    keys: wanted.map((column) => ({ type: "text", column })),
  };
}

function combinationsIn({ keys: lists, rows }: Totals, own: readonly Key[], all: readonly Key[]): Combination[] {
  const measuredAs = ({ values }: Key, text: string): Level => {
    const place = values?.findIndex((value) => String(value) === text) ?? text;
    return place === -1 ? Number(values?.length) : place;
  };
  const found = Array.from(rows, (_, entry) => lists.map((list) => String(list[entry])));
  // The rows that a LEFT JOIN finds no match for have a blank in each of these keys.
  const texts = new Set([...found, own.map(() => BLANK_TEXT)].map((parts) => JSON.stringify(parts)));
  return [...texts]
    .sort()
    .map((json) => new Map(own.map((key, at) => [all.indexOf(key), measuredAs(key, JSON.parse(json)[at])])));
}

/** Every list of one measured value for each key. */
export function* listPublicKeys(keys: readonly Key[]): Rounds<Level[][]> {
  const tables = [...new Set(keys.filter(({ values }) => !values).map(({ origin }) => origin?.rows))];
  const byTable = tables.map((rows) =>
    keys.filter(({ origin, shown }) => origin?.rows === rows && shown.type !== "numeric"),
  );
  const totals = yield { aggregations: byTable.map(aggregationOf), isFree: true };
  const declared = keys.flatMap(({ values = [] }, at) =>
    byTable.flat().includes(keys[at]) ? [] : [[...values.keys(), values.length].map((place) => new Map([[at, place]]))],
  );
  const factors: Combination[][] = [...byTable.map((own, at) => combinationsIn(totals[at], own, keys)), ...declared];
  if (factors.reduce((size, { length }) => size * length, 1) > MOST_GROUPS) throw tooManyGroups();
  return factors
    .reduce((all, factor) => all.flatMap((before) => factor.map((own) => new Map([...before, ...own]))), [new Map()])
    .map((combination) => keys.map((_, at) => combination.get(at) as Level));
}

export const tooManyGroups = (): InputError =>
  new InputError(
    "sql",
    `has more than the limit of ${MOST_GROUPS} combinations of keys. Group by fewer, or narrow them with WHERE.`,
  );
