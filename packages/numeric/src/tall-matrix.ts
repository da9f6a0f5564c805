// A tall matrix that stays in WebAssembly memory, in blocks of rows, so that many passes over it copy nothing.
import { copyRows, GRAM_STEPS, type GramPrecision, type ScaledColumn } from "./column-products.js";
import type { Rows } from "./matrix.js";
import type { Vector } from "./vector.js";
import { instantiate, type Instance } from "./wasm/instantiate.js";
import { plainColumnPasses } from "./wasm/plain-columns.js";
import { binary } from "./wasm/tall-matrix.generated.js";

const BLOCK_ROWS = 512;
const STRIDE = BLOCK_ROWS + 8;
/** This many blocks of integers of at most 2^40 add up exactly in a double. */
const EXACT_BLOCKS = 8;
/** One kernel addresses less than 2^31 bytes, so a larger matrix is spread over several. */
const SEGMENT_ENTRIES = 2 ** 26;
/** Wider matrices have no room for products of pairs of columns. */
const MOST_PAIRED_COLUMNS = 1026;
const LEAST_ENTRIES = 2 ** 14;

type Exports = Record<
  "scaleColumn" | "measure" | "predict" | "addSums" | "copyCut" | "addGram" | "applyLower",
  (...args: number[]) => void
>;

interface Kernel extends Instance<Exports, "heap"> {
  readonly heap: Float64Array;
}

/** Starting a kernel and touching fresh memory cost more than a pass, so the last two wait here, wiped. */
let spare: WeakRef<Kernel>[] = [];

function borrowKernel(entries: number): Kernel {
  for (const [place, reference] of spare.entries()) {
    const kernel = reference.deref();
    if (kernel && kernel.heap.length >= entries) return (spare.splice(place, 1), kernel);
  }
  entries = Math.max(entries, LEAST_ENTRIES);
  const instance = instantiate<Exports, "heap">(binary, { heap: entries * 8 }, plainColumnPasses);
  return { ...instance, heap: new Float64Array(instance.buffer, instance.address.heap, entries) };
}

/** Some whole blocks, and a kernel's working space. Places count doubles from the start of its heap. */
class Segment {
  readonly #kernel: Kernel;
  readonly exports: Exports;
  readonly heap: Float64Array;
  /** One number a row of a block. */
  readonly perRow = 0;
  /** One number a column, or a pair of columns. */
  readonly matrix = STRIDE;
  readonly copy: number;
  readonly #firstBlock: number;
  readonly #end: number;

  constructor(
    readonly size: number,
    readonly start: number,
    readonly rows: number,
  ) {
    const isPaired = size <= MOST_PAIRED_COLUMNS;
    this.copy = this.matrix + 8 * Math.ceil(((isPaired ? size * size : size) + 1) / 8);
    this.#firstBlock = this.copy + (isPaired ? (size + 1) * STRIDE : 0);
    this.#end = this.#firstBlock + Math.ceil(rows / BLOCK_ROWS) * size * STRIDE;
    this.#kernel = borrowKernel(this.#end);
    ({ exports: this.exports, heap: this.heap } = this.#kernel);
  }

  address(place: number): number {
    return this.#kernel.address.heap + 8 * place;
  }

  *blocks(): Generator<Block> {
    for (let index = 0; index * BLOCK_ROWS < this.rows; index++) {
      const rows = Math.min(BLOCK_ROWS, this.rows - index * BLOCK_ROWS);
      const place = this.#firstBlock + index * this.size * STRIDE;
      const endsRun = (index + 1) % EXACT_BLOCKS === 0 || (index + 1) * BLOCK_ROWS >= this.rows;
      const start = this.start + index * BLOCK_ROWS;
      yield { segment: this, place, start, rows, endsRun, shape: [this.address(place), this.size, (rows + 7) & ~7] };
    }
  }

  free(): void {
    this.heap.fill(0, 0, this.#end);
    spare = [new WeakRef(this.#kernel), ...spare.slice(0, 1)];
  }
}

interface Block {
  readonly segment: Segment;
  readonly place: number;
  /** Its first row in the matrix. */
  readonly start: number;
  readonly rows: number;
  /** Whether running totals must be read after it, to stay exact. */
  readonly endsRun: boolean;
  /** The first arguments of a pass: its address, and its padded numbers of columns and rows. */
  readonly shape: readonly [number, number, number];
}

/** Takes a sum in integer parts of at most 2^52 each. */
export type PartSink = (entry: number, integer: number) => void;

/** A matrix of many rows, for repeated passes. A row whose sum of squares is not finite becomes zero. */
export class TallMatrix {
  readonly width: number;
  /** Each row's sum of squares. */
  readonly squares: Float64Array;
  readonly #segments: Segment[] = [];
  readonly #blocks: Block[];

  /** Copies the columns. A scaled column is also clamped to [-1, 1]. */
  constructor(columns: readonly (Vector | ScaledColumn)[], segmentEntries = SEGMENT_ENTRIES) {
    const cells = columns.map((column) => ("radius" in column ? column.values : column));
    const [{ length }, size] = [cells[0], Math.ceil(columns.length / 3) * 3];
    const segmentRows = BLOCK_ROWS * Math.ceil(segmentEntries / (size * STRIDE));
    for (let start = 0; start < length; start += segmentRows) {
      this.#segments.push(new Segment(size, start, Math.min(segmentRows, length - start)));
    }
    this.width = columns.length;
    this.squares = new Float64Array(length);
    this.#blocks = this.#segments.flatMap((segment) => [...segment.blocks()]);
    for (const block of this.#blocks) {
      const { segment, start, rows } = block;
      columns.forEach((column, axis) => {
        const place = block.place + axis * STRIDE;
        copyRows(segment.heap, place, cells[axis], start, rows);
        if (!("radius" in column)) return;
        segment.exports.scaleColumn(segment.address(place), rows, column.centre, column.radius, column.fill);
      });
      this.#measure(block);
    }
  }

  #measure({ segment, shape, start, rows }: Block): void {
    segment.exports.measure(...shape, segment.address(segment.perRow));
    copyRows(this.squares, start, segment.heap, segment.perRow, rows);
  }

  /** Wipes the memory, so that one data set stays out of the next one's run. The matrix is then empty. */
  free(): void {
    for (const segment of this.#segments.splice(0)) segment.free();
    this.#blocks.length = 0;
  }

  /** A copy of one column. */
  column(axis: number): Float64Array {
    const column = new Float64Array(this.squares.length);
    for (const { segment, place, start, rows } of this.#blocks) {
      copyRows(column, start, segment.heap, place + axis * STRIDE, rows);
    }
    return column;
  }

  /** Gives each kernel these rows in its matrix, and zeros elsewhere. */
  #load(rows: Rows, isSquare: boolean): void {
    if (isSquare && this.width > MOST_PAIRED_COLUMNS) throw new RangeError("The matrix has too many columns.");
    for (const { heap, matrix, copy, size } of this.#segments) {
      heap.fill(0, matrix, copy);
      rows.forEach((row, index) => copyRows(heap, matrix + index * size, row, 0, this.width));
    }
  }

  /** Replaces each row x with `lower` x, for a lower triangular matrix. */
  transform(lower: Rows): void {
    this.#load(lower, true);
    for (const block of this.#blocks) {
      const { segment } = block;
      segment.exports.applyLower(...block.shape, segment.address(segment.matrix));
      this.#measure(block);
    }
  }

  /** Each row's inner product with the first entries of `weights`. */
  multiply(weights: Vector): Float64Array {
    const products = new Float64Array(this.squares.length);
    this.#load([weights], false);
    for (const { segment, shape, start, rows } of this.#blocks) {
      segment.exports.predict(...shape, segment.address(segment.matrix), segment.address(segment.perRow));
      copyRows(products, start, segment.heap, segment.perRow, rows);
    }
    return products;
  }

  /** Each column's sum of entry times the row's factor, cut towards zero. No product may exceed 2^40 in size. */
  integerSums(factors: Float64Array, onPart: PartSink): void {
    this.#load([], false);
    for (const block of this.#blocks) {
      const { exports, heap, matrix } = block.segment;
      exports.addSums(...block.shape, loadFactors(block, factors), block.segment.address(matrix));
      if (!block.endsRun) continue;
      for (let axis = 0; axis < this.width; axis++) onPart(axis, heap[matrix + axis]);
      heap.fill(0, matrix, matrix + this.width);
    }
  }

  /**
   * The upper triangle of the sum of z zᵀ, row by row, where z is a row times its factor, cut towards zero. No entry of
   * z may exceed the {@link GRAM_STEPS} of the precision in size.
   */
  integerGram(factors: Float64Array, precision: GramPrecision, onPart: PartSink): void {
    const isNarrow = Number(GRAM_STEPS[precision] < 2 ** 12);
    this.#load([], true);
    for (const block of this.#blocks) {
      const { segment, shape } = block;
      const { exports, heap, matrix, copy, size } = segment;
      exports.copyCut(...shape, loadFactors(block, factors), segment.address(copy), isNarrow);
      exports.addGram(segment.address(copy), segment.address(matrix), size, shape[2], isNarrow);
      if (!block.endsRun) continue;
      for (let row = 0, entry = 0; row < this.width; row++) {
        for (let column = row; column < this.width; column++) onPart(entry++, heap[matrix + row * size + column]);
      }
      heap.fill(0, matrix, copy);
    }
  }
}

/** Puts a block's factors in its kernel's memory, and gives their address. */
function loadFactors({ segment, start, rows, shape }: Block, factors: Float64Array): number {
  copyRows(segment.heap, segment.perRow, factors, start, rows);
  segment.heap.fill(0, segment.perRow + rows, segment.perRow + shape[2]);
  return segment.address(segment.perRow);
}
