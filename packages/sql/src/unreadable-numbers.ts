// Numbers that are held as text can fail to parse, and would then be missing without a word.
import type { Aggregation, ColumnSpec, Term, Totals } from "@hushstat/core";
import { columnsIn, storedByTable } from "@hushstat/data/internal";
import { findColumn } from "./compile/columns.js";
import type { Tables } from "./compile/row-sets.js";

/** The numeric columns of these aggregations that are held as text, by their table. */
export function numbersHeldAsText(
  tables: Tables,
  aggregations: readonly Aggregation[],
): Map<string | undefined, string[]> {
  const stored = new Map<string | undefined, ColumnSpec[]>();
  for (const own of aggregations)
    storedByTable(own.from ?? { type: "scan" }, columnsIn({ ...own, unit: undefined }), stored);
  return new Map(
    Array.from(stored, ([table, columns]) => {
      const doubtful = columns.filter(
        (column) => column.type === "numeric" && findColumn(tables(table), column).storage === "text",
      );
      return [table, [...new Set(doubtful.map(({ name }) => name))]];
    }),
  );
}

/** Counts, for each column, the cells that are filled and those that are numbers. */
export function readabilityOf(table: string | undefined, names: readonly string[]): Aggregation {
  const values = names.flatMap((name): Term[] => [
    { type: "levels", column: { name, type: "text" }, levels: [], other: 1, blank: 0 },
    { type: "bins", column: { name, type: "numeric" }, edges: [], codes: [1], blank: 0 },
  ]);
  return { from: { type: "scan", table }, values, sums: values.map((_, value) => [value]) };
}

export function unreadableWarnings(names: readonly string[], { sums }: Totals): string[] {
  return names.flatMap((name, place) => {
    const [filled, read] = sums.slice(2 * place, 2 * place + 2).map(([sum = 0n]) => sum);
    if (read >= filled) return [];
    return `"${name}" has text that is not a plain number in ${filled - read} of ${filled} cells, which count as missing.`;
  });
}
