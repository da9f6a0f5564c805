import type { Context, Estimate, Table } from "@hushstat/core";
import type { TaskInput } from "@hushstat/core/internal";
import { totalsOf, Workspace } from "@hushstat/data/internal";
import { startTask, type Task } from "./task.js";

/** Runs a task on a table in memory, at once. */
export function runOnTable<Value>(
  task: Task<Value>,
  input: TaskInput,
  table: Table,
  context: Context,
): Estimate<Value> {
  const [workspace, rounds] = [new Workspace(table), startTask(task, input, context)];
  try {
    let next = rounds.next();
    while (!next.done) next = rounds.next(totalsOf(workspace, next.value.aggregations, context.random));
    return next.value;
  } finally {
    workspace.free();
  }
}
