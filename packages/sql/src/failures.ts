// An engine's own messages can quote cells, so none is ever passed on: only its code, and our words for that.
import { InputError, isHushstatError } from "@hushstat/core";

/** Loads an optional peer. */
export async function loadDriver<Driver>(name: string, load: () => Promise<Driver>): Promise<Driver> {
  try {
    return await load();
  } catch {
    throw new InputError("data", `this engine needs the package ${name}, which did not load. Run: npm install ${name}`);
  }
}

/** Runs a driver's work. `explain` turns its error into a problem that quotes nothing from it but a code. */
export async function guarded<Value>(
  explain: (error: unknown) => string,
  work: () => Promise<Value>,
  signal?: AbortSignal,
  key = "data",
): Promise<Value> {
  signal?.throwIfAborted();
  try {
    return await work();
  } catch (error) {
    signal?.throwIfAborted();
    throw isHushstatError(error) ? error : new InputError(key, explain(error));
  }
}

/** An error's code, if it has the form of one. */
export function codeOf(error: unknown): string | undefined {
  const { code } = Object(error) as { code?: unknown };
  return typeof code === "string" && /^[A-Z0-9_]{1,40}$/.test(code) ? code : undefined;
}

export const unreachable = (engine: string, host: string, code?: string): string =>
  `${engine} at ${host} cannot be reached, or broke off${code ? ` (${code})` : ""}. Check the URL, and that the server is running.`;

export const withheld = (engine: string, code: string): string =>
  `${engine} failed with the error ${code}. Its message could quote a cell, so it is withheld: see the server's log.`;

export const noSuchTable = (table: string): InputError =>
  new InputError(
    "data.table",
    `the database has no table or view "${table}". Give its name, or SCHEMA.NAME, without quotes.`,
  );

/** The ways to read a table's name: whole, or as a schema and a name. */
export function tablePaths(table: string): string[][] {
  const dot = table.indexOf(".");
  return dot > 0 && dot < table.length - 1 ? [[table], [table.slice(0, dot), table.slice(dot + 1)]] : [[table]];
}
