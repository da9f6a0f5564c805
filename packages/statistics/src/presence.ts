import type { ColumnSpec, Term } from "@hushstat/core";

/** Gives 1 for a cell that is not blank, and else 0. */
export function presence(column: ColumnSpec): Term {
  return column.type === "numeric"
    ? { type: "bins", column, edges: [], codes: [1], blank: 0 }
    : { type: "levels", column, levels: [], other: 1, blank: 0 };
}

/** Passes the rows in which some cell is not blank, so that the others take none of a person's places. */
export function anyPresent(columns: readonly ColumnSpec[]): Term[][] {
  return columns.map((column) => [presence(column)]);
}
