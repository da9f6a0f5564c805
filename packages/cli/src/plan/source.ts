// Where a plan's data is, and the way in which it is read. Of a plan's code, only this file needs Node.
import { InputError, type ColumnSpec, type Table, type TotalsSource } from "@hushstat/core";
import type { FileSummary, FileTable, ReadOptions } from "@hushstat/io";
import { readChunks, readTable } from "@hushstat/io/node";
import { tableSource } from "@hushstat/mechanisms";
import { stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { usedColumns } from "./execute.js";
import { checkSource, queryOf, type Step } from "./feeds.js";
import type { Plan } from "./schema.js";

/** The flags that take the place of a plan's `data`. */
export interface DataFlags {
  readonly data?: string;
  readonly table?: string;
}

/** A table in a database. Relative paths start from `directory`. */
export interface DatabaseAddress {
  readonly url: string;
  readonly table?: string;
  readonly directory: string;
}

/** Any other URL goes the same way, because a message about a file would quote it, password and all. */
export const isUrl = (text: string): boolean =>
  /^\s*(?:(?:duckdb|postgres|postgresql|clickhouse):|\w[\w+.:-]+:\/\/)/i.test(text);

/** A file's path, where `-` is standard input, or a database. What the plan names is relative to the plan. */
export function locateData(plan: Plan, planPath: string, flags: DataFlags): string | DatabaseAddress {
  const named = flags.data ?? plan.data;
  const { url: given, table: declared } = typeof named === "object" ? named : { url: named, table: undefined };
  const table = flags.table ?? declared;
  if (!given) throw new InputError("data", "is required. Name the file in the plan, or pass --data FILE.");
  const directory = flags.data === undefined ? dirname(resolve(planPath)) : process.cwd();
  if (isUrl(given)) {
    if (Object.keys(plan.read ?? {}).length > 0)
      throw new InputError("read", "says how to read a file, and the data is in a database. Remove it.");
    return { url: given, table, directory };
  }
  if (table !== undefined || typeof named === "object") {
    throw new InputError("data", "a table needs a URL that starts with duckdb:, postgres: or clickhouse:.");
  }
  if (given === "-" && planPath === "-")
    throw new InputError("data", "the plan and the data cannot both come from standard input. Name a file for one.");
  return given === "-" || flags.data !== undefined ? given : resolve(directory, given);
}

/** The columns as they are read. Bounds that are still to be found do not count. */
export function columnsToRead(plan: Plan, columns: readonly ColumnSpec[]): ColumnSpec[] {
  // Even a bare count reads a declared column, since that is what marks the header.
  const wanted = columns.length > 0 ? columns : [...plan.columns.values()].slice(0, 1);
  return wanted.map((spec) => (plan.autoBounds.has(spec.name) ? { ...spec, bounds: undefined } : spec));
}

/** Where the number of rows is public, a record must count even if all its cells are empty. */
function readOptionsOf({ read, neighbours, unit }: Plan): ReadOptions {
  if (neighbours === "replace-one" && !unit) return { emptyRows: "inner", ...read };
  if (read?.emptyRows !== "inner") return read ?? {};
  throw new InputError("read.emptyRows", 'can be "inner" only under replace-one without a unit. Use "skip" or "keep".');
}

/** What the guarantee must say of the way in which a file was read. It follows from the plan and the format alone. */
export function readingNotes(plan: Plan, { report }: FileSummary): string[] {
  if (!report.skipsEmptyRows || plan.neighbours !== "replace-one" || plan.unit) return [];
  const rows = plan.read?.emptyRows === "skip" ? "empty rows" : "empty rows at the end of the file";
  return [`${rows} are not counted as records, so whether such a row is empty is not protected`];
}

/** Whether some analysis takes the number of people for public, so that no row may lose its id. */
const countsPeople = ({ neighbours }: Plan, steps: readonly Step[]): boolean =>
  neighbours === "replace-one" && steps.some(({ analysis }) => analysis.person && !analysis.spec.unit);

function requireIds(plan: Plan, { report }: FileSummary): void {
  if (!report.columns.find(({ name }) => name === plan.unit?.column)?.unreadable) return;
  throw new InputError(
    "data",
    "the file is damaged: a row's id cannot be read, and the number of people would show that. Repair the rows that the notes name.",
  );
}

/** Reads these columns of a plan's file whole. */
export function readPlanData(plan: Plan, path: string, columns: readonly ColumnSpec[]): Promise<FileTable> {
  return readTable(path, columnsToRead(plan, columns), readOptionsOf(plan));
}

/** Reads them a chunk at a time. */
export function scanPlanData(
  plan: Plan,
  path: string,
  columns: readonly ColumnSpec[],
  add: (chunk: Table) => void = () => {},
): Promise<FileSummary> {
  return readChunks(path, columnsToRead(plan, columns), add, readOptionsOf(plan));
}

/** Whether totals serve every step, and the file can be read as often as they need. */
async function canStream(plan: Plan, path: string, steps: readonly Step[]): Promise<boolean> {
  // Caps would hold every row once for each analysis.
  if (plan.unit || !steps.every(({ estimator: { fromTotals } }) => fromTotals && !fromTotals.lastResort)) return false;
  if (!steps.some(({ analysis, estimator }) => analysis.findsBounds ?? estimator.fromTotals?.needsSize)) return true;
  return path !== "-" && Boolean((await stat(path).catch(() => undefined))?.isFile());
}

/** A plan's file, as totals if they serve and else whole. `onRead` hears what its first reading found. */
export async function openFile(
  plan: Plan,
  path: string,
  steps: readonly Step[],
  onRead: (summary: FileSummary) => void,
): Promise<Table | TotalsSource> {
  const columns = usedColumns(steps.map(({ analysis }) => analysis));
  if (!(await canStream(plan, path, steps))) {
    const table = await readPlanData(plan, path, columns);
    onRead(table);
    if (countsPeople(plan, steps)) requireIds(plan, table);
    return table;
  }
  let passes = 0;
  return tableSource(async (add) => {
    const summary = await scanPlanData(plan, path, columns, add);
    if (passes++ === 0) onRead(summary);
  });
}

/** Does `work` on a database that can answer every step. A step that no database can is refused before connecting. */
export async function withDatabase<Result>(
  plan: Plan,
  address: DatabaseAddress & { onWarning(message: string): void },
  steps: readonly Step[],
  work: (source: TotalsSource) => Promise<Result>,
): Promise<Result> {
  for (const step of steps) queryOf(step);
  const { openTable } = await import("@hushstat/sql/internal");
  const database = await openTable({ ...address, needsWholeRows: countsPeople(plan, steps) });
  try {
    checkSource(database, steps);
    return await work(database);
  } finally {
    await database.close();
  }
}
