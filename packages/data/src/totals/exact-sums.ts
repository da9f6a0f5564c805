const CARRY = 2 ** 40;

/**
 * A total is rounded once, when it is read. Up to 2^33 rows, that moves the totals of two neighbours apart by less
 * than this factor on the bound of one row.
 */
export const READ_ROUNDING = 1 + 2 ** -18;

/** Totals of integers, exact whatever their order. */
export class ExactSums {
  readonly #low: Float64Array;
  readonly #high: Float64Array;

  constructor(length: number) {
    this.#low = new Float64Array(length);
    this.#high = new Float64Array(length);
  }

  /** Adds an integer of size at most 2^52 to one total. */
  add(index: number, integer: number): void {
    const sum = this.#low[index] + integer;
    if (Math.abs(sum) <= 2 ** 52) {
      this.#low[index] = sum;
    } else {
      const carried = Math.trunc(sum / CARRY);
      this.#high[index] += carried;
      this.#low[index] = sum - carried * CARRY;
    }
  }

  /** The totals in units of `step`, a power of two. */
  read(step = 1): Float64Array {
    return this.#low.map((low, index) => (this.#high[index] * CARRY + low) * step);
  }
}
