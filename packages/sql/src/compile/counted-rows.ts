// The rows that count in an aggregation: filtered, and turned into integers.
import type { Aggregation, ColumnSpec, Term, TextKey } from "@hushstat/core";
import type { Relation, Sql } from "../engine.js";
import { findColumn } from "./columns.js";
import { SelectList } from "./select-list.js";
import { compileIdentity, compileKey, compilePerson, compileTerm, type Cell, type Compiled } from "./terms.js";

/** The rows that count, and the names of what each carries. */
export interface CountedRows {
  readonly from: Sql;
  readonly keys: readonly Compiled[];
  readonly values: readonly Sql[];
  /** The cell to count distinct values of, and an integer that is 1 if it is not blank. */
  readonly distinct: readonly Sql[];
  readonly person?: Sql;
}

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
  // An engine would match each text once for the condition and again for the key, so dear keys are tested a step later.
  const dear = dialect.isFlat ? [] : keys.filter(({ nothing }) => nothing !== undefined);
  const early = [...keys.filter((key) => !dear.includes(key)), ...values, person];
  const condition = allOf([passes, ...early.map((compiled) => compiled?.gives)]);
  const named = {
    keys: keys.map(({ value, decode }) => ({ value: terms.add(value), decode })),
    values: values.map(({ value }) => terms.add(value)),
    distinct: counted ? [terms.add(counted.value), terms.add(dialect.choose(allOf([counted.gives]), "1", "0"))] : [],
    person: person && terms.add(person.value),
  };
  const source = cells.over(relation.from, parsesNumbers ? dialect.fence : "");
  const hasProducts = sums.some((factors) => factors.length > 1);
  const from = terms.over(
    `${source} WHERE ${condition}`,
    dear.length > 0 ? "OFFSET 0" : hasProducts ? dialect.fence : "",
  );
  const later = allOf(dear.map(({ value, nothing }) => `${terms.add(value)} <> ${nothing}`));
  return { ...named, from: dear.length > 0 ? `(SELECT * FROM ${from} WHERE ${later}) AS ${alias()}` : from };
}
