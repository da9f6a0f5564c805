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
  pureStrength,
  taskCost,
  taskForm,
  type Strength,
  type Task,
  type TaskView,
} from "@hushstat/mechanisms/internal";
import { statisticScope, type Neighbourhood } from "./column-options.js";
import { checkRecords, columnsOf, filtered, peopleOf, type Reading, type Records } from "./records.js";

/** The strength of a statistic that makes one draw of this kind. */
export const oneDraw = (epsilon: number, kind: "counts" | "sums" | "select"): Strength =>
  pureStrength(epsilon, { draws: [{ kind, share: 1 }] });

/** A statistic's task, but for its strength. */
export function taskOf<Value>(
  { neighbours, unit, where }: Neighbourhood,
  run: Task<Value>["run"],
): Omit<Task<Value>, "strength"> {
  return { neighbours, caps: unit, isFiltered: Boolean(where), hasOneRound: true, run };
}

/** A form is offered unless the options hold functions, which need the rows. */
export function offered<Value>(
  form: TotalsForm<Value>,
  { accessor, where, unit, key }: Reading & { readonly key?: unknown },
): TotalsForm<Value> | undefined {
  return (accessor ?? where ?? unit?.accessor ?? key) ? undefined : form;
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
export interface Statistic<Value> {
  readonly strength: Strength;
  readonly types: readonly TypedCells["type"][];
  /** A source may give no column at all. */
  readonly takesNoColumn?: boolean;
  run(columns: readonly ColumnSpec[], view: TaskView): Steps<Estimate<Value>>;
}

/** The estimator of a statistic under these options. */
export function statistic<Value>(
  options: Neighbourhood,
  { strength, types, takesNoColumn, run }: Statistic<Value>,
): Estimator<Records, Value> & { readonly cost: Cost } {
  const onColumns = (view: TaskView): Steps<Estimate<Value>> =>
    run(requireColumns(view, takesNoColumn && view.x.length + view.y.length === 0 ? 0 : types.length), view);
  const task = { ...taskOf(options, onColumns), strength };
  return { cost: taskCost(task, statisticScope(options)), ...onRecords(options, types, taskForm(task)) };
}
