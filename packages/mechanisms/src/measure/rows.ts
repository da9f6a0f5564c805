// The rows of a request. A task only names steps to put on top of its rows, so it can neither lose the filter nor the owner.
import { InputError, type ColumnSpec, type DerivedColumn, type Expression, type Interval } from "@hushstat/core";
import type { OwnerTotal, RowSet } from "@hushstat/core/internal";
import {
  columnsOfFilter,
  copyOf,
  expr,
  holds,
  ownerOf,
  presence,
  toExpression,
  unfiltered,
  type Operand,
} from "@hushstat/data/internal";
import { frozen, type Run } from "./request.js";

/** A column that sums up each owner's rows. A `sum` clamps each value to its `bounds` first. */
export type Summary = { readonly column: ColumnSpec; readonly of: Operand } & (
  { readonly aggregate: "count" | "min" | "max" } | { readonly aggregate: "sum"; readonly bounds: Interval }
);

/** One change to a task's rows. */
export type RowStep =
  /** Keeps the rows for which the condition holds. */
  | { readonly filter: Operand }
  /** Keeps the rows in which none of these columns is blank. */
  | { readonly complete: readonly ColumnSpec[] }
  | { readonly derive: ColumnSpec; readonly as: Operand }
  /** Makes one row for each owner and each combination of the keys. It has the keys and the summaries alone. */
  | { readonly groupByOwner: readonly Summary[]; readonly keys?: readonly ColumnSpec[] }
  /** Keeps one row of each owner, the same in every round. It has these columns alone. */
  | { readonly oneRow: readonly ColumnSpec[] };

/** Filters wait until all columns are derived, so a new column must not hide one that they read. */
function requireNewNames(rows: RowSet, columns: readonly DerivedColumn[]): void {
  const inUse = [ownerOf(rows), ...columnsOfFilter(unfiltered(rows).where)].map((column) => column?.name);
  const taken = columns.find(({ column }) => inUse.includes(column.name));
  if (taken)
    throw new InputError(
      "method",
      `derives a column named "${taken.column.name}", which the ids or a filter use. Give it another name.`,
    );
}

/** Some rows, and more columns that are derived on them as they are asked for. */
export class Deriver {
  readonly #columns: DerivedColumn[] = [];

  constructor(private readonly below: RowSet) {}

  /** A numeric column that holds the operand. */
  column(operand: Operand, like: Partial<ColumnSpec> = {}): ColumnSpec {
    const expression = frozen(toExpression(operand));
    if (typeof expression === "object" && expression?.op === "column" && !like.type) return expression.column;
    const column = {
      type: "numeric",
      ...like,
      name: `\u0001${depthOf(this.below)}.${this.#columns.length}`,
    } as ColumnSpec;
    this.#columns.push({ column, expression });
    return column;
  }

  get rows(): RowSet {
    return this.#columns.length > 0 ? { type: "derive", from: this.below, columns: this.#columns } : this.below;
  }
}

const depthOf = (rows: RowSet): number => (rows.type === "scan" ? 0 : 1 + depthOf(rows.from));

/** Where each row owns itself, a summary is of that one row. */
function ofOneRow(total: OwnerTotal): Expression {
  if (total.aggregate === "count") return expr.not(expr.isBlank(total.expression));
  return total.aggregate === "sum"
    ? expr.least(expr.greatest(total.expression, total.bounds[0]), total.bounds[1])
    : total.expression;
}

function applied(from: RowSet, step: RowStep, run: Run): RowSet {
  if ("filter" in step) {
    const deriver = new Deriver(from);
    const where = [[holds(deriver.column(step.filter))]];
    return { type: "filter", from: deriver.rows, where };
  }
  if ("complete" in step) {
    const tests = step.complete.filter(({ missing = "skip" }) => missing === "skip").map(presence);
    return tests.length > 0 ? { type: "filter", from, where: [tests] } : from;
  }
  if ("oneRow" in step)
    return ownerOf(from) ? { type: "one-row", from, columns: step.oneRow, seed: run.context.random.uint32() } : from;
  if ("derive" in step) {
    const columns = [{ column: step.derive, expression: toExpression(step.as) }];
    requireNewNames(from, columns);
    return { type: "derive", from, columns };
  }
  const totals = step.groupByOwner.map(({ of, ...summary }): OwnerTotal => ({
    ...summary,
    expression: toExpression(of),
  }));
  if (
    totals.some(
      (total) =>
        total.aggregate === "sum" &&
        !(total.bounds[0] < total.bounds[1] && total.bounds.every((end) => Math.abs(end) <= 1e100)),
    )
  ) {
    throw new InputError("bounds", "of an owner's sum must be [low, high] with low below high.");
  }
  const keys = (step.keys ?? []).map((column) => ({ column, expression: copyOf(column).expression }));
  requireNewNames(from, [...keys, ...totals]);
  if (ownerOf(from)) return { type: "group-by-owner", from, keys, totals };
  return {
    type: "derive",
    from,
    columns: totals.map((total) => ({ column: total.column, expression: ofOneRow(total) })),
  };
}

/** The task's rows after some steps. The same steps give the same objects again, so a source can keep its work on them. */
export function rowsAfter(steps: readonly RowStep[] = [], run: Run): RowSet {
  return steps.reduce((from, step) => {
    const known = run.made.get(step) as { from: RowSet; rows: RowSet } | undefined;
    const rows = known?.from === from ? known.rows : applied(from, frozen(step), run);
    run.made.set(step, { from, rows });
    return rows;
  }, run.rows);
}
