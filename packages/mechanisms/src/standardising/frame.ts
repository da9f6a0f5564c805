// What a survey has learnt, and the ways to and from the standardised scale. All of it follows from noisy releases.
import { addScaled, identity, multiply, transpose, type Rows } from "@hushstat/numeric";
import type { EncodedTable, Window } from "./survey-sums.js";

/** Where a table's rows lie, on the encoded scale. */
export interface Frame {
  /** The mean and about the standard deviation of each column, the response last. One that was not surveyed has 0 and 1. */
  readonly spreads: readonly Window[];
  /** Takes a 1 and the scaled features to coordinates whose second moments are about the identity, or less. */
  readonly whitening?: Rows;
  /** About the root mean square of the standardised rows' norms. */
  readonly typicalNorm: number;
  /** About the least variance of the whitened rows in any direction. */
  readonly flattest: number;
  /** A low estimate of the response's spread, and the variance of the noise in its mean. */
  readonly leastSpread: number;
  readonly meanDoubt: number;
  /** The noisy number of rows. */
  readonly rows: number;
}

/** The lower triangular map from a 1 and the encoded features to the standardised row, whose first entry is still 1. */
export function rowMap({ spreads, whitening }: Frame): Float64Array[] {
  const scaling = identity(spreads.length);
  spreads.slice(0, -1).forEach(({ centre, radius }, axis) => {
    scaling[axis + 1][0] = -centre / radius;
    scaling[axis + 1][axis + 1] = 1 / radius;
  });
  return whitening ? multiply(whitening, scaling) : scaling;
}

/** The columns of the standardised rows, times `factor`. Each row depends on that row of the table alone. */
export function standardRows(
  { spreads, whitening }: Frame,
  { columns, counted }: EncodedTable,
  factor = 1,
): Float64Array[] {
  const scaled = columns.slice(0, -1).map((column, axis) => {
    const { centre, radius } = spreads[axis];
    return column.map((entry) => (entry - centre) / radius);
  });
  const rows = [counted.map(() => 1), ...scaled];
  const map = whitening ?? identity(rows.length);
  // The map is lower triangular, so working from the last column leaves the earlier ones to be read.
  for (let axis = rows.length - 1; axis >= 0; axis--) {
    const [column, own] = [rows[axis], factor * map[axis][axis]];
    for (let row = 0; row < column.length; row++) column[row] *= own;
    for (let from = 0; whitening && from < axis; from++) addScaled(column, factor * map[axis][from], rows[from]);
  }
  return rows;
}

/** The matrix that takes weights on the standardised rows to weights on a 1 and the encoded features. */
export const weightMap = (frame: Frame): Float64Array[] => transpose(rowMap(frame));

/**
 * How many times its typical size a row's term may reach before it is clipped. Clipping biases a fit, and a wide bound
 * adds noise, so the bound widens as the noise falls and the fit tends to the ordinary one. `noise` is the deviation of
 * the noise on a sum whose terms have a norm of at most 1.
 */
export function clipWidth({ rows, typicalNorm }: Frame, noise: number): number {
  return Math.max(1, Math.min(1000, 0.25 * Math.sqrt(rows / (noise * typicalNorm ** 2))));
}
