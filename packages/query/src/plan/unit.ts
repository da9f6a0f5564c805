// Whom a plan protects, and how much of one person's data counts.
import { capOptions } from "@hushstat/mechanisms/internal";
import * as z from "zod";

/** The largest cap that `maxRows: auto` can choose. */
export const MOST_AUTO_ROWS = 4096;

const capKeys = {
  maxRows: z
    .union([capOptions.maxRows.unwrap(), z.literal("auto")], 'must be a whole number from 1 to a million, or "auto".')
    .optional()
    .describe('the most rows of one person that count, over all groups: 1 by default, or "auto" to pay for a choice.'),
  maxGroups: capOptions.maxGroups,
  maxRowsPerGroup: capOptions.maxRowsPerGroup,
  measureCapped: z
    .boolean()
    .optional()
    .describe("spend a twentieth on the share of people who are capped; the default with tables, sql, from or auto."),
};

/** The caps of one analysis. */
export const capsSchema = z.strictObject(capKeys);

export const unitSchema = z.strictObject({
  column: z.string().optional().describe("the column that says whose each row is; tables name their own person."),
  day: z.string().optional().describe("a column of dates. The unit is then one person's rows of one day."),
  ...capKeys,
});

/** Caps as they are written, with no default filled in. */
export type DeclaredCaps = z.output<typeof capsSchema>;

/** Caps with their defaults. */
export interface Caps {
  readonly maxRows: number;
  readonly maxGroups: number;
  readonly maxRowsPerGroup?: number;
}

/** A plan's unit. With tables, each has its own `column` and `day`, and these stand for them all. */
export interface Unit extends Caps {
  readonly column: string;
  readonly day?: string;
}

/** `chosen` takes the place of "auto". */
export function capsOf({ maxRows = 1, maxGroups, maxRowsPerGroup }: DeclaredCaps, chosen = MOST_AUTO_ROWS): Caps {
  const rows = maxRows === "auto" ? chosen : maxRows;
  return { maxRows: rows, maxGroups: maxGroups ?? rows, ...(maxRowsPerGroup && { maxRowsPerGroup }) };
}

/** What a guarantee calls the unit. */
export const unitName = ({ day }: Unit): string => (day === undefined ? "person" : "person's day");

/** What a budget or a ledger knows the unit by. */
export const unitKey = ({ column, day }: Unit): string => (day === undefined ? column : `${column}'s day`);
