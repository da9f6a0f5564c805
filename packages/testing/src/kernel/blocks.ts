// Permutations of whole blocks of records, whose cost does not grow with the records.
import { InputError, type RandomSource } from "@hushstat/core";
import { blockKernelMeans, countUp, dot, type KernelMatrix } from "@hushstat/numeric";
import type { Embedding } from "./embedding.js";

/** The records in each of about `blocks` equal blocks. Refuses blocks that the smaller group cannot fill. */
export function blockSizeOf(blocks: number, smaller: number, size: number): number {
  const blockSize = Math.max(1, Math.floor(size / blocks));
  if (blockSize <= smaller) return blockSize;
  const fix = `Use at least ${Math.ceil(size / smaller)}, or remove it.`;
  throw new InputError("blocks", `${blocks} are each larger than the smaller group. ${fix}`);
}

/** Random blocks of the `size` records from `first` on. Those left over are in none. */
export function dealBlocks(first: number, size: number, blockSize: number, random: RandomSource): Int32Array[] {
  const order = random.shuffle(countUp(size).map((point) => first + point));
  return Array.from({ length: Math.floor(size / blockSize) }, (_, block) =>
    order.subarray(block * blockSize, (block + 1) * blockSize),
  );
}

function meanOver(points: Int32Array, valueOf: (point: number) => number): number {
  let sum = 0;
  for (let index = 0; index < points.length; index++) sum += valueOf(points[index]);
  return sum / points.length;
}

function fromTriangle(rows: readonly Float64Array[], error: number): KernelMatrix {
  return { size: rows.length, error, entry: (row, column) => rows[Math.max(row, column)][Math.min(row, column)] };
}

/**
 * The kernel between the blocks' mean features, from a factor of the matrix if there is one. Either way `onRows` is
 * called once for each block.
 */
export function blockMatrix(
  { entry, error }: KernelMatrix,
  factor: readonly Float64Array[] | undefined,
  blocks: readonly Int32Array[],
  onRows?: (rows: number) => void,
): KernelMatrix {
  const features = factor && blocks.map((block) => factor.map((column) => meanOver(block, (point) => column[point])));
  const rows = blocks.map((block, row) => {
    const means = new Float64Array(row + 1).map((_, column) =>
      features
        ? dot(features[row], features[column])
        : meanOver(block, (point) => meanOver(blocks[column], (other) => entry(point, other))),
    );
    onRows?.((row + 1) * block.length);
    // A factor's error can take a mean just outside a kernel's range.
    return means.map((mean) => Math.min(1, Math.max(0, mean)));
  });
  return fromTriangle(rows, error + 2 * blocks[0].length * Number.EPSILON);
}

/** {@link blockMatrix} of a built-in kernel whose values are rounded. */
export function roundedBlockMatrix(
  { name, points }: NonNullable<Embedding["builtIn"]>,
  blocks: readonly Int32Array[],
  onRows?: (rows: number) => void,
): KernelMatrix {
  const order = blocks.flatMap((block) => Array.from(block));
  const gather = (cells: Float64Array): Float64Array => Float64Array.from(order, (point) => cells[point]);
  const ordered = {
    size: order.length,
    axes: points.axes.map(gather),
    categories: points.categories.map(({ codes, distance }) => ({ codes: gather(codes), distance })),
  };
  const blockSize = blocks[0].length;
  return fromTriangle(blockKernelMeans(ordered, name, blockSize, onRows), blockSize * Number.EPSILON);
}
