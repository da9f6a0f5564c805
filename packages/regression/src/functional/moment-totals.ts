// The cross-products of a regression as an aggregation, for rows that are in a stream or a database.
import type { ColumnSpec } from "@hushstat/core";
import { clamp, createEncoder, levelIndexer, type ColumnOption } from "@hushstat/mechanisms";
import type { Coordinate } from "@hushstat/mechanisms/internal";
import { GRAM_STEPS, unpackSymmetric, type Vector } from "@hushstat/numeric";
import type { RegressionColumns } from "../model/columns.js";

/** Encodes a column as `createEncoder` does. A row outside the level that an indicator marks gives `off`. */
function encodedColumn(column: ColumnSpec, declared: ColumnOption, centred: boolean, off = 0): Coordinate[] {
  const { levels = [], bounds, missing } = declared;
  if (bounds) {
    const [{ centre }] = createEncoder([declared], { centred }).features;
    // The farther bound gives a whole unit at most, however the centre was rounded.
    const scale = GRAM_STEPS.fine / Math.max(bounds[1] - centre, centre - bounds[0]);
    const blank = Math.trunc((clamp(missing, bounds) - centre) * scale) + 0;
    return [
      { term: { type: "steps", column, bounds, origin: centre, scale, offset: 0, blank }, unit: GRAM_STEPS.fine },
    ];
  }
  const fill = levelIndexer(levels, 0)(missing);
  return levels.slice(1).map((_, marked) => {
    const codes = levels.map((_, place) => (place === marked + 1 ? 1 : off));
    return { term: { type: "levels", column, levels, codes, blank: codes[fill], other: codes[fill] }, unit: 1 };
  });
}

/** The entries of a row z but its leading 1: the features, then the response. A logistic one runs from -1 to 1. */
export function coordinatesOf(
  columns: readonly ColumnSpec[],
  { features, target, intercept }: RegressionColumns & { readonly intercept: boolean },
  isLogistic: boolean,
): Coordinate[] {
  return [
    ...features.flatMap((feature, index) => encodedColumn(columns[index], feature, intercept)),
    ...encodedColumn(columns[features.length], target, intercept || isLogistic, isLogistic ? -1 : 0),
  ];
}

/** XᵀX and Xᵀt for `size` coefficients, from the upper triangle of the sum of z zᵀ without its last entry. */
export function unpackMoments(packed: Vector, size: number): { gram: number[][]; cross: number[] } {
  const rows = unpackSymmetric([...Array.from(packed), 0], size + 1).slice(0, size);
  return { gram: rows.map((row) => Array.from(row.subarray(0, size))), cross: rows.map((row) => row[size]) };
}
