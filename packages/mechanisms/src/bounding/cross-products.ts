import { ExactSums } from "@hushstat/data/internal";
import { GRAM_STEPS, integerGram, type GramPrecision, type ScaledColumn, type Vector } from "@hushstat/numeric";

/**
 * The exact sum of z zᵀ over rows z in [-1, 1]^size, fed in chunks of columns. Entries are cut towards zero to
 * multiples of 2^-20 (2^-11 if coarse) before they are multiplied, so every bound on a row still holds.
 */
export class CrossProducts {
  readonly #sums: ExactSums;

  constructor(
    readonly size: number,
    readonly precision: GramPrecision = "fine",
  ) {
    this.#sums = new ExactSums((size * (size + 1)) / 2);
  }

  /** Adds rows given as `size` columns of equal length, each row times its factor if those are given. */
  add(columns: readonly (Vector | ScaledColumn)[], rowFactors?: Vector): void {
    integerGram(columns, rowFactors, this.precision, (entry, integer) => this.#sums.add(entry, integer));
  }

  /** The upper triangle, row by row. */
  read(): Float64Array {
    return this.#sums.read(GRAM_STEPS[this.precision] ** -2);
  }
}
