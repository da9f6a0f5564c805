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
import { blockMatrix, blockSizeOf, dealBlocks } from "./blocks.js";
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

function isLowRankLikely({ likelyRank, matrix: { size } }: Embedding): boolean {
  return likelyRank < Infinity && Math.min(likelyRank, size) <= 0.75 * rankLimit(size);
}

/**
 * MMD is the norm of a difference of feature means, so one record moves it by the features' diameter over the smaller
 * size. Public facts choose between two routes, and each has one sensitivity.
 *
 * The double-precision route uses a low-rank factor if the data has one, and else the whole matrix; `guardedRoot` covers
 * both. The rounded route moves each entry by up to η, as a function of that pair alone. That adds at most 4η to the
 * square, and one record changes the addition by 8η/n; under √(· + 8η) this is 2√η more on the diameter.
 */
export function permutedMmd(embedding: Embedding, masks: Masks, members: number, onRows?: OnRows): Permuted {
  const { matrix, builtIn, diameter } = embedding;
  if (builtIn && !isLowRankLikely(embedding)) {
    const squares = mmdFromSums(maskedKernelSums(builtIn.points, builtIn.name, masks, onRows), masks, members);
    const rootOfError = Math.sqrt(MASKED_KERNEL_ERROR);
    const summingError = (16 * (matrix.size + 16) * Number.EPSILON) / (4 * rootOfError);
    return {
      values: squares.map((square) => Math.sqrt(square + 8 * MASKED_KERNEL_ERROR)),
      sensitivity: (diameter + 2 * rootOfError) / members + 2 * summingError,
    };
  }
  const factor = factorOf(embedding);
  const squares = factor
    ? squaredMeanGaps(factor, masks, members, onRows)
    : mmdFromSums(maskedMatrixSums(matrix, masks, onRows), masks, members);
  const { root, slack } = guardedRoot(squareErrorAt(matrix.size));
  return { values: squares.map(root), sensitivity: diameter / members + slack };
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
  const { matrix, diameter } = embedding;
  const blockSize = blockSizeOf(wanted, smaller, matrix.size);
  const own = dealBlocks(0, smaller, blockSize, work.random);
  const blocks = [...own, ...dealBlocks(smaller, matrix.size - smaller, blockSize, work.random)];
  const masks = drawGroupMasks(blocks.length, own.length, permutations, work.random);
  const factor = isLowRankLikely(embedding) ? factorOf(embedding) : undefined;
  const means = blockMatrix(matrix, factor, blocks, (done) => advance(work, done, blocks.length));
  // The means' own rounding is like that of as many more rows, and the sums round each of them by 2^-41.
  const { root, slack } = guardedRoot(squareErrorAt(2 * matrix.size) + 2 ** -39);
  return {
    values: mmdFromSums(maskedMatrixSums(means, masks), masks, own.length).map(root),
    sensitivity: diameter / (own.length * blockSize) + slack,
  };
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
