// The rows of one analysis: the stored ones, the derived columns that it needs, and its filter.
import type { ColumnSpec, DerivedColumn, Filter } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { columnsOf, columnsOfFilter, compileWhere, holds } from "@hushstat/data/internal";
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

/** `wanted` are the columns of its roles. */
export function rowsOf(
  { where }: AnalysisEntry,
  wanted: readonly ColumnSpec[],
  plan: Plan,
  owner?: ColumnSpec,
): { rows: RowSet; filter?: Filter } {
  const { filter, derived = [] } = where === undefined ? {} : filterOf(where, plan);
  const names = new Set([...wanted, ...columnsOfFilter(filter)].map(({ name }) => name));
  const needed = [...plan.derived, ...derived].reverse().filter(({ column, expression }) => {
    if (names.has(column.name)) for (const { name } of columnsOf([expression])) names.add(name);
    return names.has(column.name);
  });
  const rows = needed.reduceRight<RowSet>((from, column) => ({ type: "derive", from, columns: [column] }), {
    type: "scan",
    owner,
  });
  return filter ? { rows: { type: "filter", from: rows, where: filter }, filter } : { rows };
}
