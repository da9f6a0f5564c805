// A tree of rows as a table that an aggregation can read.
import type { ColumnSpec, Expression } from "@hushstat/core";
import type { OwnerTotal, RowSet } from "@hushstat/core/internal";
import { copyOf, dayOf, expr, ownerOf, PERSON_DAY, sumStep, unfiltered } from "@hushstat/data/internal";
import type { Dialect, Relation, Sql } from "../engine.js";
import {
  asRelation,
  extend,
  idText,
  limited,
  NO_VALUE,
  plainRows,
  type Alias,
  type Filtered,
  type Id,
} from "./computed.js";
import { groupBy } from "./counted-rows.js";
import { compileJoin } from "./join.js";
import { compilePerson, idFormOf } from "./terms.js";

type StepOf<Type> = Extract<RowSet, { type: Type }>;

/** Finds the table that a scan names. */
export type Tables = (name?: string, isPublic?: boolean) => Relation;

function withPersonDay(table: Relation, owner: ColumnSpec, day: ColumnSpec, alias: Alias): Relation {
  const { dialect } = table;
  const { choose, integerText, truncate, double } = dialect;
  return extend(table, alias, [PERSON_DAY], (compiler) => {
    const [cell, whole] = [compiler.cell(owner), compiler.textOrNumber(dayOf(day))];
    const { value, gives = "1 = 1" } = compilePerson(cell, owner.name, () => cell.raw());
    const [id, hasDay] = [
      idText(dialect, { ...idFormOf(dialect, cell.stored), sql: value }, owner),
      `NOT ${dialect.isBlank(whole)}`,
    ];
    const both = `concat(${integerText(truncate(choose(hasDay, whole, double(0))))}, ' ', ${id})`;
    return [choose(`(${gives}) AND ${id} <> '' AND ${hasDay}`, both, "''")];
  });
}

function oneRow(step: StepOf<"one-row">, below: Filtered, alias: Alias): Relation {
  // Public columns are sorted first, so that private cells have no say in which public cells are kept.
  const columns = step.columns.toSorted((one, other) => Number(!one.public) - Number(!other.public));
  const rows = plainRows(
    below,
    columns.map((column) => (column.type === "numeric" ? column : copyOf(column).expression)),
    alias,
  );
  const kept = limited(below.relation.dialect, rows, 1, step.seed, alias);
  return asRelation(below.relation, kept, { owner: below.owner, columns }, alias);
}

function totalSql({ double, choose, truncate }: Dialect, total: OwnerTotal, value: Sql): Sql {
  const isThere = `${value} < ${double(NO_VALUE)}`;
  const count = `sum(${choose(isThere, double(1), double(0))})`;
  if (total.aggregate === "count") return count;
  if (total.aggregate === "min") return `min(${value})`;
  const own =
    total.aggregate === "sum"
      ? `(sum(${truncate(choose(isThere, value, double(0)))}) * ${double(sumStep(total.bounds))})`
      : `max(${choose(isThere, value, double(-NO_VALUE))})`;
  return choose(`${count} > ${double(0)}`, own, double(NO_VALUE));
}

/** What a row adds to a total. For a sum that is a whole number of steps. */
function partOf(total: OwnerTotal): Expression {
  if (total.aggregate !== "sum") return total.expression;
  const within = expr.least(expr.greatest(total.expression, total.bounds[0]), total.bounds[1]);
  return expr.floor(expr.add(expr.divide(within, sumStep(total.bounds)), 0.5));
}

function groupByOwner({ keys, totals }: StepOf<"group-by-owner">, below: Filtered, alias: Alias): Relation {
  const rows = plainRows(below, [...keys.map(({ expression }) => expression), ...totals.map(partOf)], alias);
  const grouping = rows.values.slice(0, keys.length);
  const summed = totals.map((total, at) => totalSql(below.relation.dialect, total, rows.values[keys.length + at]));
  const made = { owner: below.owner, columns: [...keys, ...totals].map(({ column }) => column) };
  const ending = groupBy([(rows.owner as Id).sql, ...grouping]);
  return asRelation(below.relation, { ...rows, values: [...grouping, ...summed] }, made, alias, ending);
}

/** The rows of a tree, with the filters at its top still to be applied. */
export function compileRows(tables: Tables, tree: RowSet, alias: Alias): Filtered {
  const { rows, where } = unfiltered(tree);
  return { relation: compileStep(tables, rows, alias), where, owner: ownerOf(rows) };
}

function compileStep(tables: Tables, rows: RowSet, alias: Alias): Relation {
  if (rows.type === "filter") throw new RangeError("A filter step cannot stand here.");
  if (rows.type === "scan") {
    const table = tables(rows.table, Boolean(rows.isPublic));
    return rows.owner && rows.day ? withPersonDay(table, rows.owner, rows.day, alias) : table;
  }
  const below = compileRows(tables, rows.from, alias);
  if (rows.type === "one-row") return oneRow(rows, below, alias);
  if (rows.type === "group-by-owner") return groupByOwner(rows, below, alias);
  if (rows.type === "join") return compileJoin(rows, [below, compileRows(tables, rows.other, alias)], alias);
  const columns = rows.columns.map(({ column }) => column);
  return extend(below.relation, alias, columns, (compiler) =>
    rows.columns.map(({ expression }) => compiler.textOrNumber(expression)),
  );
}
