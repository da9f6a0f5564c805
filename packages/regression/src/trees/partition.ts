// Every feature is one coordinate in [0, 1]. A cell is a leaf of a complete tree, crossed with a histogram bin.
import { binIndex, clamp, levelIndexer, type ColumnOption } from "@hushstat/mechanisms";
import * as z from "zod";

/** The most cells of a partition. */
export const MOST_CELLS = 2 ** 16;

/** A user's coordinates, with `null` for each hidden one. */
export type Published = readonly (number | null)[];

/** The fields of a partition. Whatever they hold, each point lies in exactly one cell. */
export const partitionFields = {
  /** The features that are cut into equal bins. */
  histogram: z.array(z.int().nonnegative()).readonly(),
  bins: z.int().positive(),
  /** The tree, level by level: node i has children 2i + 1, below the threshold, and 2i + 2. */
  splits: z.array(z.strictObject({ feature: z.int().nonnegative(), threshold: z.number() })).readonly(),
};

/** A partition of the unit cube. */
export type Partition = z.output<z.ZodObject<typeof partitionFields>>;

/** The number of histogram bins in each leaf. */
export const binsPerLeaf = ({ histogram, bins }: Partition): number => bins ** histogram.length;

/** The number of cells. */
export const cellCount = (partition: Partition): number => (partition.splits.length + 1) * binsPerLeaf(partition);

/** Whether the tree is complete, the cells are few enough, and only these features are named. */
export function isPartition(partition: Partition, features: number): boolean {
  const { histogram, splits } = partition;
  return (
    (splits.length & (splits.length + 1)) === 0 &&
    cellCount(partition) <= MOST_CELLS &&
    new Set(histogram).size === histogram.length &&
    [...histogram, ...splits.map(({ feature }) => feature)].every((feature) => feature < features)
  );
}

/** Maps any cell of a column to [0, 1]. Levels are spread evenly in their declared order. */
export function coordinateOf({ bounds, levels = [], missing }: ColumnOption): (cell: unknown) => number {
  if (bounds) {
    const fill = clamp(missing, bounds);
    return (cell) => (clamp(cell, bounds, fill) - bounds[0]) / (bounds[1] - bounds[0]);
  }
  const placeOf = levelIndexer(levels, levelIndexer(levels, 0)(missing));
  return (cell) => (placeOf(cell) + 0.5) / levels.length;
}

/** The cells that agree with what a user published: each of these leaves with each of these bins, in that order. */
export interface PotentialCells {
  readonly leaves: readonly number[];
  readonly bins: readonly number[];
  readonly size: number;
}

/** Finds potential cells by walking both ways at a hidden feature. Users with the same cells get the same object. */
export function potentialCells({ histogram, bins, splits }: Partition): (published: Published) => PotentialCells {
  const known = new Map<string, PotentialCells>();
  return (published) => {
    const leaves: number[] = [];
    const visit = (node: number): void => {
      if (node >= splits.length) return void leaves.push(node - splits.length);
      const value = published[splits[node].feature];
      if (value === null || value < splits[node].threshold) visit(2 * node + 1);
      if (value === null || value >= splits[node].threshold) visit(2 * node + 2);
    };
    visit(0);
    const places = histogram.map((feature) => {
      const value = published[feature];
      return value === null ? null : binIndex(value, [0, 1], bins);
    });
    const key = `${leaves}|${places}`;
    let cells = known.get(key);
    if (!cells) {
      const spread = (code: number, place: number | null): number[] =>
        place === null ? Array.from({ length: bins }, (_, bin) => code * bins + bin) : [code * bins + place];
      const codes = places.reduce<number[]>((earlier, place) => earlier.flatMap((code) => spread(code, place)), [0]);
      known.set(key, (cells = { leaves, bins: codes, size: leaves.length * codes.length }));
    }
    return cells;
  };
}
