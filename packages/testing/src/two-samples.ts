import { InputError, type AnalysisData, type AnalysisSpec, type Cells, type Level, type Role } from "@hushstat/core";
import { countPoints, levelIndexer, widthOfPoints, type Points } from "@hushstat/mechanisms";
import { requireWidth, type Columns } from "./columns.js";

/** Two groups of records. Their sizes, and who is in which, are public. */
export interface TwoSamples {
  readonly x: Points;
  readonly y: Points;
}

/** Records in two parts: row i of `x` and row i of `y` belong to one person. */
export type Pairs = TwoSamples;

/** What a test releases. A p-value is there only where the guarantee covers it. */
export interface TestResult {
  readonly reject: boolean;
  readonly pValue?: number;
}

/** What a two-sample test leaves unprotected. */
export const PUBLIC_GROUPS: readonly string[] = ["group membership"];

/** A plan's role for any number of numeric or categorical columns. */
export const ANY_COLUMNS: Role = { types: ["numeric", "categorical"], many: true, unbounded: true };

/** A plan's role for the column that says who is in which sample. */
export const GROUP_ROLE: Role = { types: ["categorical"], public: true };

/** The two levels of a plan's group column. */
export function twoLevels({ group: [column] }: AnalysisSpec): readonly Level[] {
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

/** A plan's x and y columns as pairs. */
export function pairUp({ x, y }: AnalysisData): Pairs {
  return { x: { columns: x }, y: { columns: y } };
}

/** The sizes of the two samples. Refuses a group with fewer than `least` rows. */
export function requireGroups(data: TwoSamples, least = 1): [number, number] {
  const sizes: [number, number] = [countPoints(data?.x, "x"), countPoints(data.y, "y")];
  const smaller = Math.min(...sizes);
  if (smaller >= least) return sizes;
  const fix = smaller === 0 ? "Check its levels." : `This test needs at least ${least} in each.`;
  throw new InputError("group", `one of the two groups has ${smaller || "no"} rows. ${fix}`);
}

/** Refuses samples whose coordinates do not match each other or the declared columns. */
export function requireSameShape({ x, y }: TwoSamples, columns: Columns | undefined): void {
  requireWidth(x, columns, "x");
  requireWidth(y, columns, "y");
  if (!columns && widthOfPoints(x) !== widthOfPoints(y)) {
    throw new InputError("y", "has points of another length than x. Give both the same coordinates.");
  }
}

/** The samples with the smaller one first, its size, and the size of both. */
export function smallerFirst({ x, y }: TwoSamples): { groups: Points[]; members: number; size: number } {
  const [first, second] = [countPoints(x), countPoints(y)];
  return { groups: first <= second ? [x, y] : [y, x], members: Math.min(first, second), size: first + second };
}
