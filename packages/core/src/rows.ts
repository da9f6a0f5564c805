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
  /** The month of a date, counted from January 1970. */
  | "month"
  /** The date on which such a month begins. */
  | "monthStart"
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
 * A text made from one row alone. Empty text is blank, and each step but `concat` and `choose` passes a blank on. Places
 * count code points from 1, and only the letters A to Z change their case, on which all engines agree. A `concat` of more
 * than 1,000 code points is blank, and no place or length may be above that.
 */
export type TextExpression =
  | string
  /** A text as it is, or a category's level. */
  | { readonly op: "cell"; readonly column: ColumnSpec }
  | { readonly op: "lower" | "upper" | "concat"; readonly texts: readonly TextExpression[] }
  | {
      readonly op: "substring";
      readonly texts: readonly [TextExpression];
      readonly start: number;
      readonly length?: number;
    }
  /** The piece at `place`, once the text is cut at each `separator`, which is one ASCII character. */
  | {
      readonly op: "piece";
      readonly texts: readonly [TextExpression];
      readonly separator: string;
      readonly place: number;
    }
  /** The first text if the condition is a number other than 0, and else the second. */
  | {
      readonly op: "choose";
      readonly condition: Expression;
      readonly texts: readonly [TextExpression, TextExpression];
    };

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
  /** Whether a text fits a pattern of SQL's LIKE. This and the next two are blank if a text is. */
  | { readonly op: "like"; readonly texts: readonly [TextExpression]; readonly pattern: string }
  | { readonly op: "length" | "spelledNumber"; readonly texts: readonly [TextExpression] }
  | { readonly op: "sameText"; readonly texts: readonly [TextExpression, TextExpression] }
  /** The whole expression of a derived column of text. As a number it is blank. */
  | { readonly op: "text"; readonly texts: readonly [TextExpression] }
  | { readonly op: "norm"; readonly vector: RowVector }
  | { readonly op: "dot"; readonly vector: RowVector; readonly weights: ArrayLike<number> };

/** A column that is computed. For a category, the expression gives the place of the level; for a text, it is a `text`. */
export interface DerivedColumn {
  readonly column: ColumnSpec;
  readonly expression: Expression;
}

/** A column that sums up an owner's rows. Blanks are left out, and a `sum` first clamps each value to its `bounds`. */
export type OwnerTotal = DerivedColumn &
  ({ readonly aggregate: "count" | "min" | "max" } | { readonly aggregate: "sum"; readonly bounds: Interval });

/** A row passes if, in one of these lists, every term gives 1. */
export type Filter = readonly (readonly Term[])[];

/**
 * Pairs each row of `from` with the rows of `other` that match it. Two private sides match only within an owner, and
 * `from` may be public only if `other` is. The result has the owner of `from`, and `columns` and `otherColumns` alone.
 */
export interface Join {
  readonly type: "join";
  /**
   * `left` also keeps a row that has no match, with blanks in `otherColumns`. `mark` keeps each row once, and has the
   * column `mark` in place of `otherColumns`.
   */
  readonly kind: "inner" | "left" | "mark";
  /** Holds 1 if the row has a match, and else 0. */
  readonly mark?: ColumnSpec;
  readonly from: RowSet;
  readonly other: RowSet;
  /** What each side brings, computed on its own rows. All these names differ, from each other and from the owner's. */
  readonly columns: readonly DerivedColumn[];
  readonly otherColumns: readonly DerivedColumn[];
  /**
   * Pairs of expressions, on `from` and on `other`, that must be equal and not blank: two numbers or two texts. Where a
   * private row owns itself, a key that several public rows share matches nothing in an inner or a left join.
   */
  readonly keys?: readonly (readonly [Expression, Expression])[];
  /** What a pair must also meet. It reads `columns` and `otherColumns`. */
  readonly condition?: Expression;
  /** Where both sides can have many rows of an owner, each first keeps at most this many. By default 1,000. */
  readonly sideRows?: number;
}

/** Rows that each have one owner, and depend on no other owner's data. */
export type RowSet =
  /**
   * The stored rows of a `table`, which only a source of several needs to be told. Without an `owner` column each row owns
   * itself, unless the table is public. With a `day`, the owner is the pair of the id and that column's whole day, and a
   * row with a blank day has none.
   */
  | {
      readonly type: "scan";
      readonly table?: string;
      readonly owner?: ColumnSpec;
      readonly day?: ColumnSpec;
      readonly isPublic?: boolean;
    }
  | Join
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
