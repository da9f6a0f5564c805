import type { Cost } from "@hushstat/core";
import * as z from "zod";
import type { Caps } from "../measure/request.js";
import type { Task } from "../measure/task.js";

const cap = z.int().min(1).max(1e6);

/** The options that cap one person, to spread into a `unit`. */
export const capOptions = {
  maxRows: cap.default(1).describe("the most rows of one person that count, over all groups."),
  maxGroups: cap.optional().describe("the most groups in which one person counts; maxRows by default."),
  maxRowsPerGroup: cap.optional().describe("the most rows of one person that count in one group; maxRows by default."),
};

export const capsNote = ({ maxRows }: Caps): string =>
  `each person counts in at most ${maxRows} ${maxRows > 1 ? "rows" : "row"}, chosen at random`;

/** A task's cost: its whole allowance, under its relation. `scope` adds notes, or names the unit. */
export function taskCost(
  { strength, neighbours, caps }: Pick<Task<unknown>, "strength" | "neighbours" | "caps">,
  scope: Omit<Partial<Cost>, "events" | "neighbours"> = {},
): Cost {
  const { events, stated } = strength.allowance;
  return { events, ...(stated && { stated }), neighbours, trust: "central", ...(caps && { unit: "person" }), ...scope };
}
