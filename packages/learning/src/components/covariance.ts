// The covariance of some columns, with noise in proportion to their spreads and not to their bounds.
import { expr, measureVectors, type RowStep, type Steps } from "@hushstat/mechanisms";
import { productsDeviation } from "@hushstat/mechanisms/internal";
import { mapEigenvalues, total, unpackSymmetric } from "@hushstat/numeric";
import { bestLimit, clippedOff, measureSizes, seenLoss } from "../survey/clip-limit.js";
import { standardised, type BoundedColumn } from "../survey/columns.js";
import type { Purse } from "../survey/purse.js";
import type { Sketch } from "../survey/sketch.js";

/** A noisy covariance, of columns that are divided by their `units`. */
export interface Covariance {
  readonly matrix: readonly Float64Array[];
  /** In the columns' own units. */
  readonly means: readonly number[];
  /** The deviation of the noise on each entry of the matrix. */
  readonly deviation: number;
  /** About what part of the variance the clipping of far rows has cut off. */
  readonly lostShare: number;
}

const SIZES_SHARE = { least: 0.02, most: 0.12 };

/** Each row becomes a constant and its centred values, clipped to a ball. One sum of outer products has all the moments. */
export function* measureCovariance(
  columns: readonly BoundedColumn[],
  { sketches, units }: { sketches: readonly Sketch[]; units: readonly number[] },
  rows: readonly RowStep[],
  purse: Purse,
): Steps<Covariance> {
  const spread = Math.sqrt(total(sketches.map(({ sd }, axis) => (sd / units[axis]) ** 2)));
  const centred = { entries: columns.map((column, axis) => standardised(column, sketches[axis].mean, units[axis])) };
  const most = Math.hypot(...columns.map(({ bounds }, axis) => (bounds[1] - bounds[0]) / units[axis]));
  const sizesShare = purse.shareFor(purse.rows / 1000, SIZES_SHARE.least, SIZES_SHARE.most);
  const sizes = yield* measureSizes({ size: expr.norm(centred), guess: spread, most }, rows, purse, sizesShare);
  const unitDeviation = yield* productsDeviation(rows, columns.length + 1, purse.left);
  // Noise falls on every entry of the matrix, while what clipping cuts off is shared out among the directions.
  const limit = sizes.length > 1 ? bestLimit(sizes, 2 * columns.length * unitDeviation, 2) : 1.6 * spread;

  const constant = limit / 2;
  const [{ value, deviation }] = yield* measureVectors({
    rows,
    vector: { entries: [constant, ...centred.entries] },
    parts: [{ factor: 1, radius: Math.hypot(constant, limit), products: "fine", share: purse.take() }],
  });
  const [first, ...sums] = unpackSymmetric(value, columns.length + 1);
  const count = Math.max(1, first[0] / constant ** 2, (2 * deviation) / constant ** 2);
  const offsets = Array.from(first.subarray(1), (sum) => sum / constant / count);
  const raw = sums.map((row, one) => row.subarray(1).map((sum, other) => sum / count - offsets[one] * offsets[other]));
  return {
    matrix: mapEigenvalues(raw, (eigenvalue) => Math.max(0, eigenvalue)),
    means: offsets.map((offset, axis) => sketches[axis].mean + offset * units[axis]),
    deviation: deviation / count,
    // The tail that the noise hides is only guessed at, so it counts for half.
    lostShare: (seenLoss(sizes, limit) + clippedOff(sizes, limit, 2) / clippedOff(sizes, 0, 2)) / 2 || 0,
  };
}
