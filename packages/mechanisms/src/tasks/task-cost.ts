import type { Cost } from "@hushstat/core";
import type { Caps } from "../measure/request.js";
import type { Task } from "../measure/task.js";

export const capsNote = ({ maxRows }: Caps): string =>
  `each person counts in at most ${maxRows} ${maxRows > 1 ? "rows" : "row"}, chosen at random or weighted down to that many`;

/** A task's cost: its whole allowance, under its relation. `scope` adds notes, or names the unit. */
export function taskCost(
  { strength, neighbours, caps }: Pick<Task<unknown>, "strength" | "neighbours" | "caps">,
  scope: Omit<Partial<Cost>, "events" | "neighbours"> = {},
): Cost {
  const { events, stated } = strength.allowance;
  return { events, ...(stated && { stated }), neighbours, trust: "central", ...(caps && { unit: "person" }), ...scope };
}
