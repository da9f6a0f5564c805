import type { Cells } from "@hushstat/core";
import { createEncoder, productSum, type ColumnOption, type Encoder } from "@hushstat/mechanisms";
import { addScaled, type Vector } from "@hushstat/numeric";

/** Encodes one column. Its indicators are 0 or `indicator`, so that they can vary as little as the numbers do. */
export function columnEncoder(column: ColumnOption, centred: boolean, indicator = 1): Encoder {
  const encoder = createEncoder([column], { centred });
  if (!column.levels || indicator >= 1) return encoder;
  const encode: Encoder["encode"] = (...cells) =>
    encoder.encode(...cells).map((own) => own.map((is) => is * indicator));
  const features = encoder.features.map((feature) => ({ ...feature, radius: 1 / indicator }));
  return { ...encoder, features, encode, encodeForProducts: encode };
}

/** The features of a very wide data set. Columns are encoded one at a time, so the data is never copied. */
export class SparseRows {
  readonly rows: number;
  readonly #ones: Float64Array;
  readonly #owners: { column: number; part: number }[];

  /** Takes one encoder and one list of cells for each declared column. */
  constructor(
    private readonly encoders: readonly Encoder[],
    private readonly cells: readonly Cells[],
  ) {
    this.rows = cells[0].length;
    this.#ones = new Float64Array(this.rows).fill(1);
    this.#owners = encoders.flatMap((encoder, column) => encoder.features.map((_, part) => ({ column, part })));
  }

  /** Each row's `constant` plus its listed coordinates times their weights. */
  combine(constant: number, indices: readonly number[], weights: Vector): Float64Array {
    const combined = new Float64Array(this.rows).fill(constant);
    indices.forEach((index, at) => {
      const { column, part } = this.#owners[index];
      addScaled(combined, weights[at], this.encoders[column].encode([this.cells[column]])[part]);
    });
    return combined;
  }

  /** The exact sum of one term a row, each clamped to [-1, 1]. */
  sum(terms: Float64Array): number {
    return productSum(this.#ones, terms);
  }

  /** That sum of each coordinate times the rows' factors. */
  sums(factors: Float64Array): number[] {
    return this.encoders.flatMap((encoder, column) =>
      encoder.encodeForProducts([this.cells[column]], 0, this.rows).map((encoded) => productSum(encoded, factors)),
    );
  }
}
