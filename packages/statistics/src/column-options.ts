import {
  InputError,
  type AuditCase,
  type Cells,
  type Cost,
  type Interval,
  type PlanBinding,
  type PrivacyEvent,
} from "@hushstat/core";
import { clamp, option } from "@hushstat/mechanisms";
import * as z from "zod";

/** The options of every statistic of one column. */
export const columnOptions = z.strictObject({
  epsilon: option.epsilon,
  neighbours: option.neighbours,
  confidence: option.confidence,
  accessor: option.callback<(row: never) => unknown>().optional().describe("picks the cell from each row."),
});

/** The options of every statistic of one numeric column. */
export const numericOptions = columnOptions.extend({
  bounds: option.bounds,
  missing: z
    .union([z.number(), z.literal("skip")])
    .default("skip")
    .describe('"skip" leaves blanks out; a number takes their place.'),
});

export type NumericOptions = z.output<typeof numericOptions>;

/** What a blank becomes: a value within the bounds, or NaN to be skipped. */
export function fillOf({ bounds, missing }: Pick<NumericOptions, "bounds" | "missing">): number {
  return missing === "skip" ? NaN : clamp(missing, bounds);
}

/** The number of rows that count is public only if none can be added, removed or skipped. */
export function hasPublicSize({ neighbours, missing }: NumericOptions): boolean {
  return neighbours === "replace-one" && missing !== "skip";
}

export function statisticCost(
  { epsilon, neighbours, missing = "skip" }: z.output<typeof columnOptions> & { missing?: unknown },
  events: readonly PrivacyEvent[],
): Cost {
  const notes = [missing === "skip" ? "blanks are skipped" : `blanks count as ${missing}`];
  return { events, stated: { epsilon, delta: 0 }, neighbours, trust: "central", notes };
}

/** The value, give or take a margin, within what is possible. */
export function around(value: number, margin: number, possible: Interval = [-Infinity, Infinity]): Interval {
  return [clamp(value - margin, possible), clamp(value + margin, possible)];
}

export const numericPlan: PlanBinding<{ bounds: Interval; missing?: number | "skip" }, Cells> = {
  roles: { x: { types: ["numeric"] } },
  skipsBlanks: true,
  options({ x: [column], filtered }) {
    if (column.type !== "numeric") throw new InputError("x", "must name a numeric column.");
    return { bounds: column.bounds, missing: filtered ? "skip" : column.missing };
  },
  data: ({ x }) => x[0],
};

/** Both relations and both rules for blanks, on ranges that start at, end at and exclude zero. */
export function numericAudit<Extra>(
  epsilon: number,
  extra: Extra,
): AuditCase<z.input<typeof numericOptions> & Extra, Cells>[] {
  const settings = [
    { neighbours: "replace-one", bounds: [0, 100], missing: 20 },
    { neighbours: "replace-one", bounds: [100, 101] },
    { neighbours: "add-remove", bounds: [-100, 0] },
    { neighbours: "add-remove", bounds: [100, 101], missing: 0 },
  ] as const;
  return settings.map((setting) => ({
    options: { ...setting, ...extra, epsilon },
    table: { domains: [{ type: "numeric", bounds: setting.bounds }], rows: 5, data: ([cells]) => cells },
  }));
}
