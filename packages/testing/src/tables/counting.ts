import {
  InputError,
  parseWith,
  type ColumnSpec,
  type Context,
  type Cost,
  type Estimate,
  type Interval,
  type Level,
  type Term,
  type TotalsForm,
} from "@hushstat/core";
import { cellTerm, clamp, columnOption, isList, option, type ColumnOption } from "@hushstat/mechanisms";
import { taskCost, type Task } from "@hushstat/mechanisms/internal";
import { blanksNote } from "../columns.js";
import type { TableNoise } from "./table-noise.js";

/** The cells of a one-way table: a list of levels, or equal bins. */
export interface Categories {
  readonly size: number;
  readonly note: string;
  /** How cells in memory are read. */
  readonly type: "numeric" | "text";
  /** Gives a row its category. With `fillsAll`, a blank gets one even if no fill is declared. */
  termOf(column: ColumnSpec, fillsAll: boolean): Term;
}

/** The categories that options declare. A mechanism that needs the number of rows leaves no blank out. */
export function categoriesOf(
  options: { levels?: readonly Level[]; bounds?: Interval; bins: number; missing?: Level },
  { needsSize }: TableNoise,
): Categories {
  const { levels, bounds, bins } = options;
  const missing = options.missing === "skip" ? undefined : options.missing;
  if (needsSize && options.missing === "skip")
    throw new InputError("missing", "cannot be skip, as this mechanism needs the number of rows. Give a fill.");
  if (!levels === !bounds) throw new InputError("levels", "give either the public levels, or bounds to cut into bins.");
  if (levels?.length === 1) throw new InputError("levels", "must list at least 2 categories to compare.");
  const declared = parseWith(option.column, { levels, bounds, missing });
  return {
    size: levels?.length ?? bins,
    note: missing === undefined && !needsSize ? "blanks are skipped" : blanksNote([{ levels, bounds, missing }]),
    type: bounds ? "numeric" : "text",
    termOf(column, fillsAll) {
      const term = cellTerm(column, declared, bins);
      return missing !== undefined || needsSize || fillsAll
        ? term
        : ({ ...term, blank: undefined, other: undefined } as Term);
    },
  };
}

/** A plan's column as those options. A filter blanks rows, and those are never filled, nor are the blanks of a column that skips them. */
export function categoryOptions(spec: ColumnSpec, isFiltered = false): Omit<ColumnOption, "name"> {
  const { name, missing, ...options } = columnOption(spec);
  return isFiltered ? options : { ...options, missing: spec.missing === "skip" ? "skip" : missing };
}

/** The cost of a test on a table. */
export function tableCost(task: Task<unknown>, noise: TableNoise, scope: Pick<Cost, "notes" | "public">): Cost {
  const { stated, ...cost } = taskCost(task, scope);
  return { ...cost, ...(noise.stated && { stated: noise.stated }) };
}

/** A mechanism that projects onto the number of rows cannot run where a filter makes that secret. */
export function requireSize({ needsSize, name }: TableNoise, keepsEveryRow: boolean): void {
  if (!needsSize || keepsEveryRow) return;
  throw new InputError(
    "where",
    `${name} needs a public number of rows, and a filter makes that secret. Remove mechanism.`,
  );
}

/** Runs a test on counts that the caller has made: one list for each group, if the test has groups. */
export function onCounts<Value>(
  form: TotalsForm<Value>,
  type: Categories["type"],
  counts: readonly ArrayLike<unknown>[],
  hasGroups: boolean,
  context: Context,
): Estimate<Value> | Promise<Estimate<Value>> {
  const cells = counts.flatMap((row, group) =>
    Array.from(row, (count, place) => ({ group, place, rows: Math.round(clamp(count, [0, 2 ** 40], 0)) })),
  );
  const [groups, places, rows] = (["group", "place", "rows"] as const).map((key) => cells.map((cell) => cell[key]));
  const query = form.query({
    x: [{ name: "x", type }],
    y: [],
    group: hasGroups ? [{ name: "group", type: "text" }] : [],
  });
  return query.estimate([{ keys: hasGroups ? [groups, places] : [places], rows, sums: [] }], context);
}

/** Refuses anything but a list of `size` counts. */
export function requireCounts(counts: unknown, size: number, path: string): void {
  if (!isList(counts) || counts.length !== size) {
    throw new InputError(path, `must be a list of ${size} counts, one for each category.`);
  }
}
