import type { Cells, ColumnSpec, Interval, Level } from "@hushstat/core";
import { clamp, levelIndexer, toNumber } from "@hushstat/data/internal";
import type { ScaledColumn } from "@hushstat/numeric";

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
  /** The same for `CrossProducts` and `productSum`, which scale columns of floats themselves and so save a pass over them. */
  encodeForProducts(columns: readonly Cells[], start: number, end: number): (Float64Array | ScaledColumn)[];
}

/** A plan's column as an option. A method that needs a public size fills blanks even where others skip them. */
export function columnOption(spec: ColumnSpec): ColumnOption {
  const missing = spec.missing === "skip" ? undefined : spec.missing;
  if (spec.type === "categorical") return { name: spec.name, levels: spec.levels, missing };
  return { name: spec.name, bounds: spec.type === "numeric" ? spec.bounds : undefined, missing };
}

const LISTED_FILLS = 100;

/** Says how each column's blanks are filled, for the notes of a guarantee. */
export function fillNote(columns: readonly ColumnOption[]): string {
  if (columns.length > LISTED_FILLS) return "blanks count as `missing`, else as the middle or the first level";
  const fills = columns.map(({ name, bounds, levels, missing }) => {
    const fill = bounds ? clamp(missing, bounds) : (missing ?? levels?.[0] ?? "no row");
    return name === undefined ? String(fill) : `${fill} in ${name}`;
  });
  return `blanks count as ${fills.join(", ")}`;
}

type ColumnEncoder = (cells: Cells, start: number, length: number) => Float64Array[];

/** The cells as numbers. They may be a view of the caller's own. */
function readNumbers(cells: Cells, start: number, length: number): Float64Array {
  if (cells instanceof Float64Array) return cells.subarray(start, start + length);
  const numbers = new Float64Array(length);
  for (let row = 0; row < length; row++) numbers[row] = toNumber(cells[start + row]);
  return numbers;
}

/** Clamping comes last, so that rounding cannot leave the range. */
function rescale(
  values: Float64Array,
  { centre, radius }: Feature,
  low: number,
  high: number,
  fill: number,
): Float64Array {
  const encoded = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const scaled = (values[row] - centre) / radius;
    encoded[row] = scaled >= low ? (scaled <= high ? scaled : high) : scaled < low ? low : fill;
  }
  return encoded;
}

function numberEncoder({ bounds, missing }: ColumnOption, feature: Feature): ColumnEncoder {
  const { centre, radius } = feature;
  const place = (value: number): number => (bounds ? clamp((value - centre) / radius, [-1, 1]) : value);
  const [low, high] = (bounds ?? [-Infinity, Infinity]).map(place);
  const fill = place(bounds ? clamp(missing, bounds) : toNumber(missing));
  return (cells, start, length) => [rescale(readNumbers(cells, start, length), feature, low, high, fill)];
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
    encodeForProducts: (cells, start, end) =>
      encoders.flatMap((encode, index): (Float64Array | ScaledColumn)[] => {
        const [column, { bounds, missing }] = [cells[index], columns[index]];
        const isFloats = column instanceof Float64Array || column instanceof Float32Array;
        // Without centring, uneven bounds are narrower than [-1, 1].
        const spansRange = bounds && (centred || bounds[0] === -bounds[1]);
        if (!isFloats || !spansRange) return encode(column, start, end - start);
        const { centre, radius } = features[index][0];
        const fill = (clamp(missing, bounds) - centre) / radius;
        return [{ values: column.subarray(start, end), centre, radius, fill }];
      }),
  };
}
