// Opens a plan's data, as a table in memory or as a source of totals.
import { InputError, type ColumnSpec, type Table, type TotalsSource } from "@hushstat/core";
import { tableSource } from "@hushstat/data";
import { parseChunks, parseTable, type FileSummary, type ReadOptions } from "@hushstat/io";
import { readInMemory } from "@hushstat/io/internal";
import { taskOf } from "@hushstat/mechanisms/internal";
import { databaseAt, fileAt } from "#places";
import { storedIn, usedColumns } from "../plan/execute.js";
import { checkSource, type Step } from "../plan/feeds.js";
import type { Plan } from "../plan/schema.js";
import { doubtfulSummary, type OpenDatabase } from "./database-summary.js";
import { isUrl, LARGE_BYTES, type Data, type DatabaseAddress, type PooledTable, type Readable } from "./input.js";

/** The columns as they are read. Bounds that are still to be found do not count. */
export function columnsToRead(plan: Plan, columns: readonly ColumnSpec[]): ColumnSpec[] {
  // Even a bare count reads a declared column, since that is what marks the header.
  const wanted = columns.length > 0 ? columns : storedIn(plan).slice(0, 1);
  return wanted.map((spec) => (plan.autoBounds.has(spec.name) ? { ...spec, bounds: undefined } : spec));
}

/** Where the number of rows is public, a record must count even if all its cells are empty. */
export function readOptionsOf({ read, neighbours, unit }: Plan): ReadOptions {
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

async function* piecesOf(blob: Blob): AsyncIterable<Uint8Array> {
  const reader = blob.stream().getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

function readableOf(data: object): Readable {
  if (!(data instanceof Uint8Array || data instanceof Blob)) {
    const whole: Readable["whole"] = (columns, options) => readInMemory(data, columns, options);
    return { chunking: "none", isLarge: false, whole, chunks: (columns, _, options) => whole(columns, options) };
  }
  const bytes = (): Uint8Array | AsyncIterable<Uint8Array> => (data instanceof Blob ? piecesOf(data) : data);
  return {
    chunking: "repeatable",
    isLarge: (data instanceof Blob ? data.size : data.length) > LARGE_BYTES,
    whole: (columns, options) => parseTable(bytes(), columns, options),
    chunks: (columns, add, options) => parseChunks(bytes(), columns, add, options),
  };
}

/** What is done with each kind of data. */
export interface Users<Result> {
  onRows(rows: Readable): Promise<Result>;
  /** `database` is the same source, if Hushstat has opened it. */
  onSource(source: TotalsSource, database?: OpenDatabase): Promise<Result>;
  /** Hears an engine's warnings, which are not private. */
  onWarning(message: string): void;
}

/** The three kinds of data. */
export type Place =
  | { readonly rows: Readable }
  | { readonly source: TotalsSource }
  | { readonly database: DatabaseAddress | PooledTable };

export function isDatabase(data: unknown): boolean {
  const { url, pool } = Object(data) as Partial<DatabaseAddress & PooledTable>;
  return typeof data === "string" ? isUrl(data) : typeof url === "string" || typeof pool?.connect === "function";
}

/** Tells what kind some data is. It opens nothing. */
export async function placeOf(plan: Plan, given: Data | undefined): Promise<Place> {
  const data = typeof given === "string" && isUrl(given) ? { url: given } : given;
  if (typeof data === "string" && data !== "") return { rows: await fileAt(data) };
  if (typeof data !== "object" || data === null) {
    throw new InputError(
      "data",
      "is required. Give an array of objects, columns, an Arrow table, a file or a database.",
    );
  }
  if (!isDatabase(data) && typeof (data as TotalsSource).totals !== "function") return { rows: readableOf(data) };
  const { url = "", table } = data as Partial<DatabaseAddress>;
  const isReadByUs = /^duckdb:/.test(url) && !/\.parquet$/i.test(url) && table === undefined;
  if (!isReadByUs && Object.keys(plan.read ?? {}).length > 0)
    throw new InputError("read", "says how to read a file, and the data is in a database. Remove it.");
  return isDatabase(data) ? { database: data as DatabaseAddress } : { source: data as TotalsSource };
}

/** Does some work on data of any kind. A step that no database can answer is refused before connecting. */
export async function withData<Result>(
  plan: Plan,
  given: Data | undefined,
  steps: readonly Step[],
  users: Users<Result>,
): Promise<Result> {
  const place = await placeOf(plan, given);
  if ("rows" in place) return users.onRows(place.rows);
  checkSource(steps);
  if ("source" in place) return users.onSource(place.source);
  const database = await databaseAt(place.database, {
    onWarning: users.onWarning,
    read: readOptionsOf(plan),
  });
  try {
    return await users.onSource(database, database);
  } finally {
    await database.close();
  }
}

/** Whether totals serve every step, and the rows can be read as often as they need. */
function canStream(plan: Plan, { chunking, isLarge }: Readable, steps: readonly Step[]): boolean {
  const forms = steps.map(({ estimator }) => estimator.fromTotals);
  // To choose one row of each person, all rows would be held once for each analysis. Caps hold only people and their groups.
  const picksRows = plan.unit && steps.some(({ analysis }) => !analysis.spec.unit);
  if (chunking === "none" || picksRows || !forms.every((form) => form && (taskOf(form) ?? !form.lastResort)))
    return false;
  // A task of many rounds is much quicker on columns in memory.
  if (forms.some((form) => taskOf(form)?.hasOneRound === false)) return isLarge && chunking === "repeatable";
  return (
    chunking === "repeatable" ||
    !steps.some(({ analysis, estimator }) => analysis.findsBounds ?? estimator.fromTotals?.needsSize)
  );
}

/** A plan's rows, as totals if they serve and else whole. `onRead` hears what their first reading found. */
export async function openRows(
  plan: Plan,
  rows: Readable,
  steps: readonly Step[],
  onRead: (summary: FileSummary) => void,
): Promise<Table | TotalsSource> {
  const [columns, options] = [
    columnsToRead(plan, usedColumns(steps.map(({ analysis }) => analysis))),
    readOptionsOf(plan),
  ];
  if (!canStream(plan, rows, steps)) {
    const table = await rows.whole(columns, options);
    onRead(table);
    if (countsPeople(plan, steps)) requireIds(plan, table);
    return table;
  }
  let passes = 0;
  return tableSource(async (add) => {
    const summary = await rows.chunks(columns, add, options);
    if (passes++ === 0) onRead(summary);
  });
}

/** Refuses what a database cannot answer, and tells `onRead` of its cells as reading a file would. */
export async function reviewDatabase(
  plan: Plan,
  database: OpenDatabase,
  steps: readonly Step[],
  onRead: (summary: FileSummary) => void,
): Promise<void> {
  const columns = columnsToRead(plan, usedColumns(steps.map(({ analysis }) => analysis)));
  const read = await database.summary(columns);
  checkSource(steps, database);
  const found = read ?? (await doubtfulSummary(database, columns));
  if (found) onRead(found);
  if (read && countsPeople(plan, steps)) requireIds(plan, read);
}
