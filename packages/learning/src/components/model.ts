import { dot } from "@hushstat/numeric";
import * as z from "zod";
import { headFields, mismatch, modelOf, rowReader, type Model, type ModelHead } from "../models/stored.js";

/** What stored principal components hold. */
export interface ComponentsState extends ModelHead {
  /** Unit vectors with one entry for each column. The largest entry of each is positive. */
  readonly components: readonly (readonly number[])[];
  /** The variance along each component, largest first. */
  readonly variances: readonly number[];
  /** The variance along all directions together. */
  readonly totalVariance: number;
  readonly means: readonly number[];
  /** What each column is divided by once its mean is taken off. */
  readonly scales: readonly number[];
}

/** The result of `pca`. `predict` gives a row's score on each component. A blank counts as its column's mean. */
export interface Components extends ComponentsState, Model<"pca", number[]> {}

export const componentsSchema = z
  .strictObject({
    ...headFields,
    components: z.array(z.array(z.number())).min(1),
    variances: z.array(z.number().nonnegative()),
    totalVariance: z.number().nonnegative(),
    means: z.array(z.number()),
    scales: z.array(z.number().positive()),
  })
  .refine(({ columns }) => columns.every(({ bounds }) => bounds), mismatch("columns"))
  .refine(({ columns, components }) => components.every((own) => own.length === columns.length), mismatch("components"))
  .refine(({ components, variances }) => variances.length === components.length, mismatch("variances"))
  .refine(({ columns, means }) => means.length === columns.length, mismatch("means"))
  .refine(({ columns, scales }) => scales.length === columns.length, mismatch("scales"));

export function componentsOf(state: ComponentsState): Components {
  const [read, { components, means, scales }] = [rowReader(state.columns), state];
  return modelOf("pca", state, {
    predict(row: unknown) {
      const centred = read(row).map((value, axis) => (value - means[axis]) / scales[axis] || 0);
      return components.map((component) => dot(component, centred));
    },
  });
}
