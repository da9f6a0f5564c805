// The cross-products of a regression as an aggregation, for rows that are in a stream or a database.
import {
  InputError,
  type Aggregation,
  type ColumnSpec,
  type Term,
  type Totals,
  type TotalsInput,
} from "@hushstat/core";
import { clamp, createEncoder, levelIndexer, type ColumnOption } from "@hushstat/mechanisms";
import { GRAM_STEPS } from "@hushstat/numeric";
import type { RegressionColumns } from "../model/columns.js";

/** An entry of z, which is the term over `unit` and lies in [-1, 1]. */
interface Coordinate {
  readonly term: Term;
  readonly unit: number;
}

/** Encodes a column as `createEncoder` does. A row outside the level that an indicator marks gives `off`. */
function coordinatesOf(column: ColumnSpec, declared: ColumnOption, centred: boolean, off = 0): Coordinate[] {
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

/** What `sumMoments` gives, from totals. A logistic response runs from -1 to 1. */
export function momentTotals(
  { x, y }: TotalsInput,
  { features, target, intercept }: RegressionColumns & { readonly intercept: boolean },
  isLogistic: boolean,
): { aggregation: Aggregation; read(totals: Totals): Float64Array } {
  if (x.length !== features.length || y.length !== 1) {
    throw new InputError("x", `must name one column for each of the ${features.length} features, and y one.`);
  }
  const coordinates = [
    ...features.flatMap((feature, index) => coordinatesOf(x[index], feature, intercept)),
    ...coordinatesOf(y[0], target, intercept || isLogistic, isLogistic ? -1 : 0),
  ];
  const indexes = [...coordinates.keys()];
  const sums = [
    ...(intercept ? indexes.map((index) => [index] as const) : []),
    ...indexes.slice(0, -1).flatMap((first) => indexes.slice(first).map((second) => [first, second] as const)),
  ];
  const units = sums.map((factors) => factors.reduce((product: number, index) => product * coordinates[index].unit, 1));
  return {
    aggregation: { values: coordinates.map(({ term }) => term), sums },
    read: (totals) =>
      Float64Array.from([
        ...(intercept ? [totals.rows[0] ?? 0] : []),
        ...totals.sums.map(([sum = 0n], entry) => Number(sum) / units[entry]),
      ]),
  };
}
