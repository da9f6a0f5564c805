// Columns and expressions as the tasks of this package hand them to the measuring layer.
import { InputError, type ColumnSpec, type Expression, type Interval, type Term } from "@hushstat/core";
import { expr } from "@hushstat/mechanisms";

/** A numeric column that has bounds. */
export type BoundedColumn = ColumnSpec & { readonly type: "numeric"; readonly bounds: Interval };

/** Terms from 0 to below `size`, which divide the rows into cells. */
export interface Axis {
  readonly term: Term;
  readonly size: number;
}

export function bounded(column: ColumnSpec): BoundedColumn {
  if (column.type === "numeric" && column.bounds) return column as BoundedColumn;
  throw new InputError(`columns.${column.name}`, "must be numeric, with bounds. Add a public range [low, high].");
}

/** Refuses a role with no column, too many, or one twice. */
export function requireColumns(role: string, columns: readonly ColumnSpec[], most: number): void {
  if (columns.length === 0) throw new InputError(role, "is required. Name a column.");
  if (columns.length > most)
    throw new InputError(role, `names ${columns.length} columns, and the limit is ${most}. Name fewer.`);
  if (new Set(columns.map(({ name }) => name)).size < columns.length)
    throw new InputError(role, "names a column twice. Name each once.");
}

/** A column for a task to derive. No stored column has such a name. */
export const scratchColumn = (name: string, bounds: Interval): BoundedColumn => ({
  name: `\u0001${name}`,
  type: "numeric",
  bounds,
});

/** The bins between some ascending cuts. A value at a cut is in the bin above it. */
export const binsOf = (column: ColumnSpec, cuts: readonly number[]): Axis => ({
  term: { type: "bins", column, edges: cuts },
  size: cuts.length + 1,
});

/** The cells of a column that holds whole numbers from 0 to below `size`. */
export const placesOf = (column: ColumnSpec, size: number): Axis =>
  binsOf(
    column,
    Array.from({ length: size - 1 }, (_, below) => below + 0.5),
  );

/** `(value - centre) / scale`, with the value clamped to its bounds. */
export function standardised(column: BoundedColumn, centre = 0, scale = 1): Expression {
  const [low, high] = column.bounds;
  const stretched = expr.multiply({ op: "scaled", column, bounds: column.bounds }, (high - low) / 2 / scale);
  return expr.add(stretched, (low / 2 + high / 2 - centre) / scale);
}
