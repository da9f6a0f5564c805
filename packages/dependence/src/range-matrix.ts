import type { Interval } from "@hushstat/core";
import { binIndex } from "@hushstat/mechanisms";
import { bestInformation, entropyTable } from "./optimal-cuts.js";

/** A column of values within its range. */
export interface Axis {
  readonly values: Float64Array;
  readonly bounds: Interval;
}

/** Which grids MICr searches. */
export interface GridSettings {
  readonly maxCells: number;
  readonly clumpFactor: number;
  readonly full: boolean;
}

/** The best normalised information of a grid with `xParts` by `yParts` cells. */
export interface MatrixEntry {
  readonly xParts: number;
  readonly yParts: number;
  readonly score: number;
}

function tabulate(fixed: Axis, rows: number, free: Axis, bins: number): Int32Array {
  const counts = new Int32Array(rows * bins);
  for (let point = 0; point < fixed.values.length; point++) {
    counts[
      binIndex(free.values[point], free.bounds, bins) * rows + binIndex(fixed.values[point], fixed.bounds, rows)
    ]++;
  }
  return counts;
}

/** MICr's characteristic matrix. Every grid comes from the public ranges, so none depends on the data. */
export function rangeMatrix(x: Axis, y: Axis, { maxCells, clumpFactor, full }: GridSettings): MatrixEntry[] {
  const table = entropyTable(x.values.length);
  const entries: MatrixEntry[] = [];
  for (let rows = 2; rows <= maxCells / 2; rows++) {
    const mostRuns = Math.min(rows, Math.floor(maxCells / rows));
    const bins = clumpFactor * (full ? rows : mostRuns);
    const cuttingX = bestInformation(tabulate(y, rows, x, bins), rows, mostRuns, table);
    const cuttingY = bestInformation(tabulate(x, rows, y, bins), rows, mostRuns, table);
    for (let runs = 2; runs <= mostRuns; runs++) {
      const [xScore, yScore] = [cuttingX[runs] / Math.log2(runs), cuttingY[runs] / Math.log2(runs)];
      if (runs === rows) entries.push({ xParts: runs, yParts: rows, score: Math.max(xScore, yScore) });
      else entries.push({ xParts: runs, yParts: rows, score: xScore }, { xParts: rows, yParts: runs, score: yScore });
    }
  }
  return entries;
}
