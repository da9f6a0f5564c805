// The size of the partition. It reads only which features users hide, which is public, so it costs nothing.
import { InputError } from "@hushstat/core";
import { MOST_CELLS } from "./partition.js";

/** For each user, whether each feature is hidden. */
export type Masks = readonly (readonly boolean[])[];

/** The histogram's features and bins, and the depth of the tree on the other features. */
export interface Layout {
  readonly histogram: readonly number[];
  readonly bins: number;
  readonly depth: number;
}

/** The features from the most often hidden down. Those in `first` lead. */
function byHiding(masks: Masks, features: number, first: readonly number[]): { feature: number; hiders: number }[] {
  const counts = Array.from({ length: features }, (_, feature) => ({
    feature,
    hiders: first.includes(feature) ? Infinity : masks.reduce((count, mask) => count + Number(mask[feature]), 0),
  }));
  return counts.sort((one, other) => other.hiders - one.hiders || one.feature - other.feature);
}

/** A histogram on the `size` most hidden features; by default on those that most users hide. */
export function fixedLayout(
  masks: Masks,
  features: number,
  { hidden, size, bins, depth }: { hidden: readonly number[]; size?: number; bins: number; depth: number },
): Layout {
  const ranked = byHiding(masks, features, hidden);
  size ??= ranked.filter(({ hiders }) => hiders > masks.length / 2).length;
  if (size > features) throw new InputError("histogramFeatures", `can be at most ${features}, the number of features.`);
  if (size === features) depth = 0;
  const cells = bins ** size * 2 ** depth;
  if (cells > MOST_CELLS) {
    throw new InputError(
      "bins",
      `make ${cells} cells with this depth, and the limit is ${MOST_CELLS}. Lower bins or depth.`,
    );
  }
  return { histogram: ranked.slice(0, size).map(({ feature }) => feature), bins, depth };
}

/** The layout that minimises the paper's bound on the noise plus `biasWeight` times its bound on the squared bias. */
export function adaptiveLayout(
  masks: Masks,
  features: number,
  { hidden, epsilon, biasWeight }: { hidden: readonly number[]; epsilon: number; biasWeight: number },
): Layout & { readonly objective: number } {
  const ranked = byHiding(masks, features, hidden).map(({ feature }) => feature);
  const users = masks.length;
  let best = { histogram: [] as number[], bins: 1, depth: 0, objective: Infinity };
  for (let size = 0; size < features; size++) {
    const inTree = ranked.slice(size);
    const usersHiding = new Array<number>(inTree.length + 1).fill(0);
    for (const mask of masks) usersHiding[inTree.reduce((count, feature) => count + Number(mask[feature]), 0)]++;
    for (let depth = 1; 2 ** depth <= users; depth++) {
      const cuts = depth / inTree.length;
      const bins = Math.round(2 ** cuts);
      if (bins ** size * 2 ** depth > MOST_CELLS) break;
      const spread = usersHiding.reduce((sum, count, hiding) => sum + count * 2 ** (hiding * cuts), 0) / users;
      const noise = (2 ** (cuts * (features + size)) * spread * Math.log(users)) / (users * epsilon ** 2);
      const objective = noise + biasWeight * 2 ** (-2 * cuts);
      if (objective < best.objective) best = { histogram: ranked.slice(0, size), bins, depth, objective };
    }
  }
  return best;
}
