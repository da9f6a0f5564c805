// What the compiler needs from an engine. Every expression is total: no cell can make it raise an error.
import type { ColumnSpec, Level, Term } from "@hushstat/core";
import type { FileSummary } from "@hushstat/io";

/** A piece of SQL. Names and values enter it only through a dialect's quoting. */
export type Sql = string;

/** How a column is stored. A `label` is a value whose text needs no tidying, such as a boolean or a UUID. */
export type Storage = "integer" | "decimal" | "float" | "time" | "label" | "text";

/** What an owner's id is in a query. Under a `collated` one, which spelling stands for a person depends on the table. */
export interface IdForm {
  readonly kind: "integer" | "double" | "text" | "collated";
  readonly integerType?: string;
}

/** How to read a column. Its declared type decides that, and no cell has a say. */
export interface StoredColumn {
  readonly storage: Storage;
  /** The cell, in a form that is equal only where the readings below are, whatever the column's collation. */
  readonly cell: Sql;
  /** The cell as a double, which is NULL or NaN if it is blank. */
  number(cell: Sql): Sql;
  /** The cell as text, which is empty if it is blank. Engines write floats and times differently, so those have none. */
  text?(cell: Sql): Sql;
  /**
   * The id of a row, given its tidied text, where that text alone would split one person or merge two. It
   * may look at that person's other rows, and at nobody else's. `carry` brings a stored cell to where the id is made.
   */
  id?(tidied: Sql, carry: (cell: Sql) => Sql): Sql;
  /** The cell is already an owner's id of this form, as an earlier step made it. */
  readonly ownerForm?: IdForm;
  /** Integers with the same name here can be compared as they are, exactly and without an error. */
  readonly integerType?: string;
  /** The cell is a double that holds a place among these. */
  readonly levels?: readonly Level[];
  /** The type has lost digits on its way in, so different ids may have become equal. */
  readonly isRounded?: boolean;
}

/** An exact total, as aggregates that can themselves be added up. */
export interface ExactSum {
  readonly parts: readonly Sql[];
  total(parts: readonly bigint[]): bigint;
}

/** The rows among which each person's are chosen. */
export interface CapRequest {
  /** What follows FROM, up to GROUP BY. */
  readonly from: Sql;
  /** Rows are capped together where all of these are equal. */
  readonly person: readonly Sql[];
  /** What each row carries, in the order by which a person's rows are sorted. No cell is NULL. */
  readonly columns: readonly Sql[];
  readonly maxRows: number;
  /** The places in `columns` of a group's keys, and how many groups to keep. */
  readonly groups?: { readonly places: readonly number[]; readonly most: number };
  /** Whole numbers below 2^32, for the choice of groups and of rows. */
  readonly seeds: readonly [number, number];
  /** Makes a name that no column has. */
  alias(): Sql;
}

/** Rows with the counts that their weights follow from. */
export interface CountedParts {
  readonly from: Sql;
  readonly columns: readonly Sql[];
  /** The person's rows in this row's group, if those are capped. */
  readonly inGroup?: Sql;
  /** The person's rows in all of the groups that are kept, with at most `maxRowsPerGroup` from each. */
  readonly inAll: Sql;
}

export interface Dialect {
  /** The engine's name, for messages. */
  readonly name: string;
  /** A subquery would move rows between servers, so expressions are repeated and not named. */
  readonly isFlat?: boolean;
  /** A choice computes both of its branches. */
  readonly isEager?: boolean;
  /** Ends a subquery whose expressions the planner would otherwise compute anew at each use. */
  readonly fence?: Sql;
  readonly mostOutputs?: number;
  /** The double that stands for a blank in an expression. Arithmetic passes it on, and no comparison with it holds. */
  readonly blank: Sql;
  /** The name of the natural logarithm, if that is not `ln`. */
  readonly naturalLog?: string;
  text(value: string): Sql;
  /** Exactly this double. */
  double(value: number): Sql;
  choose(condition: Sql, then: Sql, otherwise: Sql): Sql;
  isBlank(number: Sql): Sql;
  /** A double times a positive constant. A product that is next to 0 may become 0. */
  multiply(number: Sql, factor: number): Sql;
  /** A finite double, cut towards zero to a 64-bit integer. */
  truncate(number: Sql): Sql;
  /** The double at an index, which counts from 0 and is in range. */
  pick(index: Sql, values: readonly number[]): Sql;
  /** The double that a text stands for, compared byte for byte. There is at least one entry. */
  lookup(text: Sql, entries: ReadonlyMap<string, number>, otherwise: Sql): Sql;
  /** Text without its padding, and in Unicode's composed form if the engine has that. */
  tidy(text: Sql): Sql;
  /** Lowers the letters A to Z alone, on which all engines and locales agree. */
  lower(text: Sql): Sql;
  upper(text: Sql): Sql;
  /** The code points of a text, as a double. */
  length(text: Sql): Sql;
  /** Code points from the place `start`, which counts from 1. Neither number is above 1,000. */
  substring(text: Sql, start: number, length?: number): Sql;
  /** The piece at a place, counting from 1, of a text that is cut at an ASCII character. It is empty if there is none. */
  piece(text: Sql, separator: string, place: number): Sql;
  /** Whether a text fits a pattern, as `patternParts` gives it. No text may take exponential time. */
  like(text: Sql, pattern: readonly (string | number)[]): Sql;
  /** Decimal text as a double, which is blank if the text is none. */
  fromText(text: Sql): Sql;
  integerText(integer: Sql): Sql;
  /** A table of these rows, of which there is at least one. It can follow FROM. */
  literalRows(names: readonly Sql[], rows: readonly (readonly Sql[])[]): Sql;
  /** Gives each row of a subquery a number of its own. */
  readonly rowNumber: Sql;
  /** What stands before JOIN, so that a row gets all of its matches. */
  readonly allMatches?: Sql;
  /** Text as valid Unicode, so that keys which differ in the engine still differ here. */
  wellFormed?(text: Sql): Sql;
  /** The total of an integer of at most `size` in magnitude. */
  sum(integer: Sql, size: number): ExactSum;
  countDistinct(cell: Sql, condition: Sql): Sql;
  /** A value in a form that the driver returns exactly. */
  output?(value: Sql): Sql;
  /** Keeps each person's chosen rows. Returns the new FROM, and the names of the columns there. */
  cap(request: CapRequest): { from: Sql; columns: Sql[] };
  /** Keeps each person's chosen groups, and counts their rows. It reads `from` once, so the counts are those of these very rows. */
  countRows(request: CapRequest, maxRowsPerGroup?: number): CountedParts;
  /** A sketch's cell for a text or a double, as a double. Absent where the engine lacks XXH64. */
  sketchCell?(item: Sql, isNumber: boolean, layout: Extract<Term, { type: "hash" }>): Sql;
}

/** A table, as the compiler sees it. */
export interface Relation {
  readonly dialect: Dialect;
  readonly from: Sql;
  readonly names: readonly string[];
  /** A column, or the name of its type if that cannot be read, or nothing if there is none of that name. */
  column(name: string, declared: ColumnSpec): StoredColumn | string | undefined;
  /** Present if Hushstat's own reader reads its files. It reads these columns, and tells what it found. */
  summary?(columns: readonly ColumnSpec[], signal?: AbortSignal): Promise<FileSummary>;
}

/** A query's answer, row by row. */
export type Rows = readonly (readonly unknown[])[];

/** Open tables of one database. Its errors are InputErrors that hold none of the engine's own text. */
export interface Engine {
  /** In the order in which they were asked for. */
  readonly relations: readonly Relation[];
  /** Answers all of the queries, from one snapshot where the engine has those. */
  run(queries: readonly Sql[], signal?: AbortSignal): Promise<Rows[]>;
  close(): Promise<void>;
}
