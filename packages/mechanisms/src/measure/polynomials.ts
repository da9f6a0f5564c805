// What one row can add to totals that are polynomials in its values, each of which is scaled to [0, 1].
//
// A polynomial is a weighted mean of its Bernstein coefficients, with weights that are the same for all polynomials in
// the same values. So a row's whole vector lies in the convex hull of a few control points, and the largest norm and the
// largest distance in that hull are found among those points.
import { norm, subtract, total } from "@hushstat/numeric";
import type { Norms, RowBound } from "./sensitivity.js";

/** A sum of terms. Each is a coefficient, then the places of the none, one or two values that it multiplies. */
export type Polynomial = readonly (readonly [coefficient: number, first?: number, second?: number])[];

/** A value that is squared is cut into this many pieces, which brings the hull within 1% of the curve. */
const PIECES = 16;

/** The places of the values in a polynomial, ascending. */
export const valuesIn = (polynomial: Polynomial): number[] =>
  [...new Set(polynomial.flatMap(([, ...places]) => places as number[]))].sort((one, other) => one - other);

/** Control points of (t, t²) on [0, 1]: the ends of each piece, and where their tangents meet. */
function controlsOf(isSquared: boolean): number[][] {
  if (!isSquared)
    return [
      [0, 0],
      [1, 1],
    ];
  return Array.from({ length: 2 * PIECES + 1 }, (_, half) => [
    half / (2 * PIECES),
    (Math.floor(half / 2) * Math.ceil(half / 2)) / PIECES ** 2,
  ]);
}

function hullBound(polynomials: readonly Polynomial[]): RowBound {
  const [firsts, seconds] = [0, 1].map((place) =>
    controlsOf(polynomials.flat().some(([, one, other]) => one === place && other === place)),
  );
  const points = firsts.flatMap((first) =>
    seconds.map((second) => {
      const at = [first, second];
      const product = (one?: number, other?: number): number =>
        one === undefined
          ? 1
          : other === undefined
            ? at[one][0]
            : one === other
              ? at[one][1]
              : at[one][0] * at[other][0];
      return polynomials.map((terms) =>
        total(terms.map(([coefficient, one, other]) => coefficient * product(one, other))),
      );
    }),
  );
  const largest = (vectors: readonly ArrayLike<number>[], least: Norms = { l1: 0, l2: 0 }): Norms =>
    vectors.reduce(
      ({ l1, l2 }, vector) => ({ l1: Math.max(l1, norm(vector, 1)), l2: Math.max(l2, norm(vector, 2)) }),
      least,
    );
  const spread = points.reduce(
    (most, one, at) =>
      largest(
        points.slice(at).map((other) => subtract(one, other)),
        most,
      ),
    largest([]),
  );
  return { reach: largest(points), spread, isAcute: points.flat().every((entry) => entry >= 0) };
}

const MOST_KNOWN = 200;
const knownBounds = new Map<string, RowBound>();

/** The bound for polynomials in at most two values. */
function blockBound(polynomials: readonly Polynomial[]): RowBound {
  const places = valuesIn(polynomials.flat());
  if (places.length > 2) throw new RangeError("A total may depend on at most two values.");
  const renamed = polynomials.map((terms) =>
    terms.map(
      ([coefficient, ...own]) => [coefficient, ...own.map((place) => places.indexOf(place as number))] as const,
    ),
  );
  const key = JSON.stringify(renamed);
  if (knownBounds.size > MOST_KNOWN) knownBounds.clear();
  const bound = knownBounds.get(key) ?? hullBound(renamed as unknown as Polynomial[]);
  knownBounds.set(key, bound);
  return bound;
}

/** Polynomials in the same values are bounded together. With `isJoint`, all of them are. */
export function polynomialBound(polynomials: readonly Polynomial[], isJoint: boolean): RowBound {
  const blocks = new Map<string, Polynomial[]>();
  for (const polynomial of polynomials) {
    const key = isJoint ? "" : valuesIn(polynomial).join();
    blocks.set(key, [...(blocks.get(key) ?? []), polynomial]);
  }
  const bounds = [...blocks.values()].map(blockBound);
  // A block whose row is blank adds zero while the others count.
  const spreads = bounds.map(({ reach, spread }) =>
    isJoint ? spread : { l1: Math.max(reach.l1, spread.l1), l2: Math.max(reach.l2, spread.l2) },
  );
  const joined = (sizes: readonly Norms[]): Norms => ({
    l1: total(sizes.map(({ l1 }) => l1)),
    l2: norm(
      sizes.map(({ l2 }) => l2),
      2,
    ),
  });
  return {
    reach: joined(bounds.map(({ reach }) => reach)),
    spread: joined(spreads),
    isAcute: bounds.every(({ isAcute }) => isAcute),
  };
}

/**
 * How far rounding can move two neighbours' totals apart, in either norm. Each term of a total rounds at most eight times,
 * each time by 2^-53 of a size that is at most its coefficient times the 2^33 rows. Adding the terms rounds once for each.
 */
export function roundingOf(polynomials: readonly Polynomial[]): number {
  return (
    2 ** -19 *
    total(polynomials.map((terms) => (terms.length + 8) * total(terms.map(([coefficient]) => Math.abs(coefficient)))))
  );
}
