// A task by group, as an estimator of rows or columns in memory.
import { InputError, type Cells, type ColumnSpec, type Context, type Estimate, type Estimator } from "@hushstat/core";
import { tableOf } from "@hushstat/data/internal";
import { estimateInMemory, isList, pluck, type TypedCells } from "@hushstat/mechanisms";
import {
  runOnTable,
  taskCost,
  type Needs,
  type Spending,
  type Strength,
  type Task,
} from "@hushstat/mechanisms/internal";
import { groupCapsNotes, statisticScope, type Neighbourhood } from "../column-options.js";
import { checkRecords, columnsOf, filtered, rowFunction, type Accessor, type Records } from "../records.js";
import { offered, personCells, taskOf } from "../statistic.js";

export const keyOption = rowFunction.optional().describe("picks the group's key from each row.");

/** The options that say how rows are grouped. */
export interface Grouping extends Neighbourhood, Spending {
  readonly crossedLevels?: readonly unknown[];
  readonly key?: Accessor;
  /** Present if rows have a value as well as a key. */
  readonly bounds?: unknown;
}

/** Refuses data without keys, or without the values that the bounds are for. */
function checkGrouped(data: Records, grouping: Grouping): void {
  if (!isList(data) && data?.x && !grouping.bounds) {
    throw new InputError("bounds", "is required with x. Add its public range [low, high], or leave x out.");
  }
  checkRecords(data, grouping, grouping.bounds ? 1 : 0);
  if (isList(data) ? grouping.bounds && !(grouping.key && grouping.accessor) : !(data.group ?? data.groups?.[0])) {
    throw new InputError("data", "needs each row's group. Pass { group, x }, or rows with both key and accessor.");
  }
}

/** Runs a task that regroups its owners' rows, which takes more than the totals of stored columns. */
function onTable<Value>(
  task: Task<Value>,
  keys: readonly TypedCells[],
  ids: TypedCells,
  context: Context,
): Estimate<Value> {
  const entries = [ids, ...keys].map(({ type, cells }, place): [ColumnSpec, Cells] => [
    { name: String(place), type },
    cells,
  ]);
  const [owner, ...group] = entries.map(([column]) => column);
  return runOnTable(
    task,
    { x: [], y: [], group, rows: { type: "scan", owner } },
    tableOf(ids.cells.length, entries),
    context,
  );
}

/** The estimator of a task by group, and the strength that was chosen for it. */
export function grouped<Value>(
  grouping: Grouping,
  needs: Needs & { readonly hasRounds?: boolean; readonly regroups?: boolean },
  run: Task<Value>["run"],
): { estimator: Estimator<Records, Value>; strength: Strength } {
  const roles = { x: grouping.bounds ? (["numeric"] as const) : [], group: grouping.crossedLevels?.length ?? 1 };
  const { task, form } = taskOf(grouping, needs, roles, run);
  const notes = [...groupCapsNotes(grouping), ...(needs.findsKeys ? ["keys that few people hold are left out"] : [])];
  const estimator: Estimator<Records, Value> = {
    cost: taskCost(task, statisticScope(grouping, notes)),
    check: (data) => checkGrouped(data, grouping),
    estimate(given, context) {
      const data = filtered(given, grouping);
      const keys: readonly Cells[] = isList(data) ? [pluck(data, grouping.key)] : (data.groups ?? [data.group ?? []]);
      const x = grouping.bounds ? [{ type: "numeric", cells: columnsOf(data, grouping)[0] } as const] : [];
      const group = keys.map((cells) => ({ type: "text", cells }) as const);
      const person = personCells(data, grouping);
      return needs.regroups
        ? onTable(task, group, person[0], context)
        : estimateInMemory(form, { x, group, person }, context);
    },
    fromTotals: offered(form, grouping),
  };
  return { estimator, strength: task.strength };
}

/** What a result says when it has found no key. */
export function noKeysWarning(needed: number, { unit }: Grouping): string[] {
  const holders = unit ? "people" : "rows";
  const remedy = (unit?.maxRows ?? 1) > 1 ? "Raise epsilon, lower the caps," : "Raise epsilon,";
  return [
    `No key is shown, because a key needed about ${needed} ${holders} to appear. ${remedy} or declare the levels.`,
  ];
}
