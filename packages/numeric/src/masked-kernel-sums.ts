import type { KernelMatrix, KernelName, MixedPoints } from "./kernels.js";
import { maskedTotals, type Masks } from "./masked-totals.js";
import { addScaled } from "./vector.js";
import { instantiate } from "./wasm/instantiate.js";
import { binary } from "./wasm/masked-sums.generated.js";

/** {@link maskedKernelSums} rounds each kernel value to a multiple of 2^-20 that lies within this of the true one. */
export const MASKED_KERNEL_ERROR = 2 ** -21 + 2 ** -30;

const UNIT = 2 ** -20;
const [ROWS, COLUMNS] = [32, 64];

/** Sums of a rounded kernel matrix K, diagonal included. Beyond that rounding, each adds up `size` terms or fewer. */
export interface MaskedKernelSums {
  /** sᵀKs for each mask s. */
  readonly within: Float64Array;
  /** K1: one sum a point. */
  readonly margins: Float64Array;
  readonly diagonal: Float64Array;
}

type Exports = Record<
  "fillDistances" | "addMismatches" | "applyKernel" | "roundTile" | "addMargins" | "addMaskedSums",
  (...args: number[]) => void
>;

interface Tiles {
  readonly exports: Exports;
  readonly buffer: ArrayBuffer;
  readonly address: { readonly values: number; readonly tile: number; readonly points: number };
  readonly stride: number;
  /** Adds the tile now in `values` to the sums of one digit, where each digit is worth 2^-20 of the one before. */
  add(row: number, column: number, digit: number): void;
  /** Calls `visit` on every tile of the lower triangle, and reads the sums. */
  sweep(visit: (row: number, column: number) => void, diagonal: Float64Array): MaskedKernelSums;
}

function openTiles(size: number, axes: number, digits: number, masks: Masks, onRows?: (rows: number) => void): Tiles {
  const { count } = masks;
  const stride = Math.ceil(size / COLUMNS) * COLUMNS;
  const sizes = {
    values: ROWS * COLUMNS * 8,
    tile: ROWS * COLUMNS * 4,
    tables: 8 * 256 * ROWS * 4,
    points: axes * stride * 8,
    masks: (stride / 8) * count,
    sums: digits * count * 8,
    margins: digits * stride * 8,
  };
  const { exports, buffer, address } = instantiate<Exports, keyof typeof sizes>(binary, sizes);
  new Uint32Array(buffer, address.masks).set(masks.words);
  const masksFrom = (point: number): number => address.masks + (point / 8) * count;
  const drain = (start: number, pitch: number, target: Float64Array, weight: number): void => {
    for (let digit = 0; digit < digits; digit++) {
      const sums = new Float64Array(buffer, start + digit * pitch * 8, target.length);
      addScaled(target, weight * UNIT ** (digit + 1), sums);
      sums.fill(0);
    }
  };
  return {
    exports,
    buffer,
    address,
    stride,
    add(row, column, digit) {
      const sums = address.sums + digit * count * 8;
      exports.roundTile(address.tile, address.values, size, row, column);
      exports.addMargins(address.tile, address.margins + digit * stride * 8, row, column);
      exports.addMaskedSums(address.tile, address.tables, masksFrom(row), masksFrom(column), sums, count);
    },
    sweep(visit, diagonal) {
      const [within] = maskedTotals([diagonal], masks);
      for (let row = 0; row < size; row += ROWS) {
        for (let column = 0; column < row + ROWS; column += COLUMNS) visit(row, column);
        // The integers of one strip stay below 2^53.
        drain(address.sums, count, within, 2);
        onRows?.(Math.min(size, row + ROWS));
      }
      const margins = diagonal.slice();
      drain(address.margins, stride, margins, 1);
      return { within, margins, diagonal };
    },
  };
}

/** Opens the tiles of a built-in kernel's matrix. `fill` writes one tile's kernel values. */
function openKernelTiles(
  { size, axes, categories }: MixedPoints,
  kernel: KernelName,
  masks: Masks,
  onRows?: (rows: number) => void,
): Tiles & { fill(row: number, column: number): void } {
  const columns = [...axes, ...categories.map(({ codes }) => codes)];
  const tiles = openTiles(size, columns.length, 1, masks, onRows);
  const { exports, buffer, address, stride } = tiles;
  const startOf = (index: number): number => address.points + index * stride * 8;
  columns.forEach((cells, index) => new Float64Array(buffer, startOf(index)).set(cells));
  const isAbsolute = Number(kernel === "laplace");
  return {
    ...tiles,
    fill(row, column) {
      exports.fillDistances(address.values, address.points, stride, axes.length, row, column, isAbsolute);
      categories.forEach(({ distance }, index) => {
        exports.addMismatches(address.values, startOf(axes.length + index), distance, row, column);
      });
      exports.applyKernel(address.values, Number(kernel === "imq"));
    },
  };
}

/**
 * Sums a built-in kernel's matrix over every mask, without storing it, on WebAssembly SIMD. `onRows` is called with the
 * number of rows done, and may throw to stop.
 */
export function maskedKernelSums(
  points: MixedPoints,
  kernel: KernelName,
  masks: Masks,
  onRows?: (rows: number) => void,
): MaskedKernelSums {
  const { fill, add, sweep } = openKernelTiles(points, kernel, masks, onRows);
  return sweep((row, column) => {
    fill(row, column);
    add(row, column, 0);
  }, new Float64Array(points.size).fill(1));
}

/**
 * The means of the matrix that {@link maskedKernelSums} rounds, between runs of `blockSize` points, as the rows of a
 * lower triangle. Beyond that rounding, each adds up `blockSize` exact terms or fewer.
 */
export function blockKernelMeans(
  points: MixedPoints,
  kernel: KernelName,
  blockSize: number,
  onRows?: (rows: number) => void,
): Float64Array[] {
  const { size } = points;
  const { exports, buffer, address, fill } = openKernelTiles(points, kernel, { count: 0, words: new Uint32Array() });
  const tile = new Int32Array(buffer, address.tile, ROWS * COLUMNS);
  const blocks = size / blockSize;
  const sums = Array.from({ length: blocks }, (_, block) => new Float64Array(block + 1));
  // For each of a strip's rows, its integer sum with each block.
  const strip = new Float64Array(blocks * ROWS);
  for (let firstRow = 0; firstRow < size; firstRow += ROWS) {
    const lastRow = Math.min(size, firstRow + ROWS);
    for (let first = 0; first < lastRow; first += COLUMNS) {
      fill(firstRow, first);
      exports.roundTile(address.tile, address.values, size, firstRow, first);
      for (let column = first; column < Math.min(lastRow, first + COLUMNS); column++) {
        const from = (column - first) * ROWS;
        const to = Math.floor(column / blockSize) * ROWS;
        for (let row = 0; row < ROWS; row++) strip[to + row] += tile[from + row];
      }
    }
    for (let row = firstRow; row < lastRow; row++) {
      const own = sums[Math.floor(row / blockSize)];
      for (let block = 0; block < own.length; block++) own[block] += UNIT * strip[block * ROWS + row - firstRow];
    }
    strip.fill(0);
    onRows?.(lastRow);
  }
  // Within a block, the tiles hold the pairs below the diagonal only.
  return sums.map((own, row) => own.map((sum, block) => (block === row ? 2 * sum + blockSize : sum) / blockSize ** 2));
}

/** {@link maskedKernelSums} for any matrix, with each entry rounded by at most 2^-41. It takes twice as long or more. */
export function maskedMatrixSums(
  matrix: KernelMatrix,
  masks: Masks,
  onRows?: (rows: number) => void,
): MaskedKernelSums {
  const { size } = matrix;
  const { buffer, address, add, sweep } = openTiles(size, 0, 2, masks, onRows);
  const values = new Float64Array(buffer, address.values, ROWS * COLUMNS);
  const remainders = new Float64Array(ROWS * COLUMNS);
  const diagonal = Float64Array.from({ length: size }, (_, point) => matrix.entry(point, point));
  return sweep((firstRow, firstColumn) => {
    const lastRow = Math.min(size, firstRow + ROWS);
    for (let column = firstColumn; column < firstColumn + COLUMNS; column++) {
      for (let row = Math.max(firstRow, column + 1); row < lastRow; row++) {
        const units = matrix.entry(row, column) / UNIT;
        const at = (column - firstColumn) * ROWS + row - firstRow;
        values[at] = Math.floor(units) * UNIT;
        remainders[at] = units - Math.floor(units);
      }
    }
    add(firstRow, firstColumn, 0);
    values.set(remainders);
    add(firstRow, firstColumn, 1);
  }, diagonal);
}
