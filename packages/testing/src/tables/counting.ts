import {
  InputError,
  parseWith,
  type ColumnSpec,
  type Interval,
  type Level,
  type Relation,
  type Term,
  type TotalsInput,
} from "@hushstat/core";
import { cellTerm, clamp, columnOption, isList, option, type ColumnOption } from "@hushstat/mechanisms";
import { blanksNote } from "../columns.js";

/** The cells of a one-way table: a list of levels, or equal bins. */
export interface Categories {
  readonly size: number;
  readonly note: string;
  /** How cells in memory are read. */
  readonly type: "numeric" | "text";
  /** Gives every row a category. */
  termOf(column: ColumnSpec): Term;
}

/** The categories that options declare. */
export function categoriesOf(options: {
  levels?: readonly Level[];
  bounds?: Interval;
  bins: number;
  missing?: Level;
}): Categories {
  const { levels, bounds, bins, missing } = options;
  if (!levels === !bounds) throw new InputError("levels", "give either the public levels, or bounds to cut into bins.");
  if (levels?.length === 1) throw new InputError("levels", "must list at least 2 categories to compare.");
  const declared = parseWith(option.column, { levels, bounds, missing });
  return {
    size: levels?.length ?? bins,
    note: blanksNote([{ levels, bounds, missing }]),
    type: bounds ? "numeric" : "text",
    termOf: (column) => cellTerm(column, declared, bins),
  };
}

/** A plan's column as those options. */
export function categoryOptions(spec: ColumnSpec): Omit<ColumnOption, "name"> {
  const { name, ...options } = columnOption(spec);
  return options;
}

/** Under replace-one the tests use the number of rows without noise, so it must not depend on a filter. */
export function requireUnfiltered({ filtered }: TotalsInput, neighbours: Relation): void {
  if (!filtered || neighbours === "add-remove") return;
  const cause = "this test needs a public number of rows under replace-one, and a filter makes that secret";
  throw new InputError("where", `${cause}. Remove it.`);
}

/** Refuses anything but a list of `size` counts. */
export function requireCounts(counts: unknown, size: number, path: string): void {
  if (!isList(counts) || counts.length !== size) {
    throw new InputError(path, `must be a list of ${size} counts, one for each category.`);
  }
}

/** Counts as whole numbers; anything else is 0. */
export function wholeCounts(counts: ArrayLike<unknown>): Float64Array {
  return Float64Array.from(counts, (count) => Math.round(clamp(count, [0, 2 ** 40], 0)));
}
