// Noisy cross-products of rows in a box, which have a smaller sensitivity than those of the ball around it.
import type { Aggregation, Term, Totals } from "@hushstat/core";
import { READ_ROUNDING, termRange, termReader } from "@hushstat/data/internal";
import { frameOf, type RowsRequest } from "./frame.js";
import { lawOf, payForNoise, type NoiseLaw } from "./measure-polynomials.js";
import { ask, type Steps } from "./request.js";
import { sensitivityOf, type Norms, type RowBound } from "./sensitivity.js";

/** An entry of a row z, which is the term over `unit` and lies in [-1, 1]. */
export interface Coordinate {
  readonly term: Term;
  readonly unit: number;
}

/**
 * For rows z in [-1, 1]^m with d = m - 1, and the upper triangle of z zᵀ without its last entry. The difference
 * z zᵀ - z' z'ᵀ is the symmetric part of (z + z')(z - z')ᵀ, so its entries add up to at most m² in size, and its upper
 * triangle to (m² + d) / 2. Their squares add up to at most m² + d / 2. A row with at most L entries that are not zero
 * fills only L (L + 1) / 2 places.
 */
export function crossProductBound(length: number, nonZero: number): RowBound {
  const [d, filled] = [length - 1, (nonZero * (nonZero + 1)) / 2];
  const rounded = (l1: number, squares: number): Norms => ({
    l1: l1 * READ_ROUNDING,
    l2: Math.sqrt(squares) * READ_ROUNDING,
  });
  const places = Math.min(filled, (length * (length + 1)) / 2 - 1);
  const spread = rounded(Math.min((length ** 2 + d) / 2, 2 * filled), Math.min(length ** 2 + d / 2, 2 * filled));
  return { reach: rounded(places, places), spread, isAcute: false };
}

/** The sums for that triangle, row by row, and the way to read them. With `intercept`, z starts with a 1. */
export function crossProductSums(
  coordinates: readonly Coordinate[],
  intercept: boolean,
): Pick<Aggregation, "values" | "sums"> & { read(totals: Totals): Float64Array } {
  const places = [...coordinates.keys()];
  const sums = [
    ...(intercept ? places.map((place) => [place] as const) : []),
    ...places.slice(0, -1).flatMap((first) => places.slice(first).map((second) => [first, second] as const)),
  ];
  const units = sums.map((factors) => factors.reduce((product: number, place) => product * coordinates[place].unit, 1));
  return {
    values: coordinates.map(({ term }) => term),
    sums,
    read: (totals) =>
      Float64Array.from([
        ...(intercept ? [totals.rows[0] ?? 0] : []),
        ...totals.sums.map(([sum = 0n], entry) => Number(sum) / units[entry]),
      ]),
  };
}

/** The most terms that are not zero in one row. Of the indicators of one category, few are. */
function mostNonZero(terms: readonly Term[]): number {
  const indicators = terms
    .filter((term) => term.type === "levels")
    .filter(({ column }) => column.type === "categorical");
  const perColumn = [...new Set(indicators.map(({ column }) => column))].map((column) => {
    const readers = indicators.filter((term) => term.column === column).map(termReader);
    const cells = [null, ...(column.type === "categorical" ? column.levels : [])];
    return Math.max(...cells.map((cell) => readers.filter((read) => Math.abs(read(cell)) > 0).length));
  });
  return perColumn.reduce((sum, most) => sum + most, terms.length - indicators.length);
}

/** The noisy upper triangle of the sum of z zᵀ without its last entry, where z is a 1 and then the coordinates. */
export function measureCrossProducts(
  request: Pick<RowsRequest, "rows"> & { readonly coordinates: readonly Coordinate[]; readonly share: number },
): Steps<{ totals: Float64Array; noise: NoiseLaw }> {
  const { rows, coordinates, share } = request;
  return ask((run) => {
    if (!coordinates.every(({ term, unit }) => termRange(term).every((end) => Math.abs(end) <= unit))) {
      throw new RangeError("A coordinate must lie within its unit.");
    }
    const { read, values = [], sums } = crossProductSums(coordinates, true);
    const { aggregation, owner } = frameOf({ rows }, run, () => ({ values, sums }));
    const bound = crossProductBound(values.length + 1, mostNonZero(values) + 1);
    const noise = payForNoise(run, ["sums"], share, sensitivityOf(bound, owner));
    return {
      aggregations: [aggregation],
      answer: ([totals]) => ({ totals: run.context.release(noise, read(totals)), noise: lawOf(noise) }),
    };
  });
}
