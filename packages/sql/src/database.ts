import {
  InputError,
  secureRandom,
  type Aggregation,
  type ColumnSpec,
  type Table,
  type TotalsSource,
} from "@hushstat/core";
import { tableNamed, withoutVectorSums } from "@hushstat/data/internal";
import type { FileSummary } from "@hushstat/io";
import { givenRelation } from "./compile/given-rows.js";
import { compileQuery, type Query } from "./compile/query.js";
import type { Tables } from "./compile/row-sets.js";
import type { Engine, Relation } from "./engine.js";
import { warnerOf, type DatabaseOptions, type TableOptions } from "./table-options.js";
import { isStorable } from "./text-rules.js";
import { numbersHeldAsText, readabilityOf, unreadableWarnings } from "./unreadable-numbers.js";

/** A table in an engine, as a source of exact totals. Those are NOT PRIVATE until an estimator adds noise. */
export interface Database extends TotalsSource {
  /** Refuses an aggregation that this engine or this table cannot answer. It reads no row. */
  check(aggregation: Aggregation): void;
  /** Frees the engine's connections and memory. */
  close(): Promise<void>;
}

/** Tables in an engine. */
export interface OpenTables extends Database {
  /** The SQL that would answer an aggregation, with 0 for the secret seeds. It reads no row. */
  explain(aggregation: Aggregation): string;
  /** What Hushstat's own reader finds in these columns, if it is what reads the table's files. It is NOT PRIVATE. */
  summary(columns: readonly ColumnSpec[], table?: string): Promise<FileSummary> | undefined;
  /** Some rows of a table, for a quick look at its cells. The engine chooses them. */
  firstRows(count: number, table?: string): TotalsSource;
}

function schemeOf(options: TableOptions): "duckdb" | "postgres" | "clickhouse" {
  const { url, table, pool } = options ?? {};
  const scheme = pool
    ? "postgres"
    : typeof url === "string"
      ? /^(duckdb|postgres|postgresql|clickhouse):/.exec(url)?.[1].replace("postgresql", "postgres")
      : undefined;
  if (!scheme) throw new InputError("data.url", "must start with duckdb:, postgres:// or clickhouse://.");
  if (table !== undefined && !(typeof table === "string" && table !== "" && isStorable(table))) {
    throw new InputError("data.table", "must be the name of a table or a view.");
  }
  if (scheme !== "duckdb" && table === undefined)
    throw new InputError("data.table", "is required. Name a table or a view.");
  return scheme as ReturnType<typeof schemeOf>;
}

async function openEngine(tables: readonly TableOptions[]): Promise<Engine> {
  const places = tables.map((own) => (schemeOf(own) === "duckdb" ? "duckdb" : (own.pool ?? own.url)));
  if (new Set(places).size !== 1)
    throw new InputError(
      "tables",
      "must all be in one database, under one URL or pool, to be joined there. Only a public table may be elsewhere.",
    );
  const [[{ url, pool }], names] = [tables, tables.map(({ table }) => String(table))];
  if (places[0] === "duckdb") return (await import("./duckdb/engine.js")).openDuckDb(tables);
  if (schemeOf(tables[0]) === "clickhouse") return (await import("./clickhouse/engine.js")).openClickHouse(url, names);
  // One transaction reads them all, so it has one rule for row-level security.
  const rowSecurity = tables.map((own) => Boolean(own.rowSecurity));
  if (new Set(rowSecurity).size > 1)
    throw new InputError("tables", "must all have the same rowSecurity. Set it on each.");
  return (await import("./postgres/engine.js")).openPostgres(pool ?? url, names, rowSecurity[0]);
}

/** The queries of one aggregation. The many sums of a wide vector are spread over as many as the engine needs. */
function queriesOf(engine: Engine, tables: Tables, given: Aggregation, seeds: readonly [number, number]): Query[] {
  const aggregation = withoutVectorSums(given);
  const [{ sums = [] }, most] = [aggregation, (engine.relations[0].dialect.mostOutputs ?? Infinity) - 1];
  if (!given.vectorSums || sums.length <= most) return [compileQuery(tables, aggregation, seeds)];
  return Array.from({ length: Math.ceil(sums.length / most) }, (_, part) =>
    compileQuery(tables, { ...aggregation, sums: sums.slice(part * most, (part + 1) * most) }, seeds),
  );
}

function sourceOver(
  engine: Engine,
  tables: Tables,
  warn: (table: string | undefined, message: string) => void,
): OpenTables {
  const reviewed = new Set<string>();
  let closing: Promise<void> | undefined;
  const compile = (aggregation: Aggregation, seeds: readonly [number, number] = [0, 0]): Query[] => {
    if (closing) throw new InputError("data", "the database is closed. Open it again.");
    return queriesOf(engine, tables, aggregation, seeds);
  };
  return {
    answersRowSets: true,
    check: (aggregation) => void compile(aggregation),
    explain: (aggregation) =>
      compile(aggregation)
        .map(({ sql }) => sql)
        .join(";\n"),
    summary: (columns, table) => tables(table).summary?.(columns),
    firstRows(count, table) {
      const relation = tables(table);
      const sample = { ...relation, from: `(SELECT * FROM ${relation.from} LIMIT ${count}) AS first_rows` };
      return sourceOver(
        engine,
        () => sample,
        () => undefined,
      );
    },
    async totals(aggregations, { signal, random = secureRandom() } = {}) {
      const seeds = [random.uint32(), random.uint32()] as const;
      const queries = aggregations.map((aggregation) => compile(aggregation, seeds));
      const doubtful = [...numbersHeldAsText(tables, aggregations)]
        .map(([table, names]) => ({
          table,
          names: names.filter((name) => !reviewed.has(JSON.stringify([table, name]))),
        }))
        .filter(({ names }) => names.length > 0);
      queries.push(...doubtful.map(({ table, names }) => compile(readabilityOf(table, names))));
      const distinct = [...new Set(queries.flat().map(({ sql }) => sql))];
      const answers = await engine.run(distinct, signal);
      const totals = queries.map((own) => {
        const parts = own.map(({ sql, read }) => read(answers[distinct.indexOf(sql)]));
        return { ...parts[0], sums: parts.flatMap(({ sums }) => sums) };
      });
      totals.splice(aggregations.length).forEach((review, at) => {
        const { table, names } = doubtful[at];
        for (const name of names) reviewed.add(JSON.stringify([table, name]));
        for (const warning of unreadableWarnings(names, review)) warn(table, warning);
      });
      return totals;
    },
    close: () => (closing ??= engine.close()),
  };
}

/** Connects to an engine and reads the names and types of a table's columns. */
export function openDatabase(options: DatabaseOptions): Promise<Database> {
  return openTable(options);
}

/** The one table answers for any name that a scan gives. */
export async function openTable(options: TableOptions): Promise<OpenTables> {
  const engine = await openEngine([options]);
  return sourceOver(
    engine,
    () => engine.relations[0],
    (_, message) => warnerOf(options)(message),
  );
}

/** Opens tables of one database, by the names that scans give them. A public one may also be a table in memory. */
export async function openTables(given: Readonly<Record<string, TableOptions | Table>>): Promise<OpenTables> {
  const names = Object.keys(given);
  const isStored = (name: string): boolean => !("rowCount" in given[name]);
  const stored = names.filter(isStored);
  const engine = await openEngine(stored.map((name) => given[name] as TableOptions));
  const relations = new Map<string, Relation>(stored.map((name, place) => [name, engine.relations[place]]));
  const tables: Tables = (table, isPublic = true) => {
    const name = tableNamed(table, names);
    const path = `tables.${name}.data`;
    // Its rows would stand in the query, and so in the server's log.
    if (!isPublic && !isStored(name))
      throw new InputError(path, "is private, so it must be in the database with the others.");
    if (!relations.has(name))
      relations.set(name, givenRelation(engine.relations[0].dialect, given[name] as Table, path));
    return relations.get(name) as Relation;
  };
  return sourceOver(engine, tables, (table, message) =>
    warnerOf(given[tableNamed(table, names)] as TableOptions)(message),
  );
}
