import type { DuckDBConnection } from "@duckdb/node-api";
import type { ReadOptions } from "@hushstat/io";
import type { Relation, Rows, Sql } from "../engine.js";
import { duckDbDialect } from "./dialect.js";

export type Ask = (query: Sql) => Promise<Rows>;

export interface FileSettings {
  /** A private folder for copies, whose name is this table's alone. */
  readonly scratch: string;
  readonly read: ReadOptions;
  warn(message: string): void;
  withConnection<Value>(work: (connection: DuckDBConnection) => Promise<Value>): Promise<Value>;
}

/** What DuckDB reads, with the steps that files need around a query. */
export interface FileRelation extends Relation {
  /** Runs before the queries. */
  prepare?(signal?: AbortSignal): Promise<void>;
  /** After a query has failed on a cell, makes `from` read every cell. The others read as they did. */
  repair?(ask: Ask): Promise<void>;
}

/** DuckDB takes every path for a glob. */
export const escapeGlob = (path: string): string => path.replace(/[[*?]/g, "[$&]");

export const listOf = (paths: readonly string[]): Sql =>
  `[${paths.map(escapeGlob).map(duckDbDialect.text).join(", ")}]`;
