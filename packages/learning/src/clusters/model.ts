import * as z from "zod";
import { headFields, mismatch, modelOf, rowReader, type Model, type ModelHead } from "../models/stored.js";
import { nearest } from "./merge.js";

/** What a stored clustering holds. */
export interface ClustersState extends ModelHead {
  /** One point for each cluster, in the columns' own units. The largest cluster comes first. */
  readonly centres: readonly (readonly number[])[];
  /** The noisy number of rows in each cluster. */
  readonly sizes: readonly number[];
  /** What each column is divided by before distances are taken. */
  readonly scales: readonly number[];
}

/** The result of `k-means`. `predict` gives the place of the nearest centre, going by the cells that are not blank. */
export interface Clusters extends ClustersState, Model<"k-means", number> {}

export const clustersSchema = z
  .strictObject({
    ...headFields,
    centres: z.array(z.array(z.number())).min(1),
    sizes: z.array(z.number().nonnegative()),
    scales: z.array(z.number().positive()),
  })
  .refine(({ columns }) => columns.every(({ bounds }) => bounds), mismatch("columns"))
  .refine(({ columns, centres }) => centres.every(({ length }) => length === columns.length), mismatch("centres"))
  .refine(({ centres, sizes }) => sizes.length === centres.length, mismatch("sizes"))
  .refine(({ columns, scales }) => scales.length === columns.length, mismatch("scales"));

export function clustersOf(state: ClustersState): Clusters {
  const read = rowReader(state.columns);
  const scaled = (point: readonly number[]): number[] => point.map((value, axis) => value / state.scales[axis]);
  const centres = state.centres.map(scaled);
  return modelOf("k-means", state, { predict: (row: unknown) => nearest(scaled(read(row)), centres) });
}
