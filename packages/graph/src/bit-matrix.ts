import { lowBits, type Vector } from "@hushstat/numeric";

/** Where a strip of 32 columns starts in a packed triangle. Strip s holds one word for each of the rows 0..32 s + 31. */
const stripStart = (strip: number): number => 16 * strip * (strip + 1);

/** The number of words in the packed upper triangle of a matrix with `size` rows. */
export function triangleWordCount(size: number): number {
  return stripStart(Math.ceil(size / 32));
}

/** The word of a packed upper triangle whose bit `column % 32` is the entry at `row` < `column`. */
export function triangleWordIndex(row: number, column: number): number {
  return stripStart(column >>> 5) + row;
}

/** Transposes 32 words of 32 bits in place, by swapping ever smaller off-diagonal blocks. */
function transposeTile(tile: Int32Array): void {
  for (let width = 16, mask = 0xffff; width > 0; width >>= 1, mask ^= mask << width) {
    for (let row = 0; row < 32; row = (row + width + 1) & ~width) {
      const swapped = ((tile[row] >>> width) ^ tile[row + width]) & mask;
      tile[row] ^= swapped << width;
      tile[row + width] ^= swapped;
    }
  }
}

/** Entry 256 b + v becomes the sum of the vector over the bits v of byte b in this strip. */
function fillSubsetSums(sums: Float64Array, vector: Vector, strip: number): void {
  const columns = Math.min(32, vector.length - 32 * strip);
  for (let bit = 0; bit < columns; bit++) {
    const [table, half, entry] = [256 * (bit >> 3), 1 << (bit & 7), vector[32 * strip + bit]];
    for (let subset = table; subset < table + half; subset++) sums[subset + half] = sums[subset] + entry;
  }
}

function addStrip(product: Float64Array, words: Int32Array, sums: Float64Array): void {
  for (let row = 0; row < product.length; row++) {
    const word = words[row];
    product[row] +=
      sums[word & 255] +
      sums[256 + ((word >>> 8) & 255)] +
      (sums[512 + ((word >>> 16) & 255)] + sums[768 + (word >>> 24)]);
  }
}

/** A symmetric matrix of zeros and ones with an empty diagonal, at one bit an entry. */
export class SymmetricBitMatrix {
  /** Strip after strip of 32 columns, with one word a row. */
  readonly #words: Int32Array;
  readonly #stride: number;
  readonly #sums = new Float64Array(1024);

  /** Mirrors a packed upper triangle. Its padding, on or below the diagonal or beyond `size`, is ignored. */
  constructor(
    readonly size: number,
    triangle: Uint32Array,
  ) {
    const strips = Math.ceil(size / 32);
    const stride = (this.#stride = 32 * strips);
    const words = (this.#words = new Int32Array(strips * stride));
    const tile = new Int32Array(32);
    for (let strip = 0; strip < strips; strip++) {
      const inside = lowBits(size - 32 * strip);
      for (let top = 0; top <= 32 * strip; top += 32) {
        for (let row = top; row < top + 32; row++) {
          const aboveDiagonal = ~lowBits(row + 1 - 32 * strip);
          words[strip * stride + row] = tile[row - top] = triangle[stripStart(strip) + row] & inside & aboveDiagonal;
        }
        transposeTile(tile);
        for (let row = 0; row < 32; row++) words[(top >> 5) * stride + 32 * strip + row] |= tile[row];
      }
    }
  }

  /** The columns beyond the diagonal at which a row is 1, ascending. */
  *columnsAfter(row: number): Generator<number> {
    for (let first = row & ~31; first < this.size; first += 32) {
      const word = this.#words[(first >> 5) * this.#stride + row] & ~lowBits(row + 1 - first);
      for (let rest = word; rest !== 0; rest &= rest - 1) yield first + 31 - Math.clz32(rest & -rest);
    }
  }

  /** The packed upper triangle, with its padding cleared. */
  triangle(): Uint32Array {
    const triangle = new Uint32Array(triangleWordCount(this.size));
    for (let strip = 0; 32 * strip < this.size; strip++) {
      for (let row = 0; row < 32 * strip + 32; row++) {
        triangle[stripStart(strip) + row] = this.#words[strip * this.#stride + row] & ~lowBits(row + 1 - 32 * strip);
      }
    }
    return triangle;
  }

  /** The product with a vector. It looks up eight entries at a time in tables of subset sums that stay in the cache. */
  multiply(vector: Vector): Float64Array {
    const product = new Float64Array(this.size);
    for (let strip = 0; 32 * strip < this.size; strip++) {
      fillSubsetSums(this.#sums, vector, strip);
      addStrip(product, this.#words.subarray(strip * this.#stride), this.#sums);
    }
    return product;
  }
}
