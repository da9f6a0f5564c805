import type { Cells, ColumnSpec, Interval, Level } from "@hushstat/core";
import { clamp, levelIndexer, toNumber } from "./cells.js";

/**
 * A declared column: numeric with `bounds`, or categorical with `levels`. `missing` fills its blanks. A column with
 * neither is numeric and unbounded, which only methods that bound each row's influence themselves accept.
 */
export interface ColumnOption {
  readonly name?: string;
  readonly bounds?: Interval;
  readonly levels?: readonly Level[];
  readonly missing?: Level;
}

/** One encoded coordinate. In the column's own units it is `centre + radius * encoded`. */
export interface Feature {
  /** `age`, or `smoker=yes` for an indicator. */
  readonly name: string;
  readonly centre: number;
  readonly radius: number;
}

/** Maps declared columns to coordinates, which lie in [-1, 1] unless the column is unbounded. */
export interface Encoder {
  readonly features: readonly Feature[];
  /** At most this many coordinates of a row are not zero: one for each column. */
  readonly mostNonZero: number;
  /** One list for each feature, over the rows from `start` up to `end`. */
  encode(columns: readonly Cells[], start?: number, end?: number): Float64Array[];
}

/** A plan's column as an option. A method that needs a public size fills blanks even where others skip them. */
export function columnOption(spec: ColumnSpec): ColumnOption {
  const missing = spec.missing === "skip" ? undefined : spec.missing;
  if (spec.type === "categorical") return { name: spec.name, levels: spec.levels, missing };
  return { name: spec.name, bounds: spec.type === "numeric" ? spec.bounds : undefined, missing };
}

/** Says how each column's blanks are filled, for the notes of a guarantee. */
export function fillNote(columns: readonly ColumnOption[]): string {
  const fills = columns.map(({ name, bounds, levels, missing }) => {
    const fill = bounds ? clamp(missing, bounds) : (missing ?? levels?.[0] ?? "no row");
    return name === undefined ? String(fill) : `${fill} in ${name}`;
  });
  return `blanks count as ${fills.join(", ")}`;
}

type ColumnEncoder = (cells: Cells, start: number, length: number) => Float64Array[];

function numberEncoder({ bounds, missing }: ColumnOption, { centre, radius }: Feature): ColumnEncoder {
  const [low, high] = bounds ?? [-Infinity, Infinity];
  const fill = bounds ? clamp(missing, bounds) : toNumber(missing);
  // Measuring from the lower end keeps the result within [-1, 1] despite rounding.
  const [origin, shift] = bounds && centre !== 0 ? [low, -1] : [0, 0];
  return (cells, start, length) => {
    const encoded = new Float64Array(length);
    for (let row = 0; row < length; row++) {
      const cell = cells[start + row];
      const number = typeof cell === "number" ? cell : toNumber(cell);
      const value = number < low ? low : number > high ? high : Number.isNaN(number) ? fill : number;
      encoded[row] = (value - origin) / radius + shift;
    }
    return [encoded];
  };
}

function levelEncoder(levels: readonly Level[], missing?: Level): ColumnEncoder {
  const placeOf = levelIndexer(levels, levelIndexer(levels, 0)(missing));
  return (cells, start, length) => {
    const encoded = Array.from({ length: levels.length - 1 }, () => new Float64Array(length));
    for (let row = 0; row < length; row++) {
      const place = placeOf(cells[start + row]);
      if (place > 0) encoded[place - 1][row] = 1;
    }
    return encoded;
  };
}

function featuresOf({ name, bounds, levels }: ColumnOption, index: number, centred: boolean): Feature[] {
  name ??= `x${index + 1}`;
  if (levels) return levels.slice(1).map((level) => ({ name: `${name}=${level}`, centre: 0, radius: 1 }));
  if (!bounds) return [{ name, centre: 0, radius: 1 }];
  if (!centred) return [{ name, centre: 0, radius: Math.max(-bounds[0], bounds[1]) }];
  return [{ name, centre: bounds[0] / 2 + bounds[1] / 2, radius: (bounds[1] - bounds[0]) / 2 }];
}

/**
 * Numbers are clamped and scaled to [-1, 1]; a blank is the middle of the bounds unless `missing` says otherwise.
 * A category becomes 0/1 indicators for all levels but the first, which also takes blanks and unknown values.
 * An unbounded column stays as it is, and its blanks are `missing` or NaN. With `centred: false`, for a model with no
 * intercept, numbers are scaled but not shifted.
 */
export function createEncoder(columns: readonly ColumnOption[], { centred = true } = {}): Encoder {
  const features = columns.map((column, index) => featuresOf(column, index, centred));
  const encoders = columns.map((column, index) =>
    column.levels ? levelEncoder(column.levels, column.missing) : numberEncoder(column, features[index][0]),
  );
  return {
    features: features.flat(),
    mostNonZero: columns.length,
    encode: (cells, start = 0, end = cells[0].length) =>
      encoders.flatMap((encode, index) => encode(cells[index], start, end - start)),
  };
}
