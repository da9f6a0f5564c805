// Files of text as a table. DuckDB's own readers guess from some rows how to read the others, and one bad row can stop them.
// So Hushstat's reader reads the declared columns, and DuckDB is handed its cells: a file means the same with and without it.
import type { DuckDBConnection } from "@duckdb/node-api";
import { InputError, type ColumnSpec, type Table } from "@hushstat/core";
import type { FileSummary } from "@hushstat/io";
import { placeFinder, topRowsFrom, type BulkReadOptions } from "@hushstat/io/internal";
import { readChunks } from "@hushstat/io/node";
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import type { StoredColumn } from "../engine.js";
import { quoteName } from "../standard-sql.js";
import { oneNameEach } from "./column-names.js";
import { duckDbColumn, duckDbDialect } from "./dialect.js";
import type { FileRelation, FileSettings } from "./file-relation.js";

/** One way to read a column of the files, and the name of its cells in the table. */
interface Reading {
  readonly spec: ColumnSpec;
  readonly cell: string;
}

/** What decides how a cell is read. Bounds and fills apply later, in the query. */
const keyOf = (spec: ColumnSpec): string =>
  JSON.stringify([spec.name, spec.type, spec.type === "categorical" && spec.levels]);

const inBulk = (read: BulkReadOptions): BulkReadOptions => ({ ...read, isBulk: true });

function storedAs({ spec, cell }: Reading): StoredColumn {
  const stored = duckDbColumn(cell, spec.type === "text" ? "VARCHAR" : "DOUBLE") as StoredColumn;
  return spec.type === "categorical" ? { ...stored, levels: spec.levels } : stored;
}

/** The driver would turn every half of a surrogate pair into the same character, and so merge different ids. */
const wellFormed = (text: string): string =>
  text.replace(/[\p{Surrogate}\uffff]/gu, (unit) => `\uffff${unit.charCodeAt(0).toString(16)}`);

/**
 * The reader takes each name once, so a name that is read in several ways needs several passes. Every pass has all of the
 * names, and so finds the same header and the same rows.
 */
function passesOf(readings: readonly Reading[]): { specs: ColumnSpec[]; kept: Reading[] }[] {
  const byName = new Map<string, Reading[]>();
  for (const reading of readings) byName.set(reading.spec.name, [...(byName.get(reading.spec.name) ?? []), reading]);
  const ways = [...byName.values()];
  return Array.from({ length: Math.max(1, ...ways.map(({ length }) => length)) }, (_, pass) => ({
    specs: ways.map((own) => (own[pass] ?? own[0]).spec),
    kept: ways.flatMap((own) => own[pass] ?? []),
  }));
}

/** The counts of several files as one. Each note names its file. */
function together(summaries: readonly FileSummary[], paths: readonly string[]): FileSummary {
  if (summaries.length === 1) return summaries[0];
  const total = (of: (summary: FileSummary) => number): number => summaries.reduce((sum, own) => sum + of(own), 0);
  const columns = summaries[0].report.columns.map(({ name }, place) => {
    const [blank, unreadable, outOfBounds, undeclared] = (
      ["blank", "unreadable", "outOfBounds", "undeclared"] as const
    ).map((kind) => total(({ report }) => report.columns[place][kind]));
    return { name, blank, unreadable, outOfBounds, undeclared };
  });
  const notes = summaries.flatMap(({ report }, file) => report.notes.map((note) => `${paths[file]}: ${note}`));
  const skipsEmptyRows = summaries.some(({ report }) => report.skipsEmptyRows);
  return { rowCount: total(({ rowCount }) => rowCount), report: { notes, columns, skipsEmptyRows } };
}

async function loadPass(
  connection: DuckDBConnection,
  table: string,
  { specs, kept }: ReturnType<typeof passesOf>[number],
  paths: readonly string[],
  { read, signal }: Pick<FileSettings, "read"> & { readonly signal?: AbortSignal },
): Promise<FileSummary> {
  const types = kept.map(({ spec, cell }) => `, ${cell} ${spec.type === "text" ? "VARCHAR" : "DOUBLE"}`);
  await connection.run(`CREATE OR REPLACE TABLE ${quoteName(table)} (place DOUBLE${types.join("")})`);
  const appender = await connection.createAppender(table);
  const writers = kept.map(({ spec }): ((cell: unknown) => void) => {
    if (spec.type === "numeric") return (cell) => appender.appendDouble(cell as number);
    if (spec.type === "text")
      return (cell) => (cell === null ? appender.appendNull() : appender.appendVarchar(wellFormed(cell as string)));
    const places = new Map<unknown, number>(spec.levels.map((level, place) => [level, place]));
    return (cell) => appender.appendDouble(places.get(cell) ?? NaN);
  });
  let place = 0;
  const add = ({ rowCount, columns }: Table): void => {
    signal?.throwIfAborted();
    const lists = kept.map(({ spec }) => columns.get(spec.name)?.cells ?? []);
    for (let row = 0; row < rowCount; row++) {
      appender.appendDouble(place++);
      for (let column = 0; column < lists.length; column++) writers[column](lists[column][row]);
      appender.endRow();
    }
  };
  try {
    const summaries: FileSummary[] = [];
    for (const path of paths) summaries.push(await readChunks(path, specs, add, inBulk(read)));
    return together(summaries, paths);
  } finally {
    appender.closeSync();
  }
}

/** For each file, the rows among which its header must be. JSON has none, since any row may bring a key. */
async function topRowsOf(paths: readonly string[], { read }: FileSettings): Promise<(readonly string[])[][]> {
  const tops: (readonly string[])[][] = [];
  for (const name of paths.filter((path) => !/\.(nd)?jsonl?(\.gz)?$/i.test(path))) {
    const chunks = createReadStream(name);
    tops.push(await topRowsFrom({ name, chunks }, inBulk(read)).finally(() => chunks.destroy()));
  }
  return tops;
}

/** Files in any format of Hushstat's reader as one table, whose columns are loaded when a query first needs them. */
export async function loadedFiles(paths: readonly string[], settings: FileSettings): Promise<FileRelation> {
  const [view, tops] = [basename(settings.scratch), await topRowsOf(paths, settings)];
  const [finders, claim] = [tops.map((rows) => rows.map(placeFinder)), oneNameEach()];
  const readings = new Map<string, Reading>();
  const readingOf = (spec: ColumnSpec): Reading => {
    if (!readings.has(keyOf(spec))) readings.set(keyOf(spec), { spec, cell: `cells${readings.size}` });
    return readings.get(keyOf(spec)) as Reading;
  };

  let loaded: { readonly count: number; readonly summary: FileSummary } | undefined;
  async function loadAll(connection: DuckDBConnection, signal?: AbortSignal): Promise<FileSummary> {
    const all = [...readings.values()];
    const [tables, summaries] = [[] as string[], [] as FileSummary[]];
    for (const pass of passesOf(all)) {
      const table = `${view} pass ${tables.length}`;
      summaries.push(await loadPass(connection, table, pass, paths, { ...settings, signal }));
      tables.push(tables.length === 0 ? quoteName(table) : `JOIN ${quoteName(table)} USING (place)`);
    }
    await connection.run(`CREATE OR REPLACE VIEW ${quoteName(view)} AS FROM ${tables.join(" ")}`);
    loaded = { count: all.length, summary: summaries[0] };
    return summaries[0];
  }
  let queue: Promise<unknown> = Promise.resolve();
  /** Loads whatever is missing, after any load that is under way. It gives a summary only if it read the files. */
  const load = (signal?: AbortSignal): Promise<FileSummary | undefined> => {
    const own = queue.then(() =>
      loaded?.count === readings.size
        ? undefined
        : settings.withConnection((connection) => loadAll(connection, signal)),
    );
    queue = own.catch(() => undefined);
    return own;
  };

  const told = new Set<string>();
  return {
    dialect: duckDbDialect,
    from: quoteName(view),
    names: tops[0]?.find(({ length }) => length > 1) ?? tops[0]?.[0] ?? [],
    column(name, spec) {
      // What the reader would refuse once it reads the rows is refused here, and so before any charge.
      const isKnown = [...readings.values()].some((reading) => reading.spec.name === name);
      if (isKnown) return storedAs(readingOf(spec));
      const places = finders.map(
        (rows) => rows.map((placesOf) => placesOf(name)).find(({ length }) => length > 0) ?? [],
      );
      if (places.length > 0 && places.every(({ length }) => length === 0)) return undefined;
      if (places.some(({ length }) => length !== 1))
        throw new InputError(`columns.${name}`, "must be in each file's header exactly once.");
      claim(JSON.stringify(places.length > 0 ? places : name.toLowerCase()), name);
      return storedAs(readingOf(spec));
    },
    async prepare(signal) {
      const { rowCount, report } = (await load(signal)) ?? {};
      const empty = report?.columns.filter(({ blank }) => blank > 0 && blank === rowCount) ?? [];
      const notes = [...(report?.notes ?? []), ...empty.map(({ name }) => `"${name}" is blank in every row.`)];
      for (const note of notes) if (told.size < told.add(note).size) settings.warn(note);
    },
    async summary(columns, signal) {
      columns.forEach(readingOf);
      const summary = (await load(signal)) ?? (loaded?.summary as FileSummary);
      for (const note of summary.report.notes) told.add(note);
      return summary;
    },
  };
}
