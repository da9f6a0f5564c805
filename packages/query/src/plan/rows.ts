// The rows of one analysis: the stored ones, the derived columns that it needs, and its filter.
import type { ColumnSpec, DerivedColumn, Filter } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { columnsOf, columnsOfFilter, compileWhere, holds, narrowed, unfiltered } from "@hushstat/data/internal";
import { withoutStandIns } from "./columns.js";
import type { AnalysisEntry, Plan } from "./schema.js";

const CONDITION: ColumnSpec = { name: "\u0001where", type: "numeric" };

function filterOf(
  where: NonNullable<AnalysisEntry["where"]>,
  plan: Plan,
): { filter: Filter; derived: DerivedColumn[] } {
  if (typeof where !== "string") return { filter: compileWhere(where, plan.columns), derived: [] };
  const expression =
    plan.parser?.parseExpression(where, withoutStandIns(plan), "where", "condition").expression ?? null;
  return { filter: [[holds(CONDITION)]], derived: [{ column: CONDITION, expression }] };
}

/** `wanted` are the columns of its roles, and `base` the rows of its source. */
export function rowsOf(
  { where }: AnalysisEntry,
  wanted: readonly ColumnSpec[],
  plan: Plan,
  base: RowSet,
): { rows: RowSet; filter?: Filter } {
  const { filter, derived = [] } = where === undefined ? {} : filterOf(where, plan);
  const names = new Set([...wanted, ...columnsOfFilter(filter)].map(({ name }) => name));
  const needed = [...plan.derived, ...derived].reverse().filter(({ column, expression }) => {
    if (names.has(column.name)) for (const { name } of columnsOf([expression])) names.add(name);
    return names.has(column.name);
  });
  const whole = needed.reduceRight<RowSet>((from, column) => ({ type: "derive", from, columns: [column] }), base);
  const kept: RowSet = filter ? { type: "filter", from: whole, where: filter } : whole;
  const rows = base.type === "scan" ? kept : narrowed(kept, wanted);
  return { rows, filter: unfiltered(rows).where };
}
