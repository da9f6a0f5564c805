// The rows that count in an aggregation: filtered, turned into integers, and capped for each person.
import type { Aggregation, ColumnSpec, Term, TextKey } from "@hushstat/core";
import { FULL_WEIGHT } from "@hushstat/data/internal";
import type { CapRequest, Dialect, Relation, Sql } from "../engine.js";
import { findColumn } from "./columns.js";
import { SelectList } from "./select-list.js";
import { compileIdentity, compileKey, compilePerson, compileTerm, type Cell, type Compiled } from "./terms.js";

/** The rows that count, and the names of what each carries. */
interface CountedRows {
  readonly from: Sql;
  readonly keys: readonly Compiled[];
  readonly values: readonly Sql[];
  /** The cell to count distinct values of, and an integer that is 1 if it is not blank. */
  readonly distinct: readonly Sql[];
  readonly person?: Sql;
}

/** Keeps a row's place times the cap within 64 bits. */
const MOST_ROWS_KEPT = 2 ** 30;

export const allOf = (conditions: readonly (Sql | undefined)[]): Sql =>
  [...new Set(conditions)].flatMap((condition) => (condition ? `(${condition})` : [])).join(" AND ") || "1 = 1";
export const groupBy = (keys: readonly Sql[]): Sql =>
  keys.length > 0 ? `GROUP BY ${[...new Set(keys)].join(", ")}` : "";

/** Whether rows can be grouped by this key's raw cell, so that each different cell is matched to a level just once. */
export function isMatchedLate(relation: Relation, { unit, distinct }: Aggregation, key: Term | TextKey): boolean {
  const { text, levels } = findColumn(relation, key.column);
  return Boolean(text) && !levels && !unit && !distinct && (key.type === "levels" || key.type === "text");
}

/** `carried` names computed columns that the rows carry as they are, after the values. */
export function countedRows(
  relation: Relation,
  aggregation: Aggregation,
  alias: () => Sql,
  carried: readonly ColumnSpec[] = [],
): CountedRows {
  const [{ dialect }, { where, unit, distinct, sums = [] }] = [relation, aggregation];
  const [cells, terms] = [new SelectList(alias, dialect.isFlat), new SelectList(alias, dialect.isFlat)];
  let parsesNumbers = false;
  const cellOf = (column: ColumnSpec): Cell => {
    const stored = findColumn(relation, column);
    const number = (): Sql => {
      parsesNumbers ||= stored.storage === "text" || stored.storage === "decimal";
      return cells.add(stored.number(stored.cell));
    };
    return { dialect, stored, raw: () => cells.add(stored.cell), number };
  };
  const givesOne = (term: Term): Sql => {
    const { value, gives } = compileTerm(cellOf(term.column), term);
    return allOf([gives, `${value} = 1`]);
  };

  const keys = (aggregation.keys ?? []).map((key): Compiled => {
    const cell = cellOf(key.column);
    return isMatchedLate(relation, aggregation, key) ? { value: cell.raw() } : compileKey(cell, key);
  });
  const values = [
    ...(aggregation.values ?? []).map((term) => compileTerm(cellOf(term.column), term)),
    ...carried.map((column): Compiled => ({ value: cellOf(column).raw() })),
  ];
  const person = unit && compilePerson(cellOf(unit.column), unit.column.name, (stored) => cells.add(stored));
  const counted =
    distinct && (distinct.name === unit?.column.name ? person : compileIdentity(cellOf(distinct), distinct));
  const passes = where && (where.map((all) => `(${allOf(all.map(givesOne))})`).join(" OR ") || "1 = 0");
  const condition = allOf([passes, ...[...keys, ...values, person].map((compiled) => compiled?.gives)]);
  const named = {
    keys: keys.map(({ value, decode }) => ({ value: terms.add(value), decode })),
    values: values.map(({ value }) => terms.add(value)),
    distinct: counted ? [terms.add(counted.value), terms.add(dialect.choose(allOf([counted.gives]), "1", "0"))] : [],
    person: person && terms.add(person.value),
  };
  const source = cells.over(relation.from, parsesNumbers ? dialect.fence : "");
  const hasProducts = sums.some((factors) => factors.length > 1);
  return { ...named, from: terms.over(`${source} WHERE ${condition}`, hasProducts ? dialect.fence : "") };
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
  const groups = unit.groups && {
    places: carried.slice(0, unit.groups.keys).map((key) => columns.indexOf(key)),
    most: Math.min(unit.groups.most, MOST_ROWS_KEPT),
  };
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
 * Keeps each person's first groups as `capRows` does, and gives each row its weight as a last key, by the steps of
 * `weightOf`. The caller multiplies, since a weighted total would not fit the integers of every engine.
 */
export function weighRows(
  dialect: Dialect,
  { unit }: Aggregation,
  rows: CountedRows,
  choice: Pick<CapRequest, "seeds" | "alias">,
): CountedRows {
  if (!unit || !rows.person) return rows;
  const { choose, double, truncate } = dialect;
  const keys = rows.keys.map(({ value }) => value);
  const columns = [...new Set([...keys, ...rows.values, ...rows.distinct])];
  const groups = unit.groups && {
    places: keys.slice(0, unit.groups.keys).map((key) => columns.indexOf(key)),
    most: Math.min(unit.groups.most, MOST_ROWS_KEPT),
  };
  const [maxRows, maxInGroup] = [unit.maxRows, unit.groups?.maxRows].map((cap) => cap && Math.min(cap, MOST_ROWS_KEPT));
  const request = { from: rows.from, person: [rows.person], columns, maxRows: unit.maxRows, groups, ...choice };
  const counted = dialect.countRows(request, maxInGroup);
  const shares = [
    ...(counted.inGroup ? [`least(${double(Number(maxInGroup))} / ${counted.inGroup}, ${double(1)})`] : []),
    // The count of a row whose group is dropped may be 0.
    `least(${double(Number(maxRows))} / greatest(${counted.inAll}, 1), ${double(1)})`,
  ].join(" * ");
  const weight = truncate(
    choose(`${shares} < ${double(1)}`, `${shares} * ${double(FULL_WEIGHT - 1)}`, double(FULL_WEIGHT)),
  );
  const renamed = (column: Sql): Sql => counted.columns[columns.indexOf(column)];
  return {
    from: counted.from,
    keys: [...rows.keys.map((key) => ({ ...key, value: renamed(key.value) })), { value: weight }],
    values: rows.values.map(renamed),
    distinct: rows.distinct.map(renamed),
  };
}
