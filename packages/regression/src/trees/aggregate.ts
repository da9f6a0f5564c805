// A user's weight U in a cell is an unbiased estimate of being in it, and 0 outside the user's potential cells.
import { binsPerLeaf, cellCount, potentialCells, type Partition, type PotentialCells } from "./partition.js";
import type { CellMessage, Channels, LabelMessage } from "./protocol.js";

/** The number of some users, and the sums of their noisy labels and of the squares. */
type Labels = [count: number, sum: number, squares: number];

/** For each cell, the sums over users of U, U y, U², U² y and U² y². */
class WeightedSums {
  readonly #sums: Float64Array[];

  constructor(readonly cells: number) {
    this.#sums = Array.from({ length: 5 }, () => new Float64Array(cells));
  }

  /** Changes these users' weight in a cell from `before` to `weight`. */
  set(cell: number, [count, sum, squares]: Labels, weight: number, before = 0): void {
    const change = weight - before;
    const squareChange = weight ** 2 - before ** 2;
    this.#sums[0][cell] += change * count;
    this.#sums[1][cell] += change * sum;
    this.#sums[2][cell] += squareChange * count;
    this.#sums[3][cell] += squareChange * sum;
    this.#sums[4][cell] += squareChange * squares;
  }

  /** The weighted mean in each cell, or `fallback` where there is no weight. */
  ratios(fallback: number): number[] {
    const [weights, labels] = this.#sums;
    return Array.from(weights, (weight, cell) => (Math.abs(weight) > 1e-9 ? labels[cell] / weight : fallback));
  }

  /**
   * Moves each cell from its parent's value towards its own mean. A chi-square over all cells decides how far, and a
   * cell whose count is mostly noise stays near its parent.
   */
  shrunk(parentOf: (cell: number) => number): number[] {
    const [weights, labels, squares, squareLabels, squareSquares] = this.#sums;
    const residuals = labels.map((sum, cell) => sum - parentOf(cell) * weights[cell]);
    const chiSquare = residuals.reduce((sum, residual, cell) => {
      const spread = squareSquares[cell] - parentOf(cell) * (2 * squareLabels[cell] - parentOf(cell) * squares[cell]);
      return spread > 1e-12 ? sum + residual ** 2 / spread : sum;
    }, 0);
    const trust = Math.max(0, 1 - (this.cells + Math.sqrt(2 * this.cells)) / chiSquare);
    return Array.from(residuals, (residual, cell) => {
      const [count, countNoise] = [Math.max(0, weights[cell]), Math.max(0, squares[cell] - weights[cell])];
      return parentOf(cell) + (trust * residual * count) / (count ** 2 + 4 * countNoise + 1);
    });
  }
}

/**
 * Each cell's value, on the labels' scale of ±1. The weight of an unmarked cell is added once for all users with the
 * same potential cells, so the work follows the marks. A user who skipped round 2 counts where the cell or leaf is known.
 */
export function cellValues(
  partition: Partition,
  channels: Channels,
  firsts: readonly LabelMessage[],
  seconds: readonly (CellMessage | null | undefined)[],
  estimator: "shrunk" | "ratio",
): number[] {
  const [cellsOf, perLeaf] = [potentialCells(partition), binsPerLeaf(partition)];
  const [inCells, inLeaves] = [new WeightedSums(cellCount(partition)), new WeightedSums(partition.splits.length + 1)];
  const groups = new Map<PotentialCells, Labels>();
  const cellAt = ({ leaves, bins }: PotentialCells, place: number): number =>
    leaves[Math.floor(place / bins.length)] * perLeaf + bins[place % bins.length];

  firsts.forEach(({ published, label }, user) => {
    const [cells, own]: [PotentialCells, Labels] = [cellsOf(published), [1, label, label ** 2]];
    const { leaves, bins, size } = cells;
    if (leaves.length === 1) inLeaves.set(leaves[0], own, 1);
    if (size === 1) inCells.set(cellAt(cells, 0), own, 1);
    const marked = size > 1 && seconds[user]?.marked;
    if (!marked) return;

    const group = groups.get(cells) ?? [0, 0, 0];
    groups.set(cells, [group[0] + 1, group[1] + label, group[2] + own[2]]);
    const { base, gain } = channels.cellNoise(size);
    let [leaf, leafWeight] = [-1, 0];
    for (const place of marked) {
      inCells.set(cellAt(cells, place), own, (1 - base) / gain, -base / gain);
      if (leaves.length === 1) continue;
      // Marks ascend, so those of one leaf come together.
      const next = leaves[Math.floor(place / bins.length)];
      if (next !== leaf) [leaf, leafWeight] = [next, (-base * bins.length) / gain];
      inLeaves.set(leaf, own, leafWeight + 1 / gain, leafWeight);
      leafWeight += 1 / gain;
    }
  });
  for (const [cells, group] of groups) {
    const { base, gain } = channels.cellNoise(cells.size);
    for (let place = 0; place < cells.size; place++) inCells.set(cellAt(cells, place), group, -base / gain);
    if (cells.leaves.length > 1)
      for (const leaf of cells.leaves) inLeaves.set(leaf, group, (-base * cells.bins.length) / gain);
  }

  const mean = firsts.reduce((sum, { label }) => sum + label, 0) / Math.max(1, firsts.length);
  const leafValues = inLeaves.shrunk(() => mean);
  const values =
    estimator === "ratio" ? inCells.ratios(mean) : inCells.shrunk((cell) => leafValues[Math.floor(cell / perLeaf)]);
  return values.map((value) => Math.max(-1, Math.min(1, value)));
}
