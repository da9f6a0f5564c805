// The places that only Node can reach: files, databases, and the ledgers kept in them.
import type { LedgerStore } from "@hushstat/accounting";
import { ledgerFile } from "@hushstat/accounting/node";
import { InputError, type Table } from "@hushstat/core";
import type { ReadOptions } from "@hushstat/io";
import { readChunks, readTable } from "@hushstat/io/node";
import { stat } from "node:fs/promises";
import type { OpenDatabase } from "../data/database-summary.js";
import { isUrl, LARGE_BYTES, type DatabaseAddress, type PooledTable, type Readable } from "../data/input.js";

/** The path `-` is standard input. */
export async function fileAt(path: string): Promise<Readable> {
  const facts = path === "-" ? undefined : await stat(path).catch(() => undefined);
  return {
    chunking: facts?.isFile() ? "repeatable" : "once",
    isLarge: Number(facts?.size) > LARGE_BYTES,
    whole: (columns, options) => readTable(path, columns, options),
    chunks: (columns, add, options) => readChunks(path, columns, add, options),
  };
}

export async function databaseAt(
  address: DatabaseAddress | PooledTable,
  settings: { onWarning(message: string): void; read: ReadOptions },
): Promise<OpenDatabase> {
  return (await import("@hushstat/sql/internal")).openTable({ url: "", ...address, ...settings });
}

/** Several tables of one database. A public one may be held in memory instead. */
export async function tablesAt(
  tables: Readonly<Record<string, DatabaseAddress | PooledTable | Table>>,
  onWarning: (message: string) => void,
): Promise<OpenDatabase> {
  const options = Object.entries(tables).map(([name, own]) => [
    name,
    "rowCount" in own ? own : { url: "", ...own, onWarning },
  ]);
  return (await import("@hushstat/sql/internal")).openTables(Object.fromEntries(options));
}

/** The store at a file's path, or at a PostgreSQL URL. */
export async function ledgerAt(place: string): Promise<LedgerStore> {
  if (!isUrl(place)) return ledgerFile(place);
  if (!/^postgres(ql)?:/.test(place))
    throw new InputError("ledger", "must be a file's path, or a URL that starts with postgres://.");
  return (await import("@hushstat/sql")).ledgerInPostgres(place);
}
