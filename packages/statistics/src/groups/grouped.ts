// A task by group, as an estimator of rows or columns in memory.
import { InputError, type Cells, type Estimator } from "@hushstat/core";
import { estimateInMemory, isList, ownersNeeded, pluck, type Steps } from "@hushstat/mechanisms";
import {
  taskCost,
  type Groups,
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

/** The estimator of a task by group, and the strength that was chosen for it. */
export function grouped<Value>(
  grouping: Grouping,
  needs: Needs & { readonly hasRounds?: boolean },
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
      return estimateInMemory(form, { x, group, person: personCells(data, grouping) }, context);
    },
    fromTotals: offered(form, grouping),
  };
  return { estimator, strength: task.strength };
}

/** What a result says when it has found no key. */
export function* noKeysWarning(by: Groups, { unit }: Grouping): Steps<string[]> {
  const [needed, holders] = [yield* ownersNeeded(by), unit ? "people" : "rows"];
  const remedy = (unit?.maxRows ?? 1) > 1 ? "Raise epsilon, lower the caps," : "Raise epsilon,";
  return [
    `No key is shown, because a key needed about ${needed} ${holders} to appear. ${remedy} or declare the levels.`,
  ];
}
