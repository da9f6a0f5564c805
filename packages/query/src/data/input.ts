// What a plan or a data set can be given as its data.
import type { Cells, ColumnSpec, Table, TotalsSource } from "@hushstat/core";
import type { FileSummary, FileTable, ReadOptions } from "@hushstat/io";

/** A table in a database. Relative paths of DuckDB start from `directory`, or else from the working one. */
export interface DatabaseAddress {
  readonly url: string;
  readonly table?: string;
  readonly directory?: string;
}

/** A table behind a `pg.Pool`. With `rowSecurity`, the rows that its user sees are the data set. */
export interface PooledTable {
  readonly pool: { connect(): Promise<{ release(): void }> };
  readonly table: string;
  readonly rowSecurity?: boolean;
}

/**
 * An array of objects; an object of columns; an Arrow table; a file's bytes; a source of totals; or, in Node, a file's
 * path, a database's URL or a table behind a pool.
 */
export type Data =
  | readonly object[]
  | Readonly<Record<string, Cells>>
  | { readonly numRows: number; getChild(name: never): unknown }
  | Table
  | Uint8Array
  | Blob
  | TotalsSource
  | string
  | DatabaseAddress
  | PooledTable;

/** The data of several tables, by their names. */
export type TablesData = Readonly<Record<string, Data>>;

/** Rows that Hushstat reads itself. */
export interface Readable {
  /** Whether they come in chunks once, as often as wanted, or not at all. */
  readonly chunking: "once" | "repeatable" | "none";
  /** Holding all of them would take much memory. */
  readonly isLarge: boolean;
  whole(columns: readonly ColumnSpec[], options: ReadOptions): Promise<FileTable>;
  chunks(columns: readonly ColumnSpec[], add: (chunk: Table) => void, options: ReadOptions): Promise<FileSummary>;
}

/** Any other URL goes the same way, because a message about a file would quote it, password and all. */
export const isUrl = (text: string): boolean =>
  /^\s*(?:(?:duckdb|postgres|postgresql|clickhouse):|\w[\w+.:-]+:\/\/)/i.test(text);

/** Beyond this size, a file is read again for each round of a task, and not held. */
export const LARGE_BYTES = 2 ** 28;
