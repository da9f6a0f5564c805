import type { Cells, ColumnSpec, Interval, Level } from "@hushstat/core";
import { clamp, levelIndexer } from "./cells.js";

/** A declared column: numeric with `bounds`, or categorical with `levels`. `missing` fills its blanks. */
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

/** Maps declared columns to coordinates in [-1, 1]. */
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
    const fill = bounds ? clamp(missing, bounds) : (missing ?? levels?.[0]);
    return name === undefined ? String(fill) : `${fill} in ${name}`;
  });
  return `blanks count as ${fills.join(", ")}`;
}

/**
 * Numbers are clamped and scaled to [-1, 1]; a blank is the middle of the bounds unless `missing` says otherwise.
 * A category becomes 0/1 indicators for all levels but the first, which also takes blanks and unknown values.
 */
export function createEncoder(columns: readonly ColumnOption[]): Encoder {
  const features = columns.flatMap(({ name, bounds, levels = [] }, index): Feature[] => {
    name ??= `x${index + 1}`;
    if (bounds) return [{ name, centre: bounds[0] / 2 + bounds[1] / 2, radius: (bounds[1] - bounds[0]) / 2 }];
    return levels.slice(1).map((level) => ({ name: `${name}=${level}`, centre: 0, radius: 1 }));
  });
  const encoders = columns.map(({ bounds, levels = [], missing }) => {
    const placeOf = levelIndexer(levels, levelIndexer(levels, 0)(missing));
    return (cells: Cells, start: number, length: number): Float64Array[] => {
      const encoded = Array.from({ length: bounds ? 1 : levels.length - 1 }, () => new Float64Array(length));
      if (bounds) {
        const [fill, width] = [clamp(missing, bounds), bounds[1] - bounds[0]];
        for (let row = 0; row < length; row++) {
          encoded[0][row] = (2 * (clamp(cells[start + row], bounds, fill) - bounds[0])) / width - 1;
        }
      } else {
        for (let row = 0; row < length; row++) {
          const place = placeOf(cells[start + row]);
          if (place > 0) encoded[place - 1][row] = 1;
        }
      }
      return encoded;
    };
  });
  return {
    features,
    mostNonZero: columns.length,
    encode: (cells, start = 0, end = cells[0].length) =>
      encoders.flatMap((encode, index) => encode(cells[index], start, end - start)),
  };
}
