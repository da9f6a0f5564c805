// A task as an estimator of rows or columns in memory.
import {
  InputError,
  type ColumnSpec,
  type Context,
  type Cost,
  type Estimate,
  type Estimator,
  type TotalsForm,
} from "@hushstat/core";
import { estimateInMemory, type Steps, type TypedCells } from "@hushstat/mechanisms";
import {
  taskCost,
  withLeastNoise,
  type Needs,
  type Spending,
  type Task,
  type TaskView,
} from "@hushstat/mechanisms/internal";
import { statisticScope, type Neighbourhood } from "./column-options.js";
import { checkRecords, columnsOf, filtered, peopleOf, type Reading, type Records } from "./records.js";

/** What a statistic needs that makes one draw of this kind. */
export const oneDraw = (kind: "counts" | "sums"): Needs => ({ draws: [{ kind, share: 1 }] });

/** A statistic's task and its form. The noise is chosen on made-up columns, as many as each role will have. */
export function taskOf<Value>(
  options: Neighbourhood & Spending,
  needs: Needs & { readonly hasRounds?: boolean },
  roles: { readonly x: readonly TypedCells["type"][]; readonly group?: number },
  run: Task<Value>["run"],
): { task: Task<Value>; form: TotalsForm<Value> } {
  const { neighbours, unit, where } = options;
  const text = (name: string): ColumnSpec => ({ name, type: "text" });
  const standIn = {
    x: roles.x.map((type, place) => ({ name: `x ${place}`, type })),
    y: [],
    group: Array.from({ length: roles.group ?? 0 }, (_, place) => text(`group ${place}`)),
    rows: { type: "scan", owner: unit && text("person") },
  } as const;
  const bare = { neighbours, caps: unit, isFiltered: Boolean(where), hasOneRound: !needs.hasRounds, run };
  return withLeastNoise(bare, standIn, options, needs);
}

/** A form is offered unless the options hold functions, which need the rows. */
export function offered<Value>(
  form: TotalsForm<Value>,
  { accessor, where, unit, key }: Reading & { readonly key?: unknown },
): TotalsForm<Value> | undefined {
  return (accessor ?? where ?? unit?.accessor ?? key) ? undefined : form;
}

/** A task, with a simpler one of the same cost for the sources that answer just one round of stored rows. */
export function eitherForm<Value>(plain?: TotalsForm<Value>, full?: TotalsForm<Value>): TotalsForm<Value> | undefined {
  return plain && full?.task && { query: plain.query, task: { ...full.task, query: plain.query } };
}

/** Whose each row of checked data is, if the statistic protects people. */
export function personCells(data: Records, reading: Reading): TypedCells[] {
  return reading.unit ? [{ type: "text", cells: peopleOf(data, reading) }] : [];
}

/** All of an estimator but its cost, from its form for totals. `types` says how each column in memory is read. */
export function onRecords<Value>(
  reading: Reading,
  types: readonly TypedCells["type"][],
  form: TotalsForm<Value>,
): Omit<Estimator<Records, Value>, "cost"> {
  return {
    check: (data) => checkRecords(data, reading, types.length),
    estimate(given: Records, context: Context) {
      const data = filtered(given, reading);
      const x = columnsOf(data, reading, types.length).map((cells, index) => ({ type: types[index], cells }));
      return estimateInMemory(form, { x, person: personCells(data, reading) }, context);
    },
    fromTotals: offered(form, reading),
  };
}

/** The columns of x and y together. Refuses another number of them. */
export function requireColumns({ x, y }: Pick<TaskView, "x" | "y">, count: number): ColumnSpec[] {
  if (x.length + y.length === count) return [...x, ...y];
  throw new InputError("x", `must name ${count} ${count > 1 ? "columns" : "column"}.`);
}

/** A statistic of some columns. */
export interface Statistic<Value> extends Needs {
  readonly hasRounds?: boolean;
  readonly types: readonly TypedCells["type"][];
  /** A source may give no column at all. */
  readonly takesNoColumn?: boolean;
  /** Rules of its own that its guarantee must name. */
  readonly notes?: readonly string[];
  run(columns: readonly ColumnSpec[], view: TaskView): Steps<Estimate<Value>>;
}

/** The estimator of a statistic under these options. */
export function statistic<Value>(
  options: Neighbourhood & Spending,
  { types, takesNoColumn, notes = [], run, ...needs }: Statistic<Value>,
): Estimator<Records, Value> & { readonly cost: Cost } {
  const { task, form } = taskOf(options, needs, { x: types }, (view) =>
    run(requireColumns(view, takesNoColumn && view.x.length + view.y.length === 0 ? 0 : types.length), view),
  );
  return { cost: taskCost(task, statisticScope(options, notes)), ...onRecords(options, types, form) };
}
