import type { Ranking } from "../ranks.js";
import { binary } from "../wasm/grid-search.generated.js";
import { instantiate } from "../wasm/instantiate.js";

const FAMILIES = ["approximate", "equicharacteristic", "range", "full-range", "uniform"] as const;

/** Which grids are searched. */
export interface GridSearch {
  /**
   * `approximate` (MIC) and `equicharacteristic` (MICe) fix one axis by equal mass, `range` and `full-range` (MICr) by
   * equal width, and each cuts the other axis where that is best. `uniform` (UIC) fixes both by equal width.
   */
  readonly grids: (typeof FAMILIES)[number];
  /** The most cells of a grid: an integer from 4 to 100,000. */
  readonly maxCells: number;
  /** Candidate cuts for each part of the free axis. */
  readonly clumpFactor: number;
}

/** A ranked column. Grids of equal width need the range that holds its values. */
export interface RankedColumn extends Ranking {
  readonly bounds?: readonly [number, number];
}

interface Exports {
  placeRuns(...args: number[]): void;
  placeSearch(...args: number[]): void;
  search(fixed: number, free: number, fixedIsX: boolean): void;
}

/** All that the kernel needs to know besides its memory. */
export interface Layout {
  readonly size: number;
  readonly entries: number;
  readonly settings: readonly number[];
  readonly address: Readonly<Record<keyof ReturnType<typeof regionSizes>, number>>;
}

/** The most bins and runs of the free axis beside `rows` fixed rows. */
function tableShape(size: number, { grids, maxCells, clumpFactor }: GridSearch, rows: number): [number, number] {
  const parts = Math.floor(maxCells / rows);
  const runs = grids === "approximate" ? parts : Math.min(rows, parts);
  if (grids === "uniform") return [rows > parts ? 0 : Math.min(size, (parts * (parts + 1)) / 2), 0];
  if (grids === "range" || grids === "full-range") return [clumpFactor * (grids === "range" ? runs : rows), runs];
  return [Math.min(size, Math.ceil(clumpFactor * parts)), runs];
}

/** Roughly the nanoseconds that one search takes: for each number of fixed rows, a pass, and the best cuts among the bins. */
export function gridSearchSteps(size: number, search: GridSearch): number {
  let steps = 0;
  for (let rows = 2; rows <= search.maxCells / 2; rows++) {
    const [bins, runs] = tableShape(size, search, rows);
    steps +=
      search.grids === "uniform"
        ? 200 * Math.floor(search.maxCells / rows) + 8 * bins
        : 6 * size + (bins * bins * (runs + rows)) / 2;
  }
  return steps;
}

type Region = "x" | "y" | "matrix" | "offsets" | "partners" | "labels" | "edges" | "spare" | "allEdges";
type RunRegion = "entropy" | "counts" | "zeros" | "scores" | "best" | "firstStarts";

/** The bytes of each region of the kernel's memory. */
export function regionSizes(size: number, search: GridSearch): Record<Region | RunRegion, number> {
  const mostParts = Math.floor(search.maxCells / 2);
  let [entries, line, counts, best] = [0, 0, 0, 0];
  for (let rows = 2; rows <= mostParts; rows++) {
    const [bins, runs] = tableShape(size, search, rows);
    entries += Math.floor(search.maxCells / rows) - 1;
    line = Math.max(line, bins + 4);
    counts = Math.max(counts, (rows + 1) * (bins + 1));
    best = Math.max(best, runs * (bins + 4));
  }
  return {
    x: 16 * size + 24,
    y: 16 * size + 24,
    matrix: 8 * entries,
    offsets: 4 * (mostParts + 1),
    partners: 4 * size,
    labels: 2 * size,
    edges: 4 * Math.max(line, mostParts + 1),
    spare: 4 * (size + 1),
    allEdges: search.grids === "uniform" ? 2 * (mostParts + 1) * (mostParts + 2) : 0,
    entropy: 16 * (size + 1),
    counts: 4 * counts,
    zeros: 8 * line,
    scores: 8 * line,
    best: 8 * best,
    firstStarts: 4 * (mostParts + 1),
  };
}

/** Starts the kernel for columns of `size` points. */
export function startKernel(
  size: number,
  search: GridSearch,
): { binary: string; exports: unknown; buffer: ArrayBuffer; layout: Layout } {
  const { grids, maxCells, clumpFactor } = search;
  const sizes = regionSizes(size, search);
  const { exports, buffer, address } = instantiate<Exports, keyof typeof sizes>(binary, sizes);
  const entropy = new Float64Array(buffer, address.entropy);
  for (let count = 2; count <= size; count++) {
    entropy[count] = count * Math.log2(count);
    entropy[size + 1 + count] = -entropy[count];
  }
  const offsets = new Int32Array(buffer, address.offsets);
  for (let xParts = 2, before = 0; xParts <= maxCells / 2; before += Math.floor(maxCells / xParts++) - 1) {
    offsets[xParts] = before - 2;
  }
  const settings = [size, FAMILIES.indexOf(grids), maxCells, clumpFactor];
  return { binary, exports, buffer, layout: { size, entries: sizes.matrix / 8, settings, address } };
}

/**
 * Makes the function that scores two columns, by x parts and then y parts. Each call overwrites the last one's scores.
 * It is self-contained, so that a worker can run it.
 */
export function matrixFiller(
  kernel: { exports: unknown; buffer: ArrayBuffer },
  { size, entries, settings, address }: Layout,
): (x: RankedColumn, y: RankedColumn) => Float64Array {
  const { placeRuns, placeSearch, search } = kernel.exports as Exports;
  const { matrix, offsets, partners, labels, edges, spare, allEdges } = address;
  placeSearch(...settings, matrix, offsets, partners, labels, edges, spare, allEdges);
  placeRuns(size, address.entropy, address.counts, address.zeros, address.scores, address.best, address.firstStarts);
  const [doubles, integers] = [new Float64Array(kernel.buffer), new Int32Array(kernel.buffer)];
  const scores = new Float64Array(kernel.buffer, matrix, entries);

  function place({ bounds = [0, 1], sorted, order, ties }: RankedColumn, start: number): void {
    const orderStart = start / 4 + 2 * (size + 2);
    doubles.set(bounds, start / 8);
    doubles.set(sorted, start / 8 + 2);
    integers.set(order, orderStart);
    integers[orderStart + size] = ties.length - 1;
    integers.set(ties, orderStart + size + 1);
  }

  return (x, y) => {
    place(x, address.x);
    place(y, address.y);
    scores.fill(0);
    search(address.x, address.y, true);
    search(address.y, address.x, false);
    return scores;
  };
}
