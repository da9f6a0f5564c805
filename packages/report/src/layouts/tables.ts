// Results that are tables themselves: a query's rows, tables that add up, and synthetic rows.
import type { Level } from "@hushstat/core";
import { formatNumber } from "../text/table.js";
import {
  intervalName,
  labelOf,
  percent,
  rangeText,
  tableOf,
  withRange,
  type Layout,
  type Range,
  type Subject,
} from "./layout.js";

/** The result of a query, whose intervals stand beside its value. */
export interface Queried {
  readonly value: readonly Readonly<Record<string, Level | null>>[];
  readonly intervals: readonly Readonly<Record<string, Range | undefined>>[];
  readonly columns: readonly string[];
  readonly keys: readonly string[];
}

export interface Tabulated {
  readonly columns: readonly string[];
  readonly cells: readonly { keys: readonly (Level | null)[]; count: number; interval?: Range }[];
}

export interface Synthesised {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (Level | null)[])[];
  readonly errors?: readonly { columns: readonly string[]; bound: number }[];
}

const SAMPLE_ROWS = 5;
const MOST_ERRORS = 12;

export function rowsLayout({ value, intervals, columns, keys }: Queried, subject: Subject): Layout {
  const hasInterval = (name: string): boolean => intervals.some((own) => own[name]);
  const heading = columns.map((name) => (hasInterval(name) ? `${name} (${intervalName(subject)})` : name));
  const table = tableOf(heading, value, (row, place) =>
    columns.map((name) => {
      const cell = row[name];
      if (keys.includes(name) || typeof cell === "string" || typeof cell === "boolean") return labelOf(cell);
      return withRange(cell ?? NaN, intervals[place][name], formatNumber);
    }),
  );
  return value.length === 0 ? { headline: "no rows", tables: [] } : { tables: [table] };
}

export function tablesLayout(value: readonly Tabulated[], subject: Subject): Layout {
  return {
    tables: value.map(({ columns, cells }) =>
      tableOf([...columns, "count", intervalName(subject)], cells, ({ keys, count, interval }) => [
        ...keys.map(labelOf),
        formatNumber(count),
        rangeText(interval),
      ]),
    ),
  };
}

export function syntheticLayout({ columns, rows, errors = [] }: Synthesised): Layout {
  const sample = tableOf(columns, rows, (row) => row.map((cell) => String(cell ?? "")), SAMPLE_ROWS);
  const bounds = tableOf(
    ["table of", "rows misplaced, at most"],
    errors,
    (error) => [error.columns.join(" by "), percent(error.bound)],
    MOST_ERRORS,
  );
  return { headline: `${rows.length} made-up rows`, tables: errors.length > 0 ? [sample, bounds] : [sample] };
}
