// The people of a survival analysis: when each left the study, and whether that was by the event.
import { InputError, type ColumnSpec, type Expression, type Interval } from "@hushstat/core";
import { capsOf, expr, type RowStep, type Steps } from "@hushstat/mechanisms";
import { binaryValue, boundedValue, type TaskView } from "@hushstat/mechanisms/internal";

/** The columns that a life table is made from. */
export const FOLLOW_UP_ROLES = { x: { types: ["numeric"] }, y: { types: ["categorical", "numeric"] } } as const;

export interface FollowUp {
  /** They leave one complete row of each person, the same in every round. */
  readonly rows: readonly RowStep[];
  readonly by: readonly ColumnSpec[];
  /** The number of groups. */
  readonly groups: number;
  readonly time: ColumnSpec;
  readonly bounds: Interval;
  /** 1 for an event, and 0 for a person who was censored. */
  readonly event: Expression;
}

const MEANING = "first censored, then the event";

/** A number marks an event by the higher of its two codes, which are 0 and 1, or 1 and 2. */
function eventOf(column: ColumnSpec): Expression {
  if (column.type !== "numeric") return binaryValue(column, "y", MEANING);
  const [low, high] = boundedValue(column).bounds;
  if (high - low === 1) return expr.less(low + 1 / 2, column);
  throw new InputError("y", `"${column.name}" must have two codes, ${MEANING}. Declare bounds [0, 1], or two levels.`);
}

export function followUpOf({ x: [time], y: [status], group: by }: Pick<TaskView, "x" | "y" | "group">): FollowUp {
  if (!time || !status) throw new InputError(time ? "y" : "x", "is required. Name the time as x, and the event as y.");
  const columns = [time, status, ...by];
  return {
    rows: [{ complete: columns }, { oneRow: columns }],
    by,
    groups: by.reduce((count, column) => count * (column.type === "categorical" ? column.levels.length : 1), 1),
    time,
    bounds: boundedValue(time).bounds,
    event: eventOf(status),
  };
}

/** A life table takes its rows for independent people, so it cannot use the further rows that a cap allows. */
export function* oneRowWarnings(): Steps<string[]> {
  return (yield* capsOf()).rows > 1 ? ["Only one row of each person was used, chosen at random."] : [];
}
