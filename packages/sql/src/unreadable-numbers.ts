// Numbers that are held as text can fail to parse, and would then be missing without a word.
import type { Aggregation, Term, Totals } from "@hushstat/core";
import { columnsIn, storedColumns } from "@hushstat/data/internal";
import { findColumn } from "./compile/columns.js";
import type { Relation } from "./engine.js";

/** The numeric columns of these aggregations that the table holds as text. */
export function numbersHeldAsText(relation: Relation, aggregations: readonly Aggregation[]): string[] {
  const names = aggregations
    .flatMap((aggregation) =>
      storedColumns(aggregation.from ?? { type: "scan" }, columnsIn({ ...aggregation, unit: undefined })),
    )
    .filter((column) => column.type === "numeric" && findColumn(relation, column).storage === "text")
    .map(({ name }) => name);
  return [...new Set(names)];
}

/** Counts, for each column, the cells that are filled and those that are numbers. */
export function readabilityOf(names: readonly string[]): Aggregation {
  const values = names.flatMap((name): Term[] => [
    { type: "levels", column: { name, type: "text" }, levels: [], other: 1, blank: 0 },
    { type: "bins", column: { name, type: "numeric" }, edges: [], codes: [1], blank: 0 },
  ]);
  return { values, sums: values.map((_, value) => [value]) };
}

export function unreadableWarnings(names: readonly string[], { sums }: Totals): string[] {
  return names.flatMap((name, place) => {
    const [filled, read] = sums.slice(2 * place, 2 * place + 2).map(([sum = 0n]) => sum);
    if (read >= filled) return [];
    return `"${name}" has text that is not a plain number in ${filled - read} of ${filled} cells, which count as missing.`;
  });
}
