import { instantiate } from "./wasm/instantiate.js";
import { binary } from "./wasm/polar.generated.js";

/** Marsaglia's polar map on many points at once, with a proven error; `assembly/polar.ts` has the argument. */
export interface PolarKernel {
  /** Pairs of words, for the caller to fill. Each pair is a cell of a grid of 2^32 by 2^32 on the square around 0. */
  readonly cells: Int32Array<ArrayBuffer>;
  /** Of the first `count` cells, moves all that may meet the unit disc to the front, and returns their number. */
  keepNearDisc(count: number): number;
  /**
   * Takes n cells for 2n values, with n even. The image of cell i, times `factor` steps, is added to values i and n + i,
   * and the sums are rounded to multiples of `step`, a power of two. A result holds for every point of its cell, unless
   * the cell is in the list returned.
   */
  addRounded(results: Float64Array, values: Float64Array, factor: number, step: number): Int32Array;
  /** Clears all that `count` cells have left in memory. */
  wipe(count: number): void;
}

interface Exports {
  keepNearDisc(cells: number, count: number): number;
  mapCells(images: number, errors: number, scratch: number, cells: number, count: number, factor: number): void;
  roundSums(images: number, errors: number, values: number, unsure: number, count: number, step: number): number;
}

/** The most that `crypto.getRandomValues` fills in one call. */
const MOST_CELLS = 8192;

function start(): PolarKernel {
  const cellBytes = { cells: 8, images: 16, errors: 8, values: 16, unsure: 4 };
  type Region = keyof typeof cellBytes;
  const regions = Object.keys(cellBytes) as Region[];
  const sizes = Object.fromEntries(regions.map((region) => [region, cellBytes[region] * MOST_CELLS]));
  const { exports, buffer, address } = instantiate<Exports, Region>(binary, sizes as typeof cellBytes);
  const { cells, images, errors, unsure } = address;
  return {
    cells: new Int32Array(buffer, cells, 2 * MOST_CELLS),
    keepNearDisc: (count) => exports.keepNearDisc(cells, count),
    addRounded(results, values, factor, step) {
      const count = values.length / 2;
      exports.mapCells(images, errors, address.values, cells, count, factor);
      new Float64Array(buffer, address.values, 2 * MOST_CELLS).set(values);
      const listed = exports.roundSums(images, errors, address.values, unsure, count, step);
      results.set(new Float64Array(buffer, images, values.length));
      return new Int32Array(buffer, unsure, listed);
    },
    wipe: (count) =>
      regions.forEach((region) => new Uint8Array(buffer, address[region], cellBytes[region] * count).fill(0)),
  };
}

let started: { kernel?: PolarKernel } | undefined;

/** This thread's one kernel, or nothing where WebAssembly SIMD is missing or a page's policy forbids it. */
export function polarKernel(): PolarKernel | undefined {
  try {
    started ??= { kernel: start() };
  } catch {
    started = {};
  }
  return started.kernel;
}
