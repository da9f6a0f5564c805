// Noisy sums of vectors, and of their outer products. Each row's term is clipped to a ball, as a gradient is.
import type { RowVector } from "@hushstat/core";
import type { VectorSum } from "@hushstat/core/internal";
import { integersPerUnit, READ_ROUNDING, toExpression, type Operand } from "@hushstat/data/internal";
import { total } from "@hushstat/numeric";
import { frameOf, type RowsRequest } from "./frame.js";
import { payForNoise } from "./measure-polynomials.js";
import { ask, frozen, type Steps } from "./request.js";
import { sensitivityOf, type Norms, type OwnerBound } from "./sensitivity.js";

/** One sum of multiples of a vector. */
export interface VectorPart extends Omit<VectorSum, "factor"> {
  /** What each row's vector is multiplied by before it is clipped to the radius. A blank counts as 0. */
  readonly factor: Operand;
  readonly share: number;
}

/** What to add up. */
export interface VectorRequest extends Pick<RowsRequest, "rows"> {
  readonly vector: RowVector;
  readonly parts: readonly VectorPart[];
}

/** A noisy sum: a vector, or the upper triangle of a matrix, row by row. */
export interface MeasuredVector {
  readonly value: Float64Array;
  /** The standard deviation of the noise on an entry. On a matrix's diagonal it is √2 times this. */
  readonly deviation: number;
}

/**
 * A term u lies in the unit ball, so two differ by at most 2. Entries of uuᵀ off the diagonal are taken times √2, so that
 * the triangle's norm is the matrix's, and |uuᵀ - vvᵀ|² = |u|⁴ + |v|⁴ - 2(u·v)² is at most 2. The L1 norm is at most the
 * root of the number of entries times the L2 norm. A total rounds when it is read, and when it is stretched.
 */
function ballSensitivity(size: number, isMatrix: boolean, owner: OwnerBound): Norms {
  const root = Math.sqrt(isMatrix ? (size * (size + 1)) / 2 : size);
  const norms = (l2: number): Norms => ({ l1: root * l2 * READ_ROUNDING ** 3, l2: l2 * READ_ROUNDING ** 3 });
  return sensitivityOf(
    { reach: norms(1), spread: norms(isMatrix ? Math.SQRT2 : 2), isAcute: isMatrix },
    { ...owner, keepsEveryRow: false },
  );
}

function stretchOf(size: number, isMatrix: boolean): Float64Array {
  if (!isMatrix) return new Float64Array(size).fill(1);
  const stretch = new Float64Array((size * (size + 1)) / 2).fill(Math.SQRT2);
  for (let row = 0, entry = 0; row < size; entry += size - row++) stretch[entry] = 1;
  return stretch;
}

/** Noisy sums of one vector under several factors, from one scan. */
export function measureVectors({ rows, vector, parts }: VectorRequest): Steps<MeasuredVector[]> {
  const size = frozen(vector).entries.length;
  return ask((run) => {
    if (!parts.every(({ radius }) => radius > 0 && radius < Infinity))
      throw new RangeError("A radius must be a positive number.");
    const sums = parts.map(({ factor, radius, products }) => ({
      factor: frozen(toExpression(factor)),
      radius,
      products,
    }));
    const { aggregation, owner } = frameOf({ rows }, run, () => ({ vectorSums: { vector, parts: sums } }));
    const noises = parts.map(({ share, products }) =>
      payForNoise(run, ["sums"], share, ballSensitivity(size, Boolean(products), owner)),
    );
    return {
      aggregations: [aggregation],
      answer([totals]) {
        const expected = total(sums.map(({ products }) => (products ? (size * (size + 1)) / 2 : size)));
        if (totals.rows.length > 0 && totals.sums.length !== expected)
          throw new RangeError("A source has given the wrong number of sums.");
        let taken = 0;
        return sums.map((part, at) => {
          const [stretch, unit] = [stretchOf(size, Boolean(part.products)), part.radius ** (part.products ? 2 : 1)];
          const exact = stretch.map(
            (factor) => (Number(totals.sums[taken++]?.[0] ?? 0) / integersPerUnit(part)) * factor,
          );
          const value = run.context.release(noises[at], exact).map((sum, entry) => (sum / stretch[entry]) * unit);
          return { value, deviation: (Math.sqrt(noises[at].variance) / (part.products ? Math.SQRT2 : 1)) * unit };
        });
      },
    };
  });
}

/** The deviation that a sum of outer products would have, at a radius of 1. It spends nothing and reads no data. */
export function productsDeviation(rows: RowsRequest["rows"], size: number, share: number): Steps<number> {
  return ask((run) => {
    const { owner } = frameOf({ rows }, run, () => ({}));
    const { variance } = run.strength.noise("sums", share, ballSensitivity(size, true, owner));
    return { aggregations: [], answer: () => Math.sqrt(variance / 2) };
  });
}
