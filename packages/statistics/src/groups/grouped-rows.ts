// Rows sorted into groups, with each person's capped.
import {
  InputError,
  type Aggregation,
  type Estimator,
  type Level,
  type Totals,
  type TotalsForm,
  type TotalsInput,
} from "@hushstat/core";
import { estimateInMemory, isList, LargeMap, option, pluck } from "@hushstat/mechanisms";
import type { Neighbourhood } from "../column-options.js";
import { checkRecords, columnsOf, filtered, type Accessor, type Records } from "../records.js";
import { capsOf, offered, personCells } from "../summed.js";
import { SEPARATOR } from "./group-plan.js";

export const keyOption = option.callback<Accessor>().optional().describe("picks the group's key from each row.");

/** The options that say how rows are grouped. */
export interface Grouping extends Neighbourhood {
  readonly key?: Accessor;
  readonly levels?: readonly Level[];
  /** Present if rows have a value as well as a key. */
  readonly bounds?: unknown;
}

/** How many groups a neighbour can change. */
export function groupsTouched({ neighbours, unit }: Neighbourhood): number {
  return (neighbours === "add-remove" ? 1 : 2) * (unit ? Math.min(unit.maxRows, unit.maxGroups ?? Infinity) : 1);
}

/** Refuses data without keys, or without the values that the bounds are for. */
function checkGrouped(data: Records, grouping: Grouping): void {
  if (!isList(data) && data?.x && !grouping.bounds) {
    throw new InputError("bounds", "is required with x. Add its public range [low, high], or leave x out.");
  }
  checkRecords(data, grouping, grouping.bounds ? 1 : 0);
  if (isList(data) ? grouping.bounds && !(grouping.key && grouping.accessor) : !data.group) {
    throw new InputError("data", "needs each row's group. Pass { group, x }, or rows with both key and accessor.");
  }
}

/** The groups of a source's rows. */
export interface Groups {
  /** Groups the rows and caps each person's. Further keys go after its own. */
  readonly aggregation: Aggregation & Required<Pick<Aggregation, "keys">>;
  /** The entries of its totals under each key. The keys may come from the data, so they are as secret as the rest. */
  entriesOf(totals: Totals): LargeMap<string, number[]>;
}

/** A row with no group, or with a skipped value, takes none of a person's places. */
export function groupsOf(grouping: Grouping, input: TotalsInput): Groups {
  const { group: columns } = input;
  if (columns.length === 0) throw new InputError("group", "is required. Name the column of keys.");
  const levels = columns.length === 1 ? grouping.levels : undefined;
  const caps = capsOf(grouping, input);
  const most = groupsTouched({ ...grouping, neighbours: "add-remove" });
  return {
    aggregation: {
      keys: columns.map((column) => (levels ? { type: "levels", column, levels } : { type: "text", column })),
      // The cap on rows is also one on groups.
      unit: caps && { ...caps, ...(most < caps.maxRows && { groups: { keys: columns.length, most } }) },
    },
    entriesOf({ keys, rows }) {
      const entries = new LargeMap<string, number[]>();
      for (let entry = 0; entry < rows.length; entry++) {
        const key = levels
          ? String(levels[keys[0][entry] as number])
          : columns.map((_, part) => keys[part][entry]).join(SEPARATOR);
        const known = entries.get(key);
        if (known) known.push(entry);
        else entries.set(key, [entry]);
      }
      return entries;
    },
  };
}

/**
 * How many people have a row under each key, from totals whose `distinct` counts them if there is a unit. Where several
 * combinations join to one key it is the most of theirs, which a person still moves by at most 1.
 */
export function holdersOf(totals: Totals, entries: LargeMap<string, number[]>): LargeMap<string, number> {
  const people = totals.distinct ?? totals.rows;
  const holders = new LargeMap<string, number>();
  for (const [key, own] of entries)
    holders.set(
      key,
      own.reduce((most, entry) => Math.max(most, people[entry]), 0),
    );
  return holders;
}

/** All of an estimator by group but its cost. */
export function grouped<Value>(grouping: Grouping, form: TotalsForm<Value>): Omit<Estimator<Records, Value>, "cost"> {
  return {
    check: (data) => checkGrouped(data, grouping),
    estimate(given, context) {
      const data = filtered(given, grouping);
      const keys = isList(data) ? pluck(data, grouping.key) : (data.group ?? []);
      const x = grouping.bounds ? [{ type: "numeric", cells: columnsOf(data, grouping)[0] } as const] : [];
      const group = [{ type: "text", cells: keys } as const];
      return estimateInMemory(form, { x, group, person: personCells(data, grouping) }, context);
    },
    fromTotals: offered(form, grouping),
  };
}
