// A plan in a file, and where its data is.
import { InputError } from "@hushstat/core";
import {
  ABOUT_THE_FILE,
  atPath,
  isUrl,
  prepare,
  type DatabaseAddress,
  type Plan,
  type Prepared,
} from "@hushstat/query/internal";
import { printable } from "@hushstat/report/internal";
import { dirname, resolve } from "node:path";
import { readDocument } from "./document.js";
import { loadRegistry } from "./registry.js";
import type { Terminal } from "./terminal.js";

/** The flags that take the place of a plan's `data`. */
export interface DataFlags {
  readonly data?: string;
  readonly table?: string;
}

/** Reads a plan and makes every check that needs no data. It loads only the plugins that the plan needs. */
export async function preparePlanFile(path: string, plugins?: readonly string[]): Promise<Prepared> {
  return prepare(await readDocument(path, "plan"), (wanted) => loadRegistry(plugins, wanted));
}

type Place = string | DatabaseAddress;

/** Where a plan's data is, or each of its tables. With tables, `--data` names the database that holds the private ones. */
export function locateData(plan: Plan, planPath: string, flags: DataFlags): Place | Record<string, Place> {
  if (!plan.tables) return locateTable(plan, planPath, flags);
  if (flags.table !== undefined || (flags.data !== undefined && !isUrl(flags.data)))
    throw new InputError(
      "--data",
      "can only be a database's URL for a plan with tables. Name each file or table in the plan.",
    );
  const places = Array.from(plan.tables, ([name, own]) => {
    const table = (typeof own.data === "object" && own.data.table) || name;
    const isMoved = flags.data !== undefined && !(own.public && typeof own.data === "string");
    return [
      name,
      atPath(`tables.${name}`, () => locateTable(own, planPath, isMoved ? { data: flags.data, table } : {})),
    ];
  });
  return Object.fromEntries(places);
}

/** A file's path, where `-` is standard input, or a database. What the plan names is relative to the plan. */
function locateTable(plan: Pick<Plan, "data">, planPath: string, flags: DataFlags): Place {
  const named = flags.data ?? plan.data;
  const { url: given, table: declared } = typeof named === "object" ? named : { url: named, table: undefined };
  const table = flags.table ?? declared;
  if (!given) throw new InputError("data", "is required. Name the file in the plan, or pass --data FILE.");
  const directory = flags.data === undefined ? dirname(resolve(planPath)) : process.cwd();
  if (isUrl(given)) return { url: given, table, directory };
  if (table !== undefined || typeof named === "object") {
    throw new InputError("data", "a table needs a URL that starts with duckdb:, postgres: or clickhouse:.");
  }
  if (given === "-" && planPath === "-")
    throw new InputError("data", "the plan and the data cannot both come from standard input. Name a file for one.");
  return given === "-" || flags.data !== undefined ? given : resolve(directory, given);
}

/** Tells the holder what was found in the data, under a heading that says it is not private. */
export function tellNotes(terminal: Terminal, notes: readonly string[]): void {
  if (notes.length > 0) terminal.error(`${[ABOUT_THE_FILE, ...notes.map(printable)].join("\n  ")}\n`);
}
