import { InputError } from "@hushstat/core";
import { requirePaired } from "@hushstat/mechanisms";
import { requireWebAssembly } from "@hushstat/mechanisms/internal";
import { countUp } from "@hushstat/numeric";
import type { Columns } from "../columns.js";
import { advance, type PermutedStatistic, type Work } from "../permutation/statistic.js";
import type { Pairs } from "../two-samples.js";
import {
  bandwidthCount,
  embed,
  factorOf,
  guardedRoot,
  kernelNotes,
  rankLimit,
  requireBandwidths,
  squareErrorAt,
  type Embedding,
  type KernelSettings,
} from "./embedding.js";
import { directSums, hsicFromSums, lowRankSums, type PairedSums } from "./hsic-sums.js";

/** The kernels of both sides. A list of bandwidths has those of x first. */
export interface HsicSettings extends Omit<KernelSettings, "columns"> {
  readonly yKernel?: KernelSettings["kernel"];
  readonly xColumns?: Columns;
  readonly yColumns?: Columns;
}

const MOST_ROWS = 2 ** 22;
const BATCH_ENTRIES = 2 ** 23;

function sidesOf({ kernel, yKernel = kernel, xColumns, yColumns }: HsicSettings): KernelSettings[] {
  return [
    { kernel, columns: xColumns },
    { kernel: yKernel, columns: yColumns },
  ];
}

/** Both sides' records under their kernels. */
export function embedPairs({ x, y }: Pairs, settings: HsicSettings): Embedding[] {
  const { bandwidth } = settings;
  const [xSide, ySide] = sidesOf(settings);
  const cut = bandwidthCount(x, xSide, "x");
  const [xBandwidth, yBandwidth] =
    typeof bandwidth === "object" ? [bandwidth.slice(0, cut), bandwidth.slice(cut)] : [bandwidth, bandwidth];
  return [embed([x], { ...xSide, bandwidth: xBandwidth }), embed([y], { ...ySide, bandwidth: yBandwidth })];
}

function cheaperSums(first: Embedding, second: Embedding, work: Work): PairedSums {
  const { size } = first.matrix;
  const isHopeless = [first, second].some(({ likelyRank }) => Math.min(likelyRank, size) > 8 * rankLimit(size));
  const left = isHopeless ? undefined : factorOf(first);
  const right = left && factorOf(second);
  // One gather costs about as much as ten multiplications of factors, and there are size / 2 to a row.
  if (left && right && left.length * right.length <= 5 * size) return lowRankSums(left, right, size);
  return directSums(first.matrix, second.matrix, () => work.signal?.throwIfAborted());
}

/** The squared HSIC, or its unbiased estimate, of the pairs as given and then under random pairings. */
function permutedHsicSquares(sums: PairedSums, unbiased: boolean, permutations: number, work: Work): Float64Array {
  const size = sums.first.margins.length;
  const squareOf = hsicFromSums(sums, unbiased);
  const squares = new Float64Array(permutations + 1);
  const batch = Math.ceil(BATCH_ENTRIES / size);
  const identity = countUp(size);
  for (let start = 0; start < squares.length; start += batch) {
    advance(work, start, squares.length);
    const orders = Array.from({ length: Math.min(batch, squares.length - start) }, (_, offset) =>
      start + offset === 0 ? identity : work.random.shuffle(identity.slice()),
    );
    sums.matched(orders).forEach((matched, offset) => (squares[start + offset] = squareOf(matched, orders[offset])));
  }
  advance(work, squares.length, squares.length);
  return squares;
}

/**
 * HSIC is ‖Σ φ(x) ⊗ (ψ(y) - mean ψ)‖ / n. Under a permutation one record gives its x to one row and its y to another,
 * and each moves the norm by at most (n - 1) / n² times both diameters. The unbiased square averages terms in [-1, 1]
 * over four rows, and an x or a y moves a share 4/n of them by at most 1. Which path runs depends on the data, so both
 * sensitivities allow for the error of either.
 */
export function hsicStatistic(settings: HsicSettings, unbiased = false): PermutedStatistic {
  const [xSide, ySide] = sidesOf(settings);
  const checkShape = ({ x, y }: Pairs): void =>
    requireBandwidths(settings.bandwidth, bandwidthCount(x, xSide, "x") + bandwidthCount(y, ySide, "y"));
  // Declared columns settle the shape, so a wrong bandwidth is refused before there is any data.
  if (xSide.columns && ySide.columns) checkShape({ x: [], y: [] });
  return {
    scope: { notes: kernelNotes(xSide, ySide) },
    check(data, permutations) {
      const size = requirePaired(data, unbiased ? 4 : 2);
      if (size > MOST_ROWS) throw new InputError("x", `has ${size} rows. Use a sample of at most ${MOST_ROWS}.`);
      checkShape(data);
      requireWebAssembly();
      // Smooth kernels of one column each are nearly of low rank, which spares the sum over all pairs.
      const isSmooth =
        [xSide, ySide].every(({ kernel }) => kernel === "gaussian") &&
        bandwidthCount(data.x, xSide, "x") + bandwidthCount(data.y, ySide, "y") <= 2;
      return size * permutations * (isSmooth ? Math.min(size / 2, 100) : size / 2);
    },
    compute(data, permutations, work) {
      const [first, second] = embedPairs(data, settings);
      const { size } = first.matrix;
      const squares = permutedHsicSquares(cheaperSums(first, second, work), unbiased, permutations, work);
      if (unbiased) return { values: squares, sensitivity: 8 / size + 8 * squareErrorAt(size) };
      const { root, slack } = guardedRoot(squareErrorAt(size));
      const sensitivity = (2 * (size - 1) * first.diameter * second.diameter) / size ** 2 + slack;
      return { values: squares.map(root), sensitivity };
    },
  };
}
