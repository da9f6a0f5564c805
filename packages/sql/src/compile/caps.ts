// The caps on each person in an engine: by a choice of whole rows, or by weights.
import type { Aggregation, PersonCaps, Totals } from "@hushstat/core";
import { weighed, weightOf } from "@hushstat/data/internal";
import type { CapRequest, Dialect, Sql } from "../engine.js";
import type { CountedRows } from "./counted-rows.js";
import { SelectList } from "./select-list.js";

/** Keeps a row's place times the cap within 64 bits. */
const MOST_ROWS_KEPT = 2 ** 30;

function groupsAmong(columns: readonly Sql[], keys: readonly Sql[], { groups }: PersonCaps): CapRequest["groups"] {
  const places = keys.slice(0, groups?.keys).map((key) => columns.indexOf(key));
  return groups && { places, most: Math.min(groups.most, MOST_ROWS_KEPT) };
}

/**
 * Caps each person, over all shards. Their groups are ranked by a hash of the seed, the id and the group. Their n rows in
 * the first groups are sorted, and row i is kept if (i k + u) mod n < k, where k is the cap and u a hash of the seed and
 * the id. That keeps exactly min(k, n) rows, each with the same chance. For every seed the choice depends on the
 * person's own rows alone, so privacy does not rest on the hash, on the engine's generator or on the order of rows.
 * A cap on the rows in a group is the same choice, made first within each of the person's groups.
 * Public columns are sorted first, so that private cells have no say in which public cells are kept.
 */
export function capRows(
  dialect: Dialect,
  { unit, keys = [], values = [] }: Aggregation,
  rows: CountedRows,
  choice: Pick<CapRequest, "seeds" | "alias">,
): CountedRows {
  if (!unit || !rows.person) return rows;
  const carried = [...rows.keys.map(({ value }) => value), ...rows.values];
  const terms = [...keys, ...values];
  const columns = [...new Set([...carried.filter((_, at) => terms[at].column.public), ...carried, ...rows.distinct])];
  const groups = groupsAmong(columns, carried, unit);
  let [from, person, current] = [rows.from, rows.person, columns];
  if (unit.groups?.maxRows !== undefined && groups) {
    const within = [person, ...groups.places.map((place) => columns[place])];
    const all = [...new Set([...columns, person])];
    const maxRows = Math.min(unit.groups.maxRows, MOST_ROWS_KEPT);
    const inGroups = dialect.cap({ from, person: within, columns: all, maxRows, ...choice });
    const list = new SelectList(choice.alias);
    const names = inGroups.columns.map((column) => list.add(column));
    [from, person, current] = [list.over(inGroups.from), names[all.indexOf(person)], names.slice(0, columns.length)];
  }
  const maxRows = Math.min(unit.maxRows, MOST_ROWS_KEPT);
  const capped = dialect.cap({ from, person: [person], columns: current, maxRows, groups, ...choice });
  const renamed = (column: Sql): Sql => capped.columns[columns.indexOf(column)];
  return {
    from: capped.from,
    keys: rows.keys.map((key) => ({ ...key, value: renamed(key.value) })),
    values: rows.values.map(renamed),
    distinct: rows.distinct.map(renamed),
  };
}

/**
 * Keeps each person's first groups as `capRows` does, and adds the keys from which a row's weight follows: the person's
 * rows in its group, if those are capped, and in all. The caller multiplies, since a weighted total would not fit every engine's integers.
 */
export function weighRows(
  dialect: Dialect,
  { unit }: Aggregation,
  rows: CountedRows,
  choice: Pick<CapRequest, "seeds" | "alias">,
): CountedRows {
  if (!unit || !rows.person) return rows;
  const keys = rows.keys.map(({ value }) => value);
  const columns = [...new Set([...keys, ...rows.values, ...rows.distinct])];
  const groups = groupsAmong(columns, keys, unit);
  const [maxRows, maxInGroup] = [unit.maxRows, unit.groups?.maxRows].map((cap) => cap && Math.min(cap, MOST_ROWS_KEPT));
  const request = { from: rows.from, person: [rows.person], columns, maxRows: unit.maxRows, groups, ...choice };
  const counted = dialect.countRows(request, maxInGroup);
  // All counts up to a cap give the same weight, so they share a key. That keeps the answer short.
  const counts = [
    counted.inGroup ? `greatest(${counted.inGroup}, ${maxInGroup})` : undefined,
    `greatest(${counted.inAll}, ${maxRows})`,
  ];
  const renamed = (column: Sql): Sql => counted.columns[columns.indexOf(column)];
  return {
    from: counted.from,
    keys: [
      ...rows.keys.map((key) => ({ ...key, value: renamed(key.value) })),
      ...counts.flatMap((value) => (value ? { value } : [])),
    ],
    values: rows.values.map(renamed),
    distinct: rows.distinct.map(renamed),
  };
}

/** Weighted totals, from those by the keys that {@link weighRows} gives. */
export function weighedByCounts({ keys, ...totals }: Totals, { maxRows, groups }: PersonCaps): Totals {
  const maxInGroup = groups?.maxRows;
  const own = keys.slice(0, maxInGroup === undefined ? -1 : -2);
  const [inAll, inGroup] = keys.slice(own.length).reverse();
  const share = (cap = Infinity, rows?: number | string): number => Math.min(1, cap / Number(rows ?? 1));
  const weights = Array.from(inAll, (rows, entry) =>
    weightOf(share(maxInGroup, inGroup?.[entry]), share(maxRows, rows)),
  );
  return weighed({ ...totals, keys: [...own, weights] });
}
