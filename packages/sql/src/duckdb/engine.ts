import type { DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import { InputError } from "@hushstat/core";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { warnerOf, type TableOptions } from "../table-options.js";
import type { Engine, Rows, Sql } from "../engine.js";
import { codeOf, guarded, loadDriver, noSuchTable, tablePaths } from "../failures.js";
import { quoteName } from "../standard-sql.js";
import { collatedColumn, duckDbColumn, duckDbDialect } from "./dialect.js";
import { escapeGlob, type Ask, type FileRelation, type FileSettings } from "./file-relation.js";
import { describeFiles, isDataFile } from "./files.js";

const { text } = duckDbDialect;

/** No extension is ever downloaded. */
const SETTINGS = {
  autoinstall_known_extensions: "false",
  autoload_known_extensions: "false",
  preserve_insertion_order: "false",
};

const KINDS = ["IO", "Invalid Input", "Conversion", "Out of Range", "Catalog", "Binder", "Parser", "Permission"];

const isOfKind = (error: unknown, kind: string): boolean =>
  String((error as Error)?.message)
    .replace(/^Failed to [a-z ]+: /, "")
    .startsWith(`${kind} Error`);

function explain(error: unknown): string {
  const message = String((error as Error)?.message);
  if (isOfKind(error, "Out of Memory"))
    return "DuckDB ran out of memory. Free some, or make room in the temporary folder.";
  if (isOfKind(error, "IO") && message.includes("Could not set lock"))
    return "another program has the DuckDB file open for writing. Close it there.";
  const kind = KINDS.find((known) => isOfKind(error, known)) ?? codeOf(error) ?? "unknown";
  return `DuckDB could not read the data (error: ${kind}). Check that each file is whole, readable and of the kind that its name says.`;
}

/** No catalogue shows a view's collation, so some texts are compared under it. No row is read. */
async function isCollated(from: Sql, column: string, ask: Ask): Promise<boolean> {
  const spellings = ["A", "\u00e1", "a\u0301", "a"].map((spelling) => `SELECT ${text(spelling)}`);
  const all = [`SELECT ${quoteName(column)} AS spelling FROM ${from} WHERE false`, ...spellings].join(" UNION ALL ");
  return (await ask(`SELECT 1 FROM (${all}) GROUP BY spelling`)).length < spellings.length;
}

async function describeTable(table: string, ask: Ask): Promise<FileRelation> {
  // The catalogue is asked, since DuckDB would take an unknown name for a file and guess its types.
  for (const path of tablePaths(table)) {
    const [schema, name] = path.length > 1 ? path : ["main", table];
    const owner = `database_name = current_database() AND schema_name = ${text(schema)} AND table_name = ${text(name)}`;
    if ((await ask(`SELECT 1 FROM duckdb_columns() WHERE ${owner}`)).length === 0) continue;
    const [[database]] = await ask("SELECT current_database()");
    const from = [String(database), schema, name].map(quoteName).join(".");
    const described = (await ask(`DESCRIBE FROM ${from}`)) as string[][];
    const columns = new Map(described.map(([column, type]) => [column, duckDbColumn(column, type)]));
    for (const [column, type] of described) {
      if (type === "VARCHAR" && (await isCollated(from, column, ask))) columns.set(column, collatedColumn(column));
    }
    return { dialect: duckDbDialect, from, names: [...columns.keys()], column: (column) => columns.get(column) };
  }
  throw noSuchTable(table);
}

async function findFiles(pattern: string, directory: string, ask: Ask): Promise<string[]> {
  if (existsSync(resolve(directory, pattern))) return [resolve(directory, pattern)];
  const found = await ask(
    `SELECT file FROM glob(${text(resolve(escapeGlob(resolve(directory)), pattern))}) ORDER BY 1`,
  );
  if (found.length === 0) throw new InputError("data", `no file matches ${resolve(directory, pattern)}.`);
  return found.map(([path]) => String(path));
}

/** Changes whenever one of the files does. */
async function stampOf(paths: readonly string[]): Promise<string> {
  const facts = await Promise.all(paths.map((path) => stat(path)));
  return facts.map(({ ino, size, mtimeMs }) => `${ino} ${size} ${mtimeMs}`).join();
}

async function connected<Value>(
  instance: DuckDBInstance,
  work: (ask: Ask, connection: DuckDBConnection) => Promise<Value>,
  signal?: AbortSignal,
): Promise<Value> {
  const connection = await instance.connect();
  const interrupt = (): void => connection.interrupt();
  signal?.addEventListener("abort", interrupt);
  try {
    await connection.run("SET TimeZone = 'UTC'; BEGIN");
    const value = await work(async (query) => {
      signal?.throwIfAborted();
      return (await connection.runAndReadAll(query)).getRows();
    }, connection);
    await connection.run("COMMIT");
    return value;
  } finally {
    signal?.removeEventListener("abort", interrupt);
    connection.closeSync();
  }
}

/** The file of a table's database, if it is in one, and its name there or else the pattern of its files. */
function addressOf({ url, table, directory = "." }: TableOptions): { database?: string; name: string } {
  const path = url.replace(/^duckdb:(\/\/)?/, "");
  const [database, name] =
    path === "" || table === undefined ? [undefined, table ?? path] : [resolve(directory, path), table];
  // A later message quotes the path, so it must be no address with a secret in it.
  if (name === "" || /:\/\/|:[^/\\]*@|[?&]\w+=|\0/.test(path || name))
    throw new InputError(
      "data.url",
      "must name local files, as in duckdb:visits/*.parquet, or a database and a table.",
    );
  if (database && isDataFile(database)) throw new InputError("data.table", "is not needed for data files. Remove it.");
  if (database && !existsSync(database)) throw new InputError("data", `there is no file ${database}.`);
  return { database, name };
}

/** Opens tables that are all in one database file, or all in data files. */
export async function openDuckDb(tables: readonly TableOptions[]): Promise<Engine> {
  const addresses = tables.map(addressOf);
  const [{ database }] = addresses;
  if (addresses.some((address) => address.database !== database))
    throw new InputError("tables", "must all be in one DuckDB database, or all in data files. Put them together.");
  const driver = await loadDriver("@duckdb/node-api", () => import("@duckdb/node-api"));

  // What DuckDB spills holds rows, so it goes in a folder that only this user can read.
  const spill = await mkdtemp(join(tmpdir(), "hushstat-duckdb-"));
  let instance: DuckDBInstance | undefined;
  const close = async (): Promise<void> => {
    instance?.closeSync();
    await rm(spill, { recursive: true, force: true });
  };
  const open = async (): Promise<Engine> => {
    const settings = { ...SETTINGS, temp_directory: spill, ...(database && { access_mode: "READ_ONLY" }) };
    const opened = (instance = await driver.DuckDBInstance.create(database ?? ":memory:", settings));
    const [files, stamps, relations] = [[] as string[][], [] as string[], [] as FileRelation[]];
    for (const [place, { name }] of addresses.entries()) {
      const [{ directory = ".", read = { emptyRows: "keep" } as const }, scratch] = [
        tables[place],
        join(spill, `table${place}`),
      ];
      await mkdir(scratch);
      files.push(database ? [] : await connected(opened, (ask) => findFiles(name, directory, ask)));
      stamps.push(await stampOf(files[place]));
      const settings: FileSettings = {
        scratch,
        read,
        warn: warnerOf(tables[place]),
        withConnection: (work) => connected(opened, (_, connection) => work(connection)),
      };
      relations.push(
        await connected(opened, (ask) =>
          database ? describeTable(name, ask) : describeFiles(files[place], ask, settings),
        ),
      );
    }
    const answer = async (queries: readonly string[], ask: Ask): Promise<Rows[]> => {
      const answers: Rows[] = [];
      for (const query of queries) answers.push(await ask(query));
      if (String(await Promise.all(files.map(stampOf))) !== String(stamps))
        throw new InputError("data", "a file changed while it was open, so its totals might not agree. Run again.");
      return answers;
    };
    const run = async (queries: readonly string[], signal?: AbortSignal): Promise<Rows[]> => {
      for (const relation of relations) await relation.prepare?.(signal);
      return connected(opened, (ask) => answer(queries, ask), signal).catch(async (error) => {
        const repairs = relations.flatMap(({ repair }) => repair ?? []);
        const mayBeOneCell = ["Conversion", "Invalid Input", "Out of Range"].some((kind) => isOfKind(error, kind));
        if (repairs.length === 0 || !mayBeOneCell) throw error;
        for (const repair of repairs) await connected(opened, repair, signal);
        return connected(opened, (ask) => answer(queries, ask), signal);
      });
    };
    return { relations, run: (queries, signal) => guarded(explain, () => run(queries, signal), signal), close };
  };
  try {
    return await guarded(explain, open);
  } catch (error) {
    await close();
    throw error;
  }
}
