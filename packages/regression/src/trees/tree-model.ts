import * as z from "zod";
import { columnOptions, featureCells, featureNames } from "../model/columns.js";
import { brief, defineModelKind, type Model } from "../model/model.js";
import {
  binsPerLeaf,
  cellCount,
  coordinateOf,
  isPartition,
  partitionFields,
  potentialCells,
  type Partition,
} from "./partition.js";

/** A piecewise-constant regression: a tree whose leaves are cut by a histogram. Thresholds are on a scale of [0, 1]. */
export interface TreeModel extends Model<number>, Partition {
  /** The prediction in each cell, leaf by leaf. Within a leaf the histogram's last feature changes fastest. */
  readonly values: readonly number[];
}

const treeState = z
  .strictObject({ columns: columnOptions.features, ...partitionFields, values: z.array(z.number()) })
  .refine((state) => isPartition(state, state.columns.length) && state.values.length === cellCount(state), {
    path: ["values"],
    message: "do not match the partition. The model is damaged: store it again.",
  });

/** Trees crossed with histograms. */
export const treeKind = defineModelKind("hist-of-tree", treeState, (state) => {
  const { columns, histogram, bins, splits, values } = state;
  const [cellsOf, coordinates] = [potentialCells(state), columns.map(coordinateOf)];
  const namesOf = (features: readonly number[]): string =>
    [...new Set(features)].map((feature) => featureNames(columns)[feature]).join(", ") || "no feature";
  return {
    histogram,
    bins,
    splits,
    values,
    predict(row: unknown): number {
      const own = cellsOf(featureCells([row], columns).map((cells, axis) => coordinates[axis](cells[0])));
      return values[own.leaves[0] * binsPerLeaf(state) + own.bins[0]];
    },
    summary() {
      const [low, high] = [Math.min, Math.max].map((pick) => brief(values.reduce((one, other) => pick(one, other))));
      return [
        `Tree of depth ${Math.log2(splits.length + 1)} on ${namesOf(splits.map(({ feature }) => feature))}`,
        `Histogram of ${bins} bins on ${namesOf(histogram)}`,
        `${values.length} cells, from ${low} to ${high}`,
      ].join("\n");
    },
  };
});
