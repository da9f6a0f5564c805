import type { ReadOptions } from "@hushstat/io";
import type { PostgresPool } from "./postgres/connection.js";

/** Where a table is. */
export interface DatabaseOptions {
  /**
   * `duckdb:FILE` (a database, a data file or a glob), `postgres://user@host:port/database` or
   * `clickhouse://user@host:port/database`. Passwords come from `PGPASSWORD` and `CLICKHOUSE_PASSWORD`.
   */
  readonly url: string;
  /** A table or a view, as `NAME` or `SCHEMA.NAME`. Data files need none. */
  readonly table?: string;
  /** What DuckDB's relative paths start from; by default the working directory. */
  readonly directory?: string;
  /**
   * Hears of rows and numbers that could not be read. It is for the data's holder, and NOT PRIVATE. By default it
   * writes to standard error.
   */
  readonly onWarning?: (message: string) => void;
}

/** What a plan may ask besides. */
export interface TableOptions extends DatabaseOptions {
  /** Connections to PostgreSQL, in place of `url`. With `rowSecurity`, the rows that its user sees are the data set. */
  readonly pool?: PostgresPool;
  readonly rowSecurity?: boolean;
  /** How to read files other than Parquet. By default a record counts even if all its cells are empty. */
  readonly read?: ReadOptions;
}

const toStandardError = (message: string): void => void process.stderr.write(`warning (not private): ${message}\n`);

export const warnerOf = ({ onWarning }: DatabaseOptions): ((message: string) => void) => onWarning ?? toStandardError;
