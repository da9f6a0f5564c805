import { dot, type Vector } from "@hushstat/numeric";
import { ExactSums } from "./exact-sums.js";

const STEPS = 2 ** 20;
/** This many products of at most 2^40 add up exactly in a double. */
const BLOCK_ROWS = 2048;

/**
 * The exact sum of z zᵀ over rows z in [-1, 1]^size, fed in chunks of columns. Entries are cut towards zero to
 * multiples of 2^-20 before they are multiplied, so every bound on a row still holds.
 */
export class CrossProducts {
  readonly #sums: ExactSums;

  constructor(readonly size: number) {
    this.#sums = new ExactSums((size * (size + 1)) / 2);
  }

  /** Adds rows given as `size` columns of equal length. */
  add(columns: readonly Vector[]): void {
    for (let start = 0; start < columns[0].length; start += BLOCK_ROWS) {
      const block = columns.map((column) => {
        const integers = new Float64Array(Math.min(BLOCK_ROWS, column.length - start));
        for (let row = 0; row < integers.length; row++) {
          integers[row] = Math.trunc(Math.max(-1, Math.min(1, column[start + row])) * STEPS) || 0;
        }
        return integers;
      });
      for (let first = 0, entry = 0; first < this.size; first++) {
        for (let second = first; second < this.size; second++)
          this.#sums.add(entry++, dot(block[first], block[second]));
      }
    }
  }

  /** The upper triangle, row by row. */
  read(): Float64Array {
    return this.#sums.read(STEPS ** -2);
  }
}
