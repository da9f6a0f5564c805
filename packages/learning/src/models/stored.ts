// What the stored models share: their head, their columns and their guarantee, and the way that they read a row.
import type { ColumnSpec, FittedModel, Guarantee, Interval, Level } from "@hushstat/core";
import { clamp, levelIndexer, option, toColumns } from "@hushstat/mechanisms";
import { requireModelInput } from "@hushstat/mechanisms/internal";
import * as z from "zod";

export const MODEL_FORMAT = "hushstat-learning-model";
export const MODEL_VERSION = 1;

/** A column as a model was fitted on it: with `bounds` or with `levels`, and with what fills its blanks, if anything. */
export interface ModelColumn {
  readonly name: string;
  readonly bounds?: Interval;
  readonly levels?: readonly Level[];
  readonly missing?: Level;
}

/** What every model holds besides its own numbers. */
export interface ModelHead {
  readonly columns: readonly ModelColumn[];
  /** That of the release which made the model. It is `null` if that was not private. */
  readonly guarantee: Guarantee | null;
}

/** A model of this package. A row is an object that is read by name, or an array in the order of `columns`. */
export interface Model<Kind extends string, Prediction> extends ModelHead, FittedModel<unknown, Prediction> {
  readonly kind: Kind;
}

export const modelColumn = z
  .strictObject({
    name: z.string(),
    bounds: option.bounds.optional(),
    levels: option.levels.optional(),
    missing: option.level.optional(),
  })
  .refine(({ bounds, levels }) => !bounds !== !levels, "needs either bounds or levels.");

const guarantee = z.looseObject({
  type: z.string(),
  epsilon: z.number().nonnegative(),
  delta: z.number().min(0).max(1),
  neighbours: z.string(),
  trust: z.string(),
});

/** The fields of {@link ModelHead}, to spread into a model's schema. */
export const headFields = {
  columns: z.array(modelColumn).min(1),
  guarantee: (guarantee as unknown as z.ZodType<Guarantee>).nullable(),
};

/** What to say of a stored field that does not fit the others. */
export const mismatch = (field: string): { path: string[]; message: string } => ({
  path: [field],
  message: "does not fit the rest of the model, which is damaged. Store it again.",
});

export function storedColumn(column: ColumnSpec): ModelColumn {
  const { name, missing } = column;
  const domain = column.type === "categorical" ? { levels: column.levels } : { bounds: (column as ModelColumn).bounds };
  return { name, ...domain, ...(missing !== undefined && missing !== "skip" && { missing }) };
}

/** Reads a row as the fit read it. A number is clamped, a category gives the place of its level, and a blank gives NaN. */
export function rowReader(columns: readonly ModelColumn[]): (row: unknown) => number[] {
  const names = columns.map(({ name }) => name);
  const readers = columns.map(({ bounds, levels = [], missing }): ((cell: unknown) => number) => {
    if (!bounds) return levelIndexer(levels, levelIndexer(levels, NaN)(missing));
    const fill = clamp(missing, bounds, NaN);
    return (cell) => clamp(cell, bounds, fill);
  });
  return (row) => {
    requireModelInput([row], columns, "row");
    return toColumns([row], names).map((cells, place) => readers[place](cells[0]));
  };
}

/** A model from its state, which is plain JSON. A fit and a reload both come through here, so they predict alike. */
export function modelOf<Kind extends string, State extends ModelHead, Behaviour>(
  kind: Kind,
  state: State,
  behaviour: Behaviour,
): State & Behaviour & Pick<Model<Kind, unknown>, "kind" | "toJSON"> {
  const model = {
    kind,
    ...state,
    ...behaviour,
    toJSON: () => ({ format: MODEL_FORMAT, version: MODEL_VERSION, kind, ...state }),
  };
  // The budget or the plan calls this with the release's guarantee.
  return Object.defineProperty(model, "withGuarantee", {
    value: (given: Guarantee | null) => modelOf(kind, { ...state, guarantee: given }, behaviour),
  });
}
