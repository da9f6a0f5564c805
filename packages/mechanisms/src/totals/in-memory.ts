import type { Cells, ColumnSpec, Context, Estimate, Table, Totals, TotalsForm, TotalsInput } from "@hushstat/core";
import type { Round } from "@hushstat/core/internal";
import { Totaller } from "@hushstat/data/internal";

/** Cells in memory, with the type that they are read as. */
export interface TypedCells {
  readonly type: "numeric" | "text";
  readonly cells: Cells;
}

/**
 * Runs a form without hashes or derived columns on columns of equal length in memory, so that an estimator has one implementation. The
 * form caps people itself if it is given a `person`.
 */
export function estimateInMemory<Value>(
  form: TotalsForm<Value>,
  given: Partial<Record<"x" | "y" | "group" | "person", readonly TypedCells[]>>,
  context: Context,
): Estimate<Value> | Promise<Estimate<Value>> {
  const columns = new Map<string, { domain: ColumnSpec; cells: Cells }>();
  let rowCount = 0;
  const [x, y, group, [person]] = [given.x, given.y, given.group, given.person].map((lists = []) =>
    lists.map(({ type, cells }) => {
      const domain = { name: String(columns.size), type };
      columns.set(domain.name, { domain, cells });
      rowCount = cells.length;
      return domain;
    }),
  );
  const table: Table = { rowCount, columns };
  const input: TotalsInput = { x, y, group, person, ...(form.needsSize && { size: rowCount }) };
  const totalsOf = ({ aggregations }: Round): Totals[] =>
    aggregations.map((aggregation) => new Totaller(aggregation).add(table).finish(context.random));
  if (form.task?.hasOneRound === false && form.task.query === form.query) {
    const rounds = form.task.start({ x, y, group, rows: { type: "scan", owner: person } }, context);
    let next = rounds.next();
    while (!next.done) next = rounds.next(totalsOf(next.value));
    return next.value;
  }
  const query = form.query(input);
  return query.estimate(totalsOf(query), context);
}
