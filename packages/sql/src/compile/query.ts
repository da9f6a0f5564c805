// An aggregation as one query, so that all of its totals come from the same rows.
import { InputError, type Aggregation, type Totals } from "@hushstat/core";
import { bothFilters, isWeighed, storedByTable, termRange, validateAggregation } from "@hushstat/data/internal";
import type { CapRequest, Rows, Sql } from "../engine.js";
import { findColumn, requireWritable } from "./columns.js";
import { capRows, weighedByCounts, weighRows } from "./caps.js";
import { allOf, countedRows, groupBy, isMatchedLate } from "./counted-rows.js";
import { compileRows, type Tables } from "./row-sets.js";
import { aliasMaker, SelectList } from "./select-list.js";
import { compileKey, type Compiled } from "./terms.js";

export interface Query {
  readonly sql: Sql;
  read(answer: Rows): Totals;
}

/** Compiles an aggregation, or refuses it from public facts. `seeds` choose which of a person's rows count. */
export function compileQuery(tables: Tables, given: Aggregation, seeds: CapRequest["seeds"]): Query {
  validateAggregation(given);
  const tree = given.from ?? { type: "scan" };
  const alias = aliasMaker([...storedByTable(tree, []).keys()].flatMap((table) => tables(table).names));
  const { relation, where } = compileRows(tables, tree, alias);
  const aggregation = { ...given, where: bothFilters(where, given.where) };
  validateAggregation(aggregation);
  requireWritable(aggregation);
  const [{ dialect }, { keys = [], values = [] }] = [relation, aggregation];
  const weighs = isWeighed(aggregation);
  const rows = (weighs ? weighRows : capRows)(dialect, aggregation, countedRows(relation, aggregation, alias), {
    seeds,
    alias,
  });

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
      const plain = {
        keys: groupKeys.map(({ value, decode }) => columnOf(value).map<number | string>(decode ?? Number)),
        rows: counts,
        sums: sums.map(({ parts, total }) => {
          const own = lists.splice(0, parts.length);
          return counts.map((_, group) => total(own.map((part) => BigInt(part[group] as string | bigint))));
        }),
        ...(aggregation.distinct && { distinct: distincts[0] }),
      };
      return weighs && aggregation.unit ? weighedByCounts(plain, aggregation.unit) : plain;
    },
  };
}
