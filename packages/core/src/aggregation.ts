// Sums described as data, so that one estimator runs on an array, a stream of chunks or a SQL engine.
import type { Context, Estimate, Interval, RunOptions } from "./estimator.js";
import type { RandomSource } from "./random.js";
import type { Filter, RowSet, RowVector, VectorSum } from "./rows.js";
import type { ColumnSpec, Level } from "./table.js";

/**
 * Maps one cell to an integer, or to nothing. The cell is first read as its `column` declares: what is not a number in a
 * numeric column, or not a level in a categorical one, is blank, and the column's `missing` takes a blank's place.
 */
export type Term = {
  readonly column: ColumnSpec;
  /** What a cell gives if it is still blank. By default it gives nothing. */
  readonly blank?: number;
} & (
  | {
      /** A number is clamped to `bounds`, and gives `trunc((value - origin) * scale + offset)` in doubles. */
      readonly type: "steps";
      readonly bounds: Interval;
      readonly origin: number;
      readonly scale: number;
      readonly offset: number;
    }
  | {
      /** A number's place is how many of the ascending `edges` are at or below it. */
      readonly type: "bins";
      readonly edges: readonly number[];
      /** What each place gives; by default the place itself. */
      readonly codes?: readonly number[];
    }
  | {
      /** The place of a category or a text is its index in `levels`, which are compared as text. */
      readonly type: "levels";
      readonly levels: readonly Level[];
      /** What each place gives; by default the place itself. */
      readonly codes?: readonly number[];
      /** What a cell gives that is neither blank nor listed. By default it gives nothing. */
      readonly other?: number;
    }
  | {
      /**
       * A cell of a sketch, `level * buckets + bucket`. The top bits of the cell's XXH64 choose the bucket, and its
       * trailing zeros, up to `precision - 1`, the level.
       */
      readonly type: "hash";
      readonly buckets: number;
      readonly precision: number;
    }
);

/** Groups rows by a category or a text as it is. A blank gives nothing. */
export interface TextKey {
  readonly type: "text";
  readonly column: ColumnSpec;
}

/** Limits one person's rows. Which are kept is random, and depends on nobody else's rows. */
export interface PersonCaps {
  /** Says whose each row is. A row with a blank id is left out. */
  readonly column: ColumnSpec;
  readonly maxRows: number;
  /**
   * First keeps only `most` of a person's groups, and `maxRows` of their rows in each. A group is a value of the first
   * `keys` keys.
   */
  readonly groups?: { readonly keys: number; readonly most: number; readonly maxRows?: number };
  /**
   * The source may keep all of a person's rows in the groups that it keeps, and weight them down to the caps on rows. Its
   * totals then say that they are `weighted`.
   */
  readonly mayWeigh?: boolean;
}

/**
 * Exact totals by group, as plain JSON. A row counts if it passes `where` and each of its keys and values gives
 * something. The caps then choose among the rows that count.
 */
export interface Aggregation {
  /** The rows, if they are not simply those that are stored. */
  readonly from?: RowSet;
  readonly where?: Filter;
  readonly unit?: PersonCaps;
  /** With no key, all rows are one group. */
  readonly keys?: readonly (Term | TextKey)[];
  readonly values?: readonly Term[];
  /** Each adds up one value, or the product of two, named by index. No row may add more than 2^52 in size. */
  readonly sums?: readonly (readonly [number] | readonly [number, number])[];
  /** Also counts the different cells of this column, blanks apart, in each group. */
  readonly distinct?: ColumnSpec;
  /** In place of keys, values and sums: sums of multiples of one vector. Their integers follow one another in `sums`. */
  readonly vectorSums?: { readonly vector: RowVector; readonly parts: readonly VectorSum[] };
}

/**
 * The answer to an {@link Aggregation}. It is exact, and so NOT PRIVATE. Each innermost list has one entry for each
 * group that has a row, in any one order.
 */
export interface Totals {
  /** One list for each key. */
  readonly keys: readonly ArrayLike<number | string>[];
  readonly rows: ArrayLike<number>;
  /** One list for each sum. */
  readonly sums: readonly (readonly bigint[])[];
  readonly distinct?: ArrayLike<number>;
  /** Each row has counted by its weight. `rows` may then be fractions, and `sums` are in units of 2^-40. */
  readonly weighted?: boolean;
}

/** What a caller tells a source besides the aggregations. */
export interface TotalsOptions extends RunOptions {
  /** Chooses which of a person's rows count, so that the auditor can replay that choice. */
  readonly random?: RandomSource;
  /** More rounds may follow, so the source may keep its work until the caller runs `free`. */
  onEnd?(free: () => void): void;
}

/** Data that answers aggregations: a table, a stream of chunks, a database. */
export interface TotalsSource {
  /** It understands an aggregation's `from`, its `vectorSums` and its cap on the rows in a group. */
  readonly answersRowSets?: boolean;
  /** Refuses an aggregation that it cannot answer. It reads no row. */
  check?(aggregation: Aggregation): void;
  /** Answers all of the aggregations, in order, or fails as a whole. No cell may make it fail. */
  totals(aggregations: readonly Aggregation[], options?: TotalsOptions): Promise<Totals[]>;
}

/** The public facts of the data that an estimator is to total. */
export interface TotalsInput {
  readonly x: readonly ColumnSpec[];
  readonly y: readonly ColumnSpec[];
  readonly group: readonly ColumnSpec[];
  /** Says whose each row is, for an estimator that caps people itself. */
  readonly person?: ColumnSpec;
  /** The caller adds a `where` of its own, so the number of rows that count is secret. */
  readonly filtered?: boolean;
  /** The number of rows, which is public. It is given only to a form that has `needsSize`. */
  readonly size?: number;
}

/** What an estimator asks of a source, and how it goes on from the answers. */
export interface TotalsQuery<Value> {
  readonly aggregations: readonly Aggregation[];
  estimate(totals: readonly Totals[], context: Context): Estimate<Value> | Promise<Estimate<Value>>;
}

/** One visit to the data. Unless it `isFree`, noise is drawn from its totals, so the charge comes before the answer. */
export interface Round {
  readonly aggregations: readonly Aggregation[];
  readonly isFree?: boolean;
  /** Whoever answers the round awaits this too. It is how a task waits for other sites. */
  wait?(): Promise<void>;
}

/** Work that asks for totals in rounds, each built from the answers before it. */
export type Rounds<Result> = Generator<Round, Result, readonly Totals[]>;

/** The public facts of the data that a task is to measure. The scan under `rows` names its owner. */
export interface TaskInput extends Pick<TotalsInput, "x" | "y" | "group"> {
  readonly rows: RowSet;
  readonly sites?: Sites;
}

/** One site's exact totals, and what the noise on their sum over all sites must hide. They are NOT PRIVATE. */
export interface SharedDraw {
  readonly values: Float64Array;
  /** In L2. */
  readonly sensitivity: number;
  readonly rho: number;
}

/** Sites that each hold some of the rows. Without `addUp` they are simulated, on all of their rows together. */
export interface Sites {
  readonly count: number;
  /** The least number of sites whose noise no adversary knows. */
  readonly hidden: number;
  /** A fresh run of the coins that every site has. They are public. */
  coins?(): RandomSource;
  /** Gives the noisy sum of each draw. */
  addUp?(draws: readonly SharedDraw[]): Promise<Float64Array[]>;
}

/** How a task runs on any set of rows. */
export interface TaskForm<Value> {
  /** The `query` that it stands for. A wrapper that replaces that query is no longer this task. */
  readonly query: unknown;
  /** It visits the data once. */
  readonly hasOneRound: boolean;
  /** Its first round reads no data and draws nothing, and refuses what cannot work. */
  start(input: TaskInput, context: Context): Rounds<Estimate<Value>>;
}

/** How an estimator runs on totals alone, at the same cost. */
export interface TotalsForm<Value> {
  /** The aggregations depend on the number of rows, so that is counted first. It needs replace-one. */
  readonly needsSize?: boolean;
  /** Rows give a better result, so this form serves only where they are out of reach. */
  readonly lastResort?: boolean;
  /** It reads no data, and refuses what cannot work. */
  query(input: TotalsInput): TotalsQuery<Value>;
  /** Present if the estimator only measures. */
  readonly task?: TaskForm<Value>;
}
