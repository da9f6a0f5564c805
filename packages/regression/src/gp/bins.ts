import { InputError, type Interval } from "@hushstat/core";
import { binIndex, clamp, option, type ColumnOption, type Points } from "@hushstat/mechanisms";
import { normalCdf } from "@hushstat/numeric";
import * as z from "zod";
import { featureCells } from "../model/columns.js";

/** A numeric column, which bins need. */
export const binnedColumns = z
  .array(option.column.refine(({ bounds }) => bounds, "must be numeric, with bounds, to be cut into bins."))
  .min(1)
  .readonly();

/** Equal bins over the features' bounds. The last feature's bin changes fastest. */
export interface Grid {
  /** The number of bins along each feature. */
  readonly sides: number[];
  readonly size: number;
  /** The bin of each row. */
  locate(rows: Points): Int32Array;
  /** A bin's place along each feature. */
  placesOf(bin: number): number[];
}

/** Builds a grid of at most `limit` bins. By default it has 10 a side, or fewer where that would exceed 1,000. */
export function gridOf(
  columns: readonly ColumnOption[],
  bins: number | readonly number[] | undefined,
  limit: number,
): Grid {
  bins ??= Math.min(10, Math.floor(1000 ** (1 / columns.length) + 1e-9));
  const sides = typeof bins === "number" ? columns.map(() => bins) : [...bins];
  if (sides.length !== columns.length) {
    throw new InputError("bins", `has ${sides.length} entries. Give one, or ${columns.length}: one a feature.`);
  }
  const size = sides.reduce((all, side) => all * side);
  if (size > limit) throw new InputError("bins", `makes ${size} bins, and the limit here is ${limit}. Use fewer.`);
  return {
    sides,
    size,
    locate(rows) {
      const cells = featureCells(rows, columns);
      const located = new Int32Array(cells[0].length);
      columns.forEach((column, axis) => {
        const bounds = column.bounds as Interval;
        const fill = clamp(column.missing, bounds);
        for (let row = 0; row < located.length; row++) {
          located[row] =
            located[row] * sides[axis] + binIndex(clamp(cells[axis][row], bounds, fill), bounds, sides[axis]);
        }
      });
      return located;
    },
    placesOf(bin) {
      const places = sides.map(() => 0);
      for (let axis = sides.length - 1; axis >= 0; axis--) {
        places[axis] = bin % sides[axis];
        bin = Math.floor(bin / sides[axis]);
      }
      return places;
    },
  };
}

// Below, lengths are in bandwidths. A bin narrower than this counts as its middle, since the differences would cancel.
const NARROW = 2 ** -9;
const eq = (t: number): number => Math.exp((-t * t) / 2);
const integral = (t: number): number => Math.sqrt(2 * Math.PI) * (normalCdf(t) - 0.5);
const doubleIntegral = (t: number): number => t * integral(t) + Math.expm1((-t * t) / 2);

/** The EQ kernel of bandwidth 1 between a point and the mean over a bin. */
export function binWithPoint([low, high]: Interval, point: number): number {
  if (high - low < NARROW) return eq(low / 2 + high / 2 - point);
  return (integral(high - point) - integral(low - point)) / (high - low);
}

/** The EQ kernel of bandwidth 1 between the means over two bins. */
export function binWithBin([a, b]: Interval, [c, e]: Interval): number {
  if (e - c < NARROW) return binWithPoint([a, b], c / 2 + e / 2);
  const mixed = doubleIntegral(b - c) + doubleIntegral(a - e) - doubleIntegral(a - c) - doubleIntegral(b - e);
  return mixed / (b - a) / (e - c);
}
