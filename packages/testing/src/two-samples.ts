import { InputError, type AnalysisData, type AnalysisSpec, type Cells } from "@hushstat/core";
import { levelIndexer, type Points } from "@hushstat/mechanisms";

/** Two groups of records. Their sizes, and who is in which, are public. */
export interface TwoSamples {
  readonly x: Points;
  readonly y: Points;
}

/** What a test releases. A p-value is there only where the guarantee covers it. */
export interface TestResult {
  readonly reject: boolean;
  readonly pValue?: number;
}

export function twoLevels({ group: [column] }: AnalysisSpec): readonly (string | number | boolean)[] {
  if (column.type === "categorical" && column.levels.length === 2) return column.levels;
  throw new InputError("group", `"${column.name}" must have exactly two levels. Declare the two to compare.`);
}

/** Splits a plan's rows by its public group column. A row in neither group is left out. */
export function splitByGroup(cells: AnalysisData, analysis: AnalysisSpec): TwoSamples {
  const places = Array.from(cells.group[0], levelIndexer(twoLevels(analysis)));
  const [x, y] = [0, 1].map((place) => ({
    columns: cells.x.map((column): Cells => Array.from(column).filter((_, row) => places[row] === place)),
  }));
  return { x, y };
}
