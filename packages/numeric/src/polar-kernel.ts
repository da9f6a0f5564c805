import { instantiate } from "./wasm/instantiate.js";
import { binary } from "./wasm/polar.generated.js";

/** Marsaglia's polar map on many points at once, with a proven error; `assembly/polar.ts` has the argument. */
export interface PolarKernel {
  /** Pairs of words, for the caller to fill. Each pair is a cell of a grid of 2^32 by 2^32 on the square around 0. */
  readonly cells: Int32Array<ArrayBuffer>;
  /** Of the first `count` cells, moves all that may meet the unit disc to the front, and returns their number. */
  keepNearDisc(count: number): number;
  /** Finds the images of the first `count` cells, an even number, times `factor` steps. */
  map(count: number, factor: number): void;
  /**
   * Uses up the n cells that were mapped on 2n values. The image of cell i is added to values i and n + i, and the sums
   * are rounded to multiples of `step`, a power of two. A result holds for every point of its cell, unless the cell is
   * in the list returned.
   */
  addRounded(results: Float64Array, values: Float64Array, step: number): Int32Array;
  /** Clears all that `count` cells have left in memory. */
  wipe(count: number): void;
}

interface Exports {
  keepNearDisc(cells: number, count: number): number;
  mapCells(images: number, errors: number, scratch: number, cells: number, count: number, factor: number): void;
  roundSums(images: number, errors: number, values: number, unsure: number, count: number, step: number): number;
}

/** The cells in a kernel: the most that `crypto.getRandomValues` fills in one call. */
const MOST_CELLS = 8192;

const CELL_BYTES = { cells: 8, images: 16, errors: 8, values: 16, unsure: 4 };
type Region = keyof typeof CELL_BYTES;
const REGIONS = Object.keys(CELL_BYTES) as Region[];

/** These hold nothing from one call to the next, so kernels on one memory share them. */
const isScratch = (region: Region): boolean => region === "values" || region === "unsure";

function kernelAt(exports: Exports, buffer: ArrayBuffer, address: Record<Region, number>): PolarKernel {
  const { cells, images, errors, unsure } = address;
  return {
    cells: new Int32Array(buffer, cells, 2 * MOST_CELLS),
    keepNearDisc: (count) => exports.keepNearDisc(cells, count),
    map: (count, factor) => exports.mapCells(images, errors, address.values, cells, count, factor),
    addRounded(results, values, step) {
      new Float64Array(buffer, address.values, 2 * MOST_CELLS).set(values);
      const listed = exports.roundSums(images, errors, address.values, unsure, values.length / 2, step);
      results.set(new Float64Array(buffer, images, values.length));
      return new Int32Array(buffer, unsure, listed);
    },
    wipe: (count) =>
      REGIONS.forEach((region) => new Uint8Array(buffer, address[region], CELL_BYTES[region] * count).fill(0)),
  };
}

/** Kernels that hold this many cells in all, or none where WebAssembly SIMD is missing or a page's policy forbids it. */
export function startPolarKernels(cells: number): PolarKernel[] {
  const count = Math.ceil(cells / MOST_CELLS);
  const forEach = (value: (region: Region) => number): Record<Region, number> =>
    Object.fromEntries(REGIONS.map((region) => [region, value(region)])) as Record<Region, number>;
  const bytes = (region: Region): number => CELL_BYTES[region] * MOST_CELLS;
  try {
    const sizes = forEach((region) => bytes(region) * (isScratch(region) ? 1 : count));
    const { exports, buffer, address } = instantiate<Exports, Region>(binary, sizes);
    return Array.from({ length: count }, (_, place) => {
      const own = forEach((region) => address[region] + (isScratch(region) ? 0 : place * bytes(region)));
      return kernelAt(exports, buffer, own);
    });
  } catch {
    return [];
  }
}

let started: PolarKernel[] | undefined;

/** This thread's one kernel, if it can have one. */
export function polarKernel(): PolarKernel | undefined {
  return (started ??= startPolarKernels(MOST_CELLS)).at(0);
}
