// An aggregation as one query, so that all of its totals come from the same rows.
import { InputError, type Aggregation, type ColumnSpec, type Term, type TextKey, type Totals } from "@hushstat/core";
import { termRange, validateAggregation } from "@hushstat/mechanisms";
import type { CapRequest, Dialect, Relation, Rows, Sql } from "../engine.js";
import { findColumn, requireWritable } from "./columns.js";
import { aliasMaker, SelectList } from "./select-list.js";
import { compileIdentity, compileKey, compilePerson, compileTerm, type Cell, type Compiled } from "./terms.js";

export interface Query {
  readonly sql: Sql;
  read(answer: Rows): Totals;
}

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

const allOf = (conditions: readonly (Sql | undefined)[]): Sql =>
  [...new Set(conditions)].flatMap((condition) => (condition ? `(${condition})` : [])).join(" AND ") || "1 = 1";
const groupBy = (keys: readonly Sql[]): Sql => (keys.length > 0 ? `GROUP BY ${[...new Set(keys)].join(", ")}` : "");

/** Whether rows can be grouped by this key's raw cell, so that each different cell is matched to a level just once. */
function isMatchedLate(relation: Relation, { unit, distinct }: Aggregation, key: Term | TextKey): boolean {
  const isText = findColumn(relation, key.column).text !== undefined;
  return isText && !unit && !distinct && (key.type === "levels" || key.type === "text");
}

function countedRows(relation: Relation, aggregation: Aggregation, alias: () => Sql): CountedRows {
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
  const values = (aggregation.values ?? []).map((term) => compileTerm(cellOf(term.column), term));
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
 * Public columns are sorted first, so that private cells have no say in which public cells are kept.
 */
function capRows(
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
  const maxRows = Math.min(unit.maxRows, MOST_ROWS_KEPT);
  const capped = dialect.cap({ from: rows.from, person: rows.person, columns, maxRows, groups, ...choice });
  const renamed = (column: Sql): Sql => capped.columns[columns.indexOf(column)];
  return {
    from: capped.from,
    keys: rows.keys.map((key) => ({ ...key, value: renamed(key.value) })),
    values: rows.values.map(renamed),
    distinct: rows.distinct.map(renamed),
  };
}

/** Compiles an aggregation, or refuses it from public facts. `seeds` choose which of a person's rows count. */
export function compileQuery(relation: Relation, aggregation: Aggregation, seeds: CapRequest["seeds"]): Query {
  validateAggregation(aggregation);
  requireWritable(aggregation);
  const [{ dialect }, { keys = [], values = [] }] = [relation, aggregation];
  const alias = aliasMaker(relation.names);
  const rows = capRows(dialect, aggregation, countedRows(relation, aggregation, alias), { seeds, alias });

  const sizes = values.map((term) => Math.max(...termRange(term).map(Math.abs)));
  const sums = (aggregation.sums ?? []).map((factors) =>
    dialect.sum(
      factors.map((value) => rows.values[value]).join(" * "),
      factors.reduce((size, value) => size * sizes[value], 1),
    ),
  );
  const distinct = aggregation.distinct ? [dialect.countDistinct(rows.distinct[0], `${rows.distinct[1]} = 1`)] : [];
  const grouped = new SelectList(alias);
  let groupKeys: Compiled[] = rows.keys.map((key) => ({ ...key, value: grouped.add(key.value) }));
  let totals = ["count(*)", ...distinct, ...sums.flatMap(({ parts }) => parts)].map((total) => grouped.add(total));
  let from = grouped.over(rows.from, groupBy(groupKeys.map(({ value }) => value)));

  if (keys.some((key) => isMatchedLate(relation, aggregation, key))) {
    const merged = new SelectList(alias);
    const matched = keys.map((key, at) => {
      if (!isMatchedLate(relation, aggregation, key)) return groupKeys[at];
      const [stored, { value }] = [findColumn(relation, key.column), groupKeys[at]];
      return compileKey({ dialect, stored, raw: () => value, number: () => stored.number(value) }, key);
    });
    groupKeys = matched.map(({ value, decode }) => ({ value: merged.add(value), decode }));
    totals = totals.map((total) => merged.add(`sum(${total})`));
    const condition = allOf(matched.map(({ gives }) => gives));
    from = merged.over(`${from} WHERE ${condition}`, groupBy(groupKeys.map(({ value }) => value)));
  }

  const outputs = [...new Set([...groupKeys.map(({ value }) => value), ...totals])];
  if (outputs.length > (dialect.mostOutputs ?? Infinity)) {
    const limit = `${dialect.name}'s limit of ${dialect.mostOutputs}`;
    throw new InputError("method", `needs ${outputs.length} totals, more than ${limit}. Use fewer columns.`);
  }
  const list = outputs.map((output) => dialect.output?.(output) ?? output).join(", ");
  return {
    sql: `SELECT ${list} FROM ${from} WHERE ${totals[0]} > 0`,
    read(answer) {
      const columnOf = (name: Sql): unknown[] => {
        const place = outputs.indexOf(name);
        return answer.map((row) => row[place]);
      };
      const lists = totals.map(columnOf);
      const [counts, ...distincts] = lists.splice(0, 1 + distinct.length).map((counted) => counted.map(Number));
      return {
        keys: groupKeys.map(({ value, decode }) => columnOf(value).map<number | string>(decode ?? Number)),
        rows: counts,
        sums: sums.map(({ parts, total }) => {
          const own = lists.splice(0, parts.length);
          return counts.map((_, group) => total(own.map((part) => BigInt(part[group] as string | bigint))));
        }),
        ...(aggregation.distinct && { distinct: distincts[0] }),
      };
    },
  };
}
