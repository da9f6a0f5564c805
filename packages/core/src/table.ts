import type { Interval } from "./estimator.js";

/** One value of a category. */
export type Level = string | number | boolean;

/**
 * What a column may hold. It is declared in advance, never read from the data. `missing` takes the place of a blank;
 * `"skip"` leaves it blank in any type of column, so a level of that name cannot be the fill.
 */
export type Domain = {
  /** The column is the same in neighbouring data sets, and so unprotected. */
  readonly public?: boolean;
} & (
  | {
      readonly type: "numeric";
      readonly bounds?: Interval;
      readonly missing?: number | "skip";
      /** Its numbers are days since 1970, and are shown as dates. */
      readonly date?: true;
    }
  | { readonly type: "categorical"; readonly levels: readonly Level[]; readonly missing?: Level }
  | { readonly type: "text"; readonly missing?: string }
);

/** A column's name and domain: all that is known of it before data is read. */
export type ColumnSpec = Domain & { readonly name: string };

/** A column's cells. They may hold anything; each method maps them into the domain. */
export type Cells = ArrayLike<unknown>;

/** Columns of equal length. A missing cell is `NaN` in a numeric column and `null` in any other. */
export interface Table {
  readonly rowCount: number;
  readonly columns: ReadonlyMap<string, { readonly domain: Domain; readonly cells: Cells }>;
}

/** One row of a coefficient table, in the columns' own units. */
export interface Coefficient {
  readonly name: string;
  readonly estimate: number;
  readonly standardError?: number;
  readonly interval?: Interval;
  /** Of the two-sided test that the coefficient is 0. */
  readonly pValue?: number;
  /** The odds, rate or hazard ratio, which is e to the power of the estimate. */
  readonly ratio?: number;
  readonly ratioInterval?: Interval;
}

/** A fitted model. It holds no training row. */
export interface FittedModel<Row, Prediction> {
  predict(row: Row): Prediction;
  /** The stored form. */
  toJSON(): { readonly format: string; readonly version: number };
}
