import { requireWebAssembly } from "@hushstat/mechanisms/internal";
import {
  MASKED_KERNEL_ERROR,
  maskedKernelSums,
  maskedMatrixSums,
  maskedTotals,
  total,
  type MaskedKernelSums,
  type Masks,
  type Vector,
} from "@hushstat/numeric";
import { drawGroupMasks, requireMaskRoom } from "../permutation/group-masks.js";
import { advance, type Permuted, type PermutedStatistic, type Work } from "../permutation/statistic.js";
import { PUBLIC_GROUPS, requireGroups, requireSameShape, smallerFirst } from "../two-samples.js";
import { blockMatrix, blockSizeOf, dealBlocks, roundedBlockMatrix } from "./blocks.js";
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

type OnRows = (rows: number) => void;

/** For each mask, the squared distance between the mean row of its `members` points and that of the rest. */
export function squaredMeanGaps(
  columns: readonly Vector[],
  masks: Masks,
  members: number,
  onRows?: OnRows,
): Float64Array {
  const squares = new Float64Array(masks.count);
  maskedTotals(columns, masks, onRows).forEach((inside, at) => {
    const [whole, others] = [total(columns[at]), columns[at].length - members];
    inside.forEach((sum, mask) => (squares[mask] += (sum / members - (whole - sum) / others) ** 2));
  });
  return squares;
}

/** The mean of K within the mask, plus its mean within the rest, less twice its mean across. */
export function mmdFromSums(sums: MaskedKernelSums, masks: Masks, members: number, unbiased = false): Float64Array {
  const [touching, traces] = maskedTotals([sums.margins, sums.diagonal], masks);
  const [whole, trace, others] = [total(sums.margins), total(sums.diagonal), sums.margins.length - members];
  const meanOf = (sum: number, diagonal: number, size: number): number =>
    unbiased ? (sum - diagonal) / (size * (size - 1)) : sum / size ** 2;
  return sums.within.map((inside, mask) => {
    const across = touching[mask] - inside;
    const outside = meanOf(whole - inside - 2 * across, trace - traces[mask], others);
    return meanOf(inside, traces[mask], members) + outside - (2 * across) / (members * others);
  });
}

/** Public facts choose between two routes, and each has one sensitivity. This gives the kernel of the rounded one. */
function roundedKernel({ builtIn, likelyRank, matrix: { size } }: Embedding): Embedding["builtIn"] {
  return likelyRank < Infinity && Math.min(likelyRank, size) <= 0.75 * rankLimit(size) ? undefined : builtIn;
}

/**
 * MMD is the norm of a difference of feature means, so one record moves it by the features' diameter over the smaller
 * size. `blockError` bounds what a detour through blocks adds to the error of a square.
 *
 * The double-precision route uses a low-rank factor if the data has one, and else the whole matrix; `guardedRoot` covers
 * both. The rounded route moves each entry by up to η, as a function of that pair alone. That adds at most 4η to the
 * square, and one record changes the addition by 8η/n; under √(· + 8η) this is 2√η more on the diameter.
 */
function mmdOfSquares(squares: Float64Array, embedding: Embedding, members: number, blockError = 0): Permuted {
  const { matrix, diameter } = embedding;
  if (!roundedKernel(embedding)) {
    const { root, slack } = guardedRoot(squareErrorAt(matrix.size) + blockError);
    return { values: squares.map(root), sensitivity: diameter / members + slack };
  }
  const rootOfError = Math.sqrt(MASKED_KERNEL_ERROR);
  const summingError = (16 * (matrix.size + 16) * Number.EPSILON + blockError) / (4 * rootOfError);
  return {
    values: squares.map((square) => Math.sqrt(square + 8 * MASKED_KERNEL_ERROR)),
    sensitivity: (diameter + 2 * rootOfError) / members + 2 * summingError,
  };
}

/** The MMD under each mask. */
export function permutedMmd(embedding: Embedding, masks: Masks, members: number, onRows?: OnRows): Permuted {
  const rounded = roundedKernel(embedding);
  const factor = rounded ? undefined : factorOf(embedding);
  if (factor) return mmdOfSquares(squaredMeanGaps(factor, masks, members, onRows), embedding, members);
  const sums = rounded
    ? maskedKernelSums(rounded.points, rounded.name, masks, onRows)
    : maskedMatrixSums(embedding.matrix, masks, onRows);
  return mmdOfSquares(mmdFromSums(sums, masks, members), embedding, members);
}

/** One record moves its own group's mean of K by 2/n at most, and twice the mean across by as much. */
function permutedMmdU({ matrix }: Embedding, masks: Masks, members: number, onRows?: OnRows): Permuted {
  return {
    values: mmdFromSums(maskedMatrixSums(matrix, masks, onRows), masks, members, true),
    sensitivity: 4 / members + 4 * squareErrorAt(matrix.size),
  };
}

/**
 * MMD under permutations of whole blocks. Each is an ordinary permutation of the records that the blocks hold, and
 * coins alone choose those, so the level and the sensitivity are those of a sample of that size.
 */
function blockPermutedMmd(
  embedding: Embedding,
  smaller: number,
  wanted: number,
  permutations: number,
  work: Work,
): Permuted {
  const { size } = embedding.matrix;
  const blockSize = blockSizeOf(wanted, smaller, size);
  const own = dealBlocks(0, smaller, blockSize, work.random);
  const blocks = [...own, ...dealBlocks(smaller, size - smaller, blockSize, work.random)];
  const masks = drawGroupMasks(blocks.length, own.length, permutations, work.random);
  const onRows: OnRows = (rows) => advance(work, rows, blocks.length * blockSize);
  const rounded = roundedKernel(embedding);
  const means = rounded
    ? roundedBlockMatrix(rounded, blocks, onRows)
    : blockMatrix(embedding.matrix, factorOf(embedding), blocks, onRows);
  const squares = mmdFromSums(maskedMatrixSums(means, masks), masks, own.length);
  // The sums round each mean by 2^-41 more, and an error in the entries counts four times.
  return mmdOfSquares(squares, embedding, own.length * blockSize, 4 * (means.error + 2 ** -41));
}

/** The MMD of two samples, or the unbiased estimate of its square. */
export function mmdStatistic(settings: KernelSettings & { blocks?: number }, unbiased = false): PermutedStatistic {
  const { kernel, bandwidth, columns, blocks } = settings;
  if (columns) requireBandwidths(bandwidth, bandwidthCount([], settings, "x"));
  return {
    scope: { public: PUBLIC_GROUPS, notes: kernelNotes(settings) },
    check(data, permutations) {
      const [first, second] = requireGroups(data, unbiased ? 2 : 1);
      if (blocks) blockSizeOf(blocks, Math.min(first, second), first + second);
      else requireMaskRoom(first + second, permutations);
      if (typeof kernel === "string" || columns) requireSameShape(data, columns);
      requireBandwidths(bandwidth, bandwidthCount(data.x, settings, "x"));
      requireWebAssembly();
      const [size, width] = [first + second, bandwidthCount(data.x, settings, "x")];
      // A smooth kernel of few columns is nearly of low rank, which spares the sum over all pairs.
      const partners = kernel === "gaussian" && width <= 2 ? Math.min(size / 2, 1000) : size / 2;
      return size * partners * (width + (blocks ? 0 : permutations / 80));
    },
    compute(data, permutations, work) {
      const { groups, members, size } = smallerFirst(data);
      const embedding = embed(groups, settings);
      if (blocks) return blockPermutedMmd(embedding, members, blocks, permutations, work);
      const masks = drawGroupMasks(size, members, permutations, work.random);
      return (unbiased ? permutedMmdU : permutedMmd)(embedding, masks, members, (rows) => advance(work, rows, size));
    },
  };
}
