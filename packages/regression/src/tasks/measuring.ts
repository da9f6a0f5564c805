// What a fit measures, in the forms that its steps use.
import type { ColumnSpec, Expression, RowVector } from "@hushstat/core";
import { measurePolynomials, measureVectors, type RowStep, type Steps } from "@hushstat/mechanisms";
import { productsDeviation } from "@hushstat/mechanisms/internal";
import { unpackSymmetric, type GramPrecision } from "@hushstat/numeric";

/** A noisy value with the standard deviation of its noise on one entry. */
export interface Noisy<Value> {
  readonly value: Value;
  readonly deviation: number;
}

/** About the spectral norm of a symmetric noise matrix: smaller eigenvalues carry no signal. */
export function noiseEdge({ value, deviation }: Noisy<readonly unknown[]>): number {
  return 2 * Math.sqrt(value.length) * deviation;
}

/** A sum of factor times the row, with each term clipped to the radius. */
export interface Part {
  readonly share: number;
  readonly factor: Expression;
  readonly radius: number;
}

/** The same for the outer products of those terms. */
export interface OuterPart extends Part {
  readonly products: GramPrecision;
}

/** Measures the rows of one fit. The shares that it is given are of what counting the rows has left. */
export class Measurer {
  constructor(
    private readonly rows: readonly RowStep[],
    /** The number of rows, with noise unless it is public. It is at least 1. */
    readonly count: number,
    private readonly left: number,
  ) {}

  /** How many rows have a value below the first edge, between each two, and beyond the last. */
  *histogram(share: number, of: Expression, edges: readonly number[]): Steps<Noisy<Float64Array>> {
    const column: ColumnSpec = { name: "\u0001size", type: "numeric" };
    const cells = [{ term: { type: "bins", column, edges, blank: 0 }, size: edges.length + 1 }] as const;
    const { totals, noise } = yield* measurePolynomials({
      rows: [...this.rows, { derive: column, as: of }],
      share: share * this.left,
      cells,
    });
    return { value: totals, deviation: Math.sqrt(noise.variance) };
  }

  /** Sums and sums of outer products, from one scan. */
  *sums(
    vector: RowVector,
    sums: readonly Part[],
    outers: readonly OuterPart[],
  ): Steps<{ sums: Noisy<Float64Array>[]; outers: Noisy<Float64Array[]>[] }> {
    const parts = [...sums, ...outers].map((part) => ({ ...part, share: part.share * this.left }));
    const measured = yield* measureVectors({ rows: this.rows, vector, parts });
    const unpacked = measured
      .slice(sums.length)
      .map(({ value, deviation }) => ({ value: unpackSymmetric(value, vector.entries.length), deviation }));
    return { sums: measured.slice(0, sums.length), outers: unpacked };
  }

  /** The deviation that a sum of outer products would have, at a radius of 1. */
  outerDeviation(share: number, size: number): Steps<number> {
    return productsDeviation(this.rows, size, share * this.left);
  }
}

/** The number of rows only sets the schedule, so a rough one serves. Gaussian shares are of mu², and go further. */
const COUNT_SHARE = { pure: 0.02, gaussian: 0.004 };

/** Counts the rows, which is free where their number is public. */
export function* measurerOf(
  rows: readonly RowStep[],
  hasPublicSize: boolean,
  isPure: boolean,
): Steps<{ measurer: Measurer; left: number }> {
  const share = hasPublicSize ? 0 : COUNT_SHARE[isPure ? "pure" : "gaussian"];
  const { totals, sizes } = yield* measurePolynomials({ rows, share, totals: hasPublicSize ? [] : undefined });
  return { measurer: new Measurer(rows, Math.max(1, sizes?.[0] ?? totals[0]), 1 - share), left: 1 - share };
}
