// A task by group, as an estimator of rows or columns in memory.
import { InputError, type Cells, type Estimator, type Scope } from "@hushstat/core";
import { estimateInMemory, isList, pluck } from "@hushstat/mechanisms";
import { taskCost, taskForm, type Strength, type Task } from "@hushstat/mechanisms/internal";
import { statisticScope, type Neighbourhood } from "../column-options.js";
import { checkRecords, columnsOf, filtered, rowFunction, type Accessor, type Records } from "../records.js";
import { offered, personCells, taskOf } from "../statistic.js";

export const keyOption = rowFunction.optional().describe("picks the group's key from each row.");

/** The options that say how rows are grouped. */
export interface Grouping extends Neighbourhood {
  readonly key?: Accessor;
  /** Present if rows have a value as well as a key. */
  readonly bounds?: unknown;
}

/** The most groups in which one person counts. */
export const groupsOfPerson = ({ unit }: Neighbourhood): number =>
  Math.min(unit?.maxRows ?? 1, unit?.maxGroups ?? Infinity);

function groupedScope(options: Neighbourhood, findsKeys: boolean): Scope {
  const [scope, groups, { unit }] = [statisticScope(options), groupsOfPerson(options), options];
  const notes = [
    ...(scope.notes ?? []),
    ...(unit ? [`each person counts in at most ${groups} ${groups > 1 ? "groups" : "group"}`] : []),
    ...(unit?.maxRowsPerGroup ? [`at most ${unit.maxRowsPerGroup} of a person's rows count in each group`] : []),
    ...(findsKeys ? ["keys that few people hold are left out"] : []),
  ];
  return { ...scope, notes };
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

/** The estimator of a task by group. */
export function grouped<Value>(
  grouping: Grouping,
  strength: Strength,
  run: Task<Value>["run"],
): Estimator<Records, Value> {
  const task = { ...taskOf(grouping, run), strength };
  const form = taskForm(task);
  return {
    cost: taskCost(task, groupedScope(grouping, strength.allowance.keysDelta > 0)),
    check: (data) => checkGrouped(data, grouping),
    estimate(given, context) {
      const data = filtered(given, grouping);
      const keys: readonly Cells[] = isList(data) ? [pluck(data, grouping.key)] : (data.groups ?? [data.group ?? []]);
      const x = grouping.bounds ? [{ type: "numeric", cells: columnsOf(data, grouping)[0] } as const] : [];
      const group = keys.map((cells) => ({ type: "text", cells }) as const);
      return estimateInMemory(form, { x, group, person: personCells(data, grouping) }, context);
    },
    fromTotals: offered(form, grouping),
  };
}
