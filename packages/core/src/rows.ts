// Where an aggregation's rows come from, as plain JSON: expressions on one row, and a tree in which each row has one owner.
import type { Term } from "./aggregation.js";
import type { Interval } from "./estimator.js";
import type { ColumnSpec } from "./table.js";

/**
 * Each gives a blank if an argument is blank, but for two: `blank` gives 1 or 0, and `if` takes its last argument unless
 * its first is a number other than 0. Comparisons give 1 or 0.
 */
export type Operator =
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "floor"
  | "abs"
  | "sqrt"
  | "ln"
  | "exp"
  | "least"
  | "greatest"
  | "less"
  | "atMost"
  | "equal"
  | "blank"
  | "if";

/** A list of numbers for each row. With a blank entry it is all zeros. Each of the `maps` then multiplies it in turn. */
export interface RowVector {
  readonly entries: readonly Expression[];
  /** Lower triangular matrices, row by row. */
  readonly maps?: readonly (readonly ArrayLike<number>[])[];
}

/**
 * A number or a blank (`null`), made from one row alone. It cannot fail: what has no value, such as a division by zero,
 * is blank. So is a cell, a product, a quotient or a power above 1e100 in size, and one below 1e-100 is 0. An object that
 * stands in several places is computed once.
 */
export type Expression =
  | number
  | null
  | { readonly op: Operator; readonly of: readonly Expression[] }
  | { readonly op: "column"; readonly column: ColumnSpec }
  /** A number, clamped to the bounds and mapped from them onto [-1, 1]. */
  | { readonly op: "scaled"; readonly column: ColumnSpec; readonly bounds: Interval }
  | { readonly op: "term"; readonly term: Term }
  /** The entry of a public list, counting from 0. */
  | { readonly op: "lookup"; readonly index: Expression; readonly table: readonly number[] }
  | { readonly op: "norm"; readonly vector: RowVector }
  | { readonly op: "dot"; readonly vector: RowVector; readonly weights: ArrayLike<number> };

/** A column that is computed. For a category, the expression gives the place of the level. */
export interface DerivedColumn {
  readonly column: ColumnSpec;
  readonly expression: Expression;
}

/** A column that sums up an owner's rows. Blanks are left out, and a `sum` first clamps each value to its `bounds`. */
export type OwnerTotal = DerivedColumn &
  ({ readonly aggregate: "count" | "min" | "max" } | { readonly aggregate: "sum"; readonly bounds: Interval });

/** A row passes if, in one of these lists, every term gives 1. */
export type Filter = readonly (readonly Term[])[];

/** Rows that each have one owner, and depend on no other owner's data. */
export type RowSet =
  /** The stored rows. Without an `owner` column, each row owns itself. */
  | { readonly type: "scan"; readonly owner?: ColumnSpec }
  | { readonly type: "filter"; readonly from: RowSet; readonly where: Filter }
  | { readonly type: "derive"; readonly from: RowSet; readonly columns: readonly DerivedColumn[] }
  /** One row for each owner and each combination of the keys. It has the owner, the keys and the totals alone. */
  | {
      readonly type: "group-by-owner";
      readonly from: RowSet;
      readonly keys: readonly DerivedColumn[];
      readonly totals: readonly OwnerTotal[];
    }
  /** One row of each owner, chosen by `seed` and their own rows. It has the owner and these columns alone. */
  | { readonly type: "one-row"; readonly from: RowSet; readonly columns: readonly ColumnSpec[]; readonly seed: number };

/**
 * The sum of `factor * vector / radius`, with each row's term clipped to the unit ball and cut to multiples of 2^-40.
 * With `products`, the upper triangle of the sum of those terms' outer products, each term cut to that precision.
 */
export interface VectorSum {
  readonly factor: Expression;
  readonly radius: number;
  readonly products?: "coarse" | "fine";
}
