// Opens the tables of a plan that has several: all in memory or in files, or all in one database.
import { InputError, suggest, type ColumnSpec, type Table, type TotalsSource } from "@hushstat/core";
import { storedByTable, tablesSource } from "@hushstat/data/internal";
import type { FileSummary } from "@hushstat/io";
import { ROLE_NAMES, taskOf } from "@hushstat/mechanisms/internal";
import { tablesAt } from "#places";
import type { Analysis } from "../plan/analysis.js";
import { checkSource, type Step } from "../plan/feeds.js";
import { planOfTable, tablesOf } from "../plan/tables.js";
import type { Prepared } from "../prepare.js";
import { doubtfulSummary } from "./database-summary.js";
import { fileNotes } from "./file-notes.js";
import type { Data, TablesData } from "./input.js";
import { columnsToRead, placeOf, readOptionsOf, type Place } from "./open.js";

/** The stored columns that some analyses read, by table. */
export function columnsByTable(analyses: readonly Analysis[]): Map<string, ColumnSpec[]> {
  const found = new Map<string | undefined, ColumnSpec[]>();
  for (const { rows, spec } of analyses)
    storedByTable(
      rows,
      ROLE_NAMES.flatMap((role) => spec[role]),
      found,
    );
  const once = (specs: ColumnSpec[]): ColumnSpec[] => [...new Map(specs.map((spec) => [spec.name, spec])).values()];
  return new Map(Array.from(found, ([name, specs]) => [String(name), once(specs)]));
}

/** Each table's data: what the caller gives under its name, or else what the plan says. */
export function dataByTable(
  { plan, held }: Pick<Prepared, "plan" | "held">,
  given: Data | TablesData | undefined,
): Map<string, Data | undefined> {
  const tables = tablesOf(plan);
  if (given !== undefined && Object.getPrototypeOf(given ?? 0) !== Object.prototype)
    throw new InputError("data", `must give each table's data by its name, as in { ${[...tables.keys()][0]}: rows }.`);
  const own = new Map(Object.entries({ ...held, ...(given as TablesData) }));
  const stray = [...own.keys()].find((name) => !tables.has(name));
  if (stray !== undefined)
    throw new InputError(`data.${stray}`, `is no table of the plan. ${suggest(stray, [...tables.keys()])}`);
  return new Map(Array.from(tables, ([name, { data }]) => [name, own.get(name) ?? data]));
}

/** Does some work on one table, and says in any refusal which that is. */
export async function inTable<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError) || !/^(data|read|columns)\b|^$/.test(error.path)) throw error;
    throw new InputError(`tables.${name}.${error.path || "data"}`, error.problem);
  }
}

/** Does some work on the tables that the steps read. `onNotes` hears what is NOT PRIVATE. */
export async function withTables<Result>(
  prepared: Prepared,
  given: Data | TablesData | undefined,
  steps: readonly Step[],
  onNotes: (notes: readonly string[]) => void,
  work: (opened: ReadonlyMap<string, Table> | TotalsSource) => Promise<Result>,
): Promise<Result> {
  const { plan } = prepared;
  const [data, wanted] = [dataByTable(prepared, given), columnsByTable(steps.map(({ analysis }) => analysis))];
  const places = new Map<string, Place>();
  for (const name of wanted.keys())
    places.set(name, await inTable(name, () => placeOf(planOfTable(plan, name), data.get(name))));
  const isInDatabase = [...places.values()].some((place) => "database" in place);
  const canStream = !isInDatabase && steps.every(({ estimator }) => taskOf(estimator.fromTotals));

  const tellOf = (name: string, summary?: FileSummary): void => {
    const notes = summary ? fileNotes(summary) : [];
    if (notes.length > 0) onNotes(notes.map((note) => `${name}: ${note}`));
  };

  const opened: Record<
    string,
    Parameters<typeof tablesSource>[0][string] | Extract<Place, { database: unknown }>["database"]
  > = Object.create(null);
  for (const [name, place] of places) {
    const own = planOfTable(plan, name);
    if ("source" in place)
      throw new InputError(
        `tables.${name}.data`,
        "cannot be a source of totals, since joins need rows. Give its rows, a file or a database.",
      );
    if ("database" in place) {
      const withReading = { ...place.database, read: await inTable(name, async () => readOptionsOf(own)) };
      opened[name] = withReading;
      continue;
    }
    if (isInDatabase && !plan.tables?.get(name)?.public)
      throw new InputError(
        `tables.${name}.data`,
        "is not in the database that holds the other tables. Put it there, or with DuckDB write duckdb: before its path.",
      );
    const [columns, options] = [
      columnsToRead(own, wanted.get(name) ?? []),
      await inTable(name, async () => readOptionsOf(own)),
    ];
    let readings = 0;
    const tell = <Summary extends FileSummary>(summary: Summary): Summary => {
      if (readings++ === 0) tellOf(name, summary);
      return summary;
    };
    const { rows } = place;
    opened[name] =
      canStream && rows.isLarge && rows.chunking === "repeatable"
        ? (add: (chunk: Table) => void): Promise<unknown> =>
            inTable(name, () => rows.chunks(columns, add, options).then(tell))
        : tell(await inTable(name, () => rows.whole(columns, options)));
  }
  if (!isInDatabase) {
    const isStreamed = Object.values(opened).some((own) => typeof own === "function");
    return work(isStreamed ? tablesSource(opened as never) : new Map(Object.entries(opened as Record<string, Table>)));
  }
  checkSource(steps);
  const database = await tablesAt(opened as never, (warning) => onNotes([warning]));
  try {
    for (const [name, place] of places) {
      if (!("database" in place)) continue;
      const columns = columnsToRead(planOfTable(plan, name), wanted.get(name) ?? []);
      tellOf(
        name,
        await inTable(name, () => database.summary(columns, name) ?? doubtfulSummary(database, columns, name)),
      );
    }
    checkSource(steps, database);
    return await work(database);
  } finally {
    await database.close();
  }
}
