import type { KernelName } from "./kernels.js";
import type { Vector } from "./vector.js";
import { instantiate } from "./wasm/instantiate.js";
import { binary } from "./wasm/masked-sums.generated.js";

/** Each kernel value is rounded to a multiple of 2^-20, and lies within this of the true one. */
export const MASKED_KERNEL_ERROR = 2 ** -21 + 2 ** -30;

const UNIT = 2 ** -20;
const KINDS: Record<KernelName, number> = { gaussian: 0, laplace: 1, imq: 2 };

/** Subsets of points. Bit `i % 32` of `words[(i >> 5) * count + mask]` says whether point i is in that mask. */
export interface Masks {
  readonly count: number;
  readonly words: Uint32Array;
}

/** Sums of a kernel matrix K, diagonal included. They are exact for up to 92,000 points. */
export interface MaskedKernelSums {
  /** sᵀKs for each mask s. */
  readonly within: Float64Array;
  /** K1: one sum a point. */
  readonly margins: Float64Array;
}

interface Exports {
  fillTile(...args: number[]): void;
  addMargins(...args: number[]): void;
  addMaskedSums(...args: number[]): void;
}

/**
 * Sums the kernel matrix over every mask, without storing it, on WebAssembly SIMD. `axes` holds one finite column for
 * each coordinate, in units of the bandwidth. `onRows` is called with the number of rows done, and may throw to stop.
 */
export function maskedKernelSums(
  axes: readonly Vector[],
  kernel: KernelName,
  masks: Masks,
  onRows?: (rows: number) => void,
): MaskedKernelSums {
  const size = axes[0].length;
  const stride = Math.ceil(size / 64) * 64;
  const sizes = {
    tile: 32 * 64 * 4,
    tables: 8 * 256 * 32 * 4,
    points: axes.length * stride * 8,
    masks: (stride / 8) * masks.count,
    sums: masks.count * 8,
    margins: stride * 8,
  };
  const { exports, buffer, address } = instantiate<Exports, keyof typeof sizes>(binary, sizes);
  axes.forEach((axis, index) => new Float64Array(buffer, address.points + index * stride * 8).set(axis));
  new Uint32Array(buffer, address.masks).set(masks.words);
  const masksFrom = (point: number): number => address.masks + (point / 8) * masks.count;

  for (let row = 0; row < size; row += 32) {
    for (let column = 0; column < row + 32; column += 64) {
      exports.fillTile(address.tile, address.points, stride, axes.length, size, row, column, KINDS[kernel]);
      exports.addMargins(address.tile, address.margins, row, column);
      exports.addMaskedSums(address.tile, address.tables, masksFrom(row), masksFrom(column), address.sums, masks.count);
    }
    onRows?.(Math.min(size, row + 32));
  }

  const within = new Float64Array(buffer, address.sums, masks.count).map((sum) => 2 * sum * UNIT);
  masks.words.forEach((word, index) => {
    for (; word !== 0; word &= word - 1) within[index % masks.count]++;
  });
  return { within, margins: new Float64Array(buffer, address.margins, size).map((sum) => sum * UNIT + 1) };
}
