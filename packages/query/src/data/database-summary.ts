import type { ColumnSpec, Term, TotalsSource } from "@hushstat/core";
import { fromOf } from "@hushstat/data/internal";
import type { ColumnReport, FileSummary } from "@hushstat/io";
import { justAbove } from "@hushstat/mechanisms";
import { fileNotes } from "./file-notes.js";

/** Tables in an engine, as `sql` opens them. */
export interface OpenDatabase extends TotalsSource {
  /** What Hushstat's own reader finds in these columns, if it is what reads the table's files. */
  summary(columns: readonly ColumnSpec[], table?: string): Promise<FileSummary> | undefined;
  firstRows(count: number, table?: string): TotalsSource;
  close(): Promise<void>;
}

const FIRST_ROWS = 100_000;

/** Terms that give 1 for a cell that is not blank, for one that can be read, and for one out of bounds. */
function termsOn(declared: ColumnSpec): Term[] {
  const column = { ...declared, missing: undefined };
  const isThere = { type: "levels", levels: [], other: 1, blank: 0 } as const;
  const filled = { ...isThere, column: { name: column.name, type: "text" } } as const;
  if (column.type !== "numeric") return [filled, { ...isThere, column }, { ...isThere, column, other: 0 }];
  const edges = column.bounds ? [column.bounds[0], justAbove(column.bounds[1])] : [];
  return [
    filled,
    { type: "bins", column, edges: [], codes: [1], blank: 0 },
    { type: "bins", column, edges, codes: column.bounds ? [1, 0, 1] : [0], blank: 0 },
  ];
}

/** Counts the problems in a database's columns, as reading a file would. The counts are exact. */
export async function databaseSummary(
  source: TotalsSource,
  columns: readonly ColumnSpec[],
  table?: string,
): Promise<FileSummary> {
  const values = columns.flatMap(termsOn);
  const [{ rows, sums }] = await source.totals([
    { ...fromOf({ type: "scan", table }), values, sums: values.map((_, value) => [value]) },
  ]);
  const rowCount = rows[0] ?? 0;
  const reports = columns.map(({ name, type }, index): ColumnReport => {
    const [filled, read, outOfBounds] = sums.slice(3 * index, 3 * index + 3).map(([sum = 0n]) => Number(sum));
    const unusable = Math.max(0, filled - read);
    const [unreadable, undeclared] = type === "categorical" ? [0, unusable] : [unusable, 0];
    return { name, blank: rowCount - read - unusable, unreadable, outOfBounds, undeclared };
  });
  return { rowCount, report: { notes: [], columns: reports } };
}

/**
 * The same, for the warnings before a run. A scan of its own could double the run's time, so the whole table is counted only if
 * its first rows call for a warning. What fails here is left for the run itself to explain.
 */
export async function doubtfulSummary(
  database: OpenDatabase,
  columns: readonly ColumnSpec[],
  table?: string,
): Promise<FileSummary | undefined> {
  const first = await databaseSummary(database.firstRows(FIRST_ROWS, table), columns).catch(() => undefined);
  if (!first || fileNotes(first).length === 0) return undefined;
  return first.rowCount < FIRST_ROWS ? first : databaseSummary(database, columns, table).catch(() => undefined);
}
