// Products of tall matrices that are stored by column, on WebAssembly SIMD, a block of rows at a time.
import type { Vector } from "./vector.js";
import { binary } from "./wasm/column-products.generated.js";
import { instantiate, type Instance } from "./wasm/instantiate.js";
import { plainColumnPasses } from "./wasm/plain-columns.js";

/** The steps into which {@link integerGram} cuts an entry of 1. The coarse form is about three times as fast. */
export const GRAM_STEPS = { fine: 2 ** 20, coarse: 2 ** 11 } as const;

/** A key of {@link GRAM_STEPS}. */
export type GramPrecision = keyof typeof GRAM_STEPS;

const BLOCK_ROWS = 512;
const STRIDE = BLOCK_ROWS + 8;
/** This many products of at most 2^40 add up exactly in a double. */
const EXACT_ROWS = 4096;
/** Up to this many columns share one workspace, since starting a kernel costs more than a small product. */
const SHARED_SIZE = 129;

/** A column that stands for `(values - centre) / radius`, with `fill` in place of NaN. It saves a pass. */
export interface ScaledColumn {
  readonly values: Vector;
  readonly centre: number;
  readonly radius: number;
  readonly fill: number;
}

interface Exports {
  quantize(...args: number[]): void;
  narrow(...args: number[]): void;
  addGram(...args: number[]): void;
}

type Kernel = Instance<Exports, "block" | "factors" | "matrix">;

interface Workspace extends Kernel, Readonly<Record<"block" | "factors" | "matrix", Float64Array>> {
  /** The number of columns, rounded up to whole tiles. */
  readonly size: number;
}

const start = (size: number): Kernel =>
  instantiate(
    binary,
    { block: (size + 1) * STRIDE * 8, factors: BLOCK_ROWS * 8, matrix: (size * size + 1) * 8 },
    plainColumnPasses,
  );

let shared: Kernel | undefined;

/** Lends zeroed memory, and wipes it afterwards, so that one data set stays out of the next one's run. */
function withWorkspace(columns: number, work: (workspace: Workspace) => void): void {
  const size = Math.ceil(columns / 3) * 3;
  const kernel = size > SHARED_SIZE ? start(size) : (shared ??= start(SHARED_SIZE));
  const block = new Float64Array(kernel.buffer, kernel.address.block, size * STRIDE);
  const factors = new Float64Array(kernel.buffer, kernel.address.factors, BLOCK_ROWS);
  const matrix = new Float64Array(kernel.buffer, kernel.address.matrix, size * size);
  try {
    work({ exports: kernel.exports, buffer: kernel.buffer, address: kernel.address, size, block, factors, matrix });
  } finally {
    for (const region of [block, factors, matrix]) region.fill(0);
  }
}

/** Copies `rows` entries of `source` from `first` on. */
export function copyRows(target: Float64Array, offset: number, source: Vector, first: number, rows: number): void {
  if (rows > 32 && (source instanceof Float64Array || source instanceof Float32Array)) {
    target.set(source.subarray(first, first + rows), offset);
  } else {
    for (let row = 0; row < rows; row++) target[offset + row] = source[first + row];
  }
}

/**
 * The upper triangle of the sum of z zᵀ, row by row, in exact integers. Each entry of z is a column's value times the
 * row's factor, clamped to [-1, 1] and cut towards zero to whole {@link GRAM_STEPS}; NaN counts as 0. `onPart` gets the
 * sum in parts of at most 2^52 each, and must not call back into this module.
 */
export function integerGram(
  columns: readonly (Vector | ScaledColumn)[],
  rowFactors: Vector | undefined,
  precision: GramPrecision,
  onPart: (entry: number, integer: number) => void,
): void {
  const scaled = columns.map((values) => ("radius" in values ? values : { values, centre: 0, radius: 1, fill: 0 }));
  const length = scaled[0].values.length;
  withWorkspace(columns.length, ({ exports, address, size, block, factors, matrix }) => {
    factors.fill(1);
    for (let first = 0; first < length; first += BLOCK_ROWS) {
      const rows = Math.min(BLOCK_ROWS, length - first);
      if (rowFactors) copyRows(factors, 0, rowFactors, first, rows);
      scaled.forEach(({ values, centre, radius, fill }, axis) => {
        copyRows(block, axis * STRIDE, values, first, rows);
        const column = address.block + axis * STRIDE * 8;
        exports.quantize(column, address.factors, rows, GRAM_STEPS[precision], centre, 1 / radius, fill);
        if (precision === "coarse") exports.narrow(column, rows);
      });
      exports.addGram(address.block, address.matrix, size, rows, Number(precision === "coarse"));
      if ((first + rows) % EXACT_ROWS !== 0 && first + rows < length) continue;
      for (let row = 0, entry = 0; row < columns.length; row++) {
        for (let column = row; column < columns.length; column++) onPart(entry++, matrix[row * size + column]);
      }
      matrix.fill(0);
    }
  });
}
