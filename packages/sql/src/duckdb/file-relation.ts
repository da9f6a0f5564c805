import type { Relation, Rows, Sql } from "../engine.js";
import { duckDbDialect } from "./dialect.js";

export type Ask = (query: Sql) => Promise<Rows>;

/** What becomes of a CSV row of nothing but separators. With `inner`, it is a record if a record follows it. */
export type EmptyRows = "keep" | "skip" | "inner";

export interface FileSettings {
  readonly ask: Ask;
  /** A private folder for copies. */
  readonly scratch: string;
  warn(message: string): void;
  readonly needsWholeRows?: boolean;
  /** By default every such row is kept, which is safe even where the number of rows is public. */
  readonly emptyRows?: EmptyRows;
}

export const LONGEST_ROW = 2 ** 24;

/** What DuckDB reads, with the steps that files need around a query. */
export interface FileRelation extends Relation {
  /** Runs after the queries, on their connection. It returns warnings. */
  review?(ask: Ask): Promise<string[]>;
  /** After a query has failed on a cell, makes `from` read every cell. The others read as they did. */
  repair?(ask: Ask): Promise<void>;
}

/** DuckDB takes every path for a glob. */
export const escapeGlob = (path: string): string => path.replace(/[[*?]/g, "[$&]");

export const listOf = (paths: readonly string[]): Sql =>
  `[${paths.map(escapeGlob).map(duckDbDialect.text).join(", ")}]`;
