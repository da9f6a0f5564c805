import { InputError, type Cells, type ColumnSpec, type Role, type Term } from "@hushstat/core";
import { toNumber } from "@hushstat/mechanisms";

/** How many cells are true or a positive number. */
export function countOnes(cells: Cells): number {
  let ones = 0;
  for (let row = 0; row < cells.length; row++) if (toNumber(cells[row]) > 0) ones++;
  return ones;
}

/** A plan's yes-or-no column: a category of two levels, or a number. */
export const bitRole: Role = { types: ["categorical", "numeric"], unbounded: true };

export function requireBinary(columns: readonly ColumnSpec[]): void {
  const wide = columns.find((column) => column.type === "categorical" && column.levels.length !== 2);
  if (wide) throw new InputError("x", `"${wide.name}" must have two levels, of which the second is counted.`);
}

/** A category's second level is 1, and its first 0. */
export function toBits(cells: Cells, column?: ColumnSpec): Cells {
  if (column?.type !== "categorical") return cells;
  return Array.from(cells, (cell) => (cell === null ? null : cell === column.levels[1]));
}

/** Gives 1 for a category's second level or a positive number, nothing for a blank, and else 0. */
export function bitTerm(column: ColumnSpec): Term {
  requireBinary([column]);
  if (column.type === "categorical") return { type: "levels", column, levels: column.levels };
  return { type: "bins", column, edges: [Number.MIN_VALUE] };
}
