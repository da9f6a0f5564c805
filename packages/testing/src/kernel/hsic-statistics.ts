import { InputError } from "@hushstat/core";
import { requirePaired } from "@hushstat/mechanisms";
import { blanksNote, columnsOf, requireWidth, type Columns } from "../columns.js";
import { identityOrder } from "../permutation/group-masks.js";
import { advance, type PermutedStatistic, type Work } from "../permutation/statistic.js";
import type { Pairs } from "../two-samples.js";
import {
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

function embedPairs({ x, y }: Pairs, settings: HsicSettings): Embedding[] {
  const { kernel, yKernel = kernel, bandwidth, xColumns, yColumns } = settings;
  const cut = columnsOf(x, xColumns).length;
  const [xBandwidth, yBandwidth] =
    typeof bandwidth === "object" ? [bandwidth.slice(0, cut), bandwidth.slice(cut)] : [bandwidth, bandwidth];
  return [
    embed([x], { kernel, bandwidth: xBandwidth, columns: xColumns }),
    embed([y], { kernel: yKernel, bandwidth: yBandwidth, columns: yColumns }),
  ];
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
export function permutedHsicSquares(
  sums: PairedSums,
  unbiased: boolean,
  permutations: number,
  work: Work,
): Float64Array {
  const size = sums.first.margins.length;
  const squareOf = hsicFromSums(sums, unbiased);
  const squares = new Float64Array(permutations + 1);
  const batch = Math.ceil(BATCH_ENTRIES / size);
  const identity = identityOrder(size);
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
  const { kernel, yKernel = kernel, bandwidth, xColumns, yColumns } = settings;
  if (xColumns && yColumns) requireBandwidths(bandwidth, xColumns.length + yColumns.length);
  const blanks = blanksNote([...(xColumns ?? [{ name: "x" }]), ...(yColumns ?? [{ name: "y" }])]);
  return {
    scope: { notes: [blanks, ...kernelNotes(kernel, yKernel)] },
    check(data) {
      const size = requirePaired(data, unbiased ? 4 : 2);
      if (size > MOST_ROWS) throw new InputError("x", `has ${size} rows. Use a sample of at most ${MOST_ROWS}.`);
      requireWidth(data.x, xColumns, "x");
      requireWidth(data.y, yColumns, "y");
      requireBandwidths(bandwidth, columnsOf(data.x, xColumns).length + columnsOf(data.y, yColumns).length);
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
