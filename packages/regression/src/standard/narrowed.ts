// For the methods that work within a box: narrower bounds, around where a survey found the rows.
import type { Level } from "@hushstat/core";
import { clamp, createEncoder, levelIndexer, type ColumnOption, type Points } from "@hushstat/mechanisms";
import type { Frame } from "@hushstat/mechanisms/internal";
import { featureCells, type RegressionColumns, type RegressionData } from "../model/columns.js";

/** How wide the new bounds are. */
export interface Narrowing {
  /** The spreads on each side of the mean. */
  readonly width: number;
  /** The mean stays in the middle, even if that takes the bounds beyond the declared ones. */
  readonly isCentred?: boolean;
}

function narrowed(column: ColumnOption, own: Frame["spreads"][number], { width, isCentred }: Narrowing): ColumnOption {
  const { bounds, missing } = column;
  if (!bounds || own.radius >= 1) return column;
  const [{ centre, radius }] = createEncoder([column]).features;
  const reach = Math.min(width * own.radius, 1 + Math.abs(own.centre));
  const [low, high] = [-reach, reach]
    .map((side) => centre + radius * (own.centre + side))
    .map((end) => (isCentred ? end : clamp(end, bounds)));
  // A blank keeps its declared fill, and is then clamped like any other value.
  return high - low > 1e-9 * (Math.abs(low) + radius)
    ? { ...column, bounds: [low, high], missing: clamp(clamp(missing, bounds), [low, high]) }
    : column;
}

/** The features with narrower bounds. */
export function narrowedFeatures({ features }: RegressionColumns, frame: Frame, narrowing: Narrowing): ColumnOption[] {
  let axis = 0;
  return features.map((column) => {
    const own = frame.spreads[axis];
    axis += column.levels ? column.levels.length - 1 : 1;
    return narrowed(column, own, narrowing);
  });
}

/** The response with narrower bounds. */
export function narrowedTarget({ target }: RegressionColumns, { spreads }: Frame, narrowing: Narrowing): ColumnOption {
  return narrowed(target, spreads[spreads.length - 1], narrowing);
}

/** Cells as the declared columns read them, clamped and filled, so that wider bounds cannot read them otherwise. */
export function declaredCells(features: readonly ColumnOption[], x: Points): Level[][] {
  return featureCells(x, features).map((cells, axis) => {
    const { bounds, levels = [], missing } = features[axis];
    if (bounds) return Array.from(cells, (cell) => clamp(cell, bounds, clamp(missing, bounds)));
    const placeOf = levelIndexer(levels, levelIndexer(levels, 0)(missing));
    return Array.from(cells, (cell) => levels[placeOf(cell)]);
  });
}

/** Each row's prediction by a model that is not linear. */
export function rowPredictions(
  columns: RegressionColumns,
  data: RegressionData,
  predict: (row: Level[]) => number,
): number[] {
  const cells = declaredCells(columns.features, data.x);
  return cells[0].map((_, row) => predict(cells.map((column) => column[row])));
}
