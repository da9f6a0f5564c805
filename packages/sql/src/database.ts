import { InputError, secureRandom, type Aggregation, type TotalsSource } from "@hushstat/core";
import { withoutVectorSums } from "@hushstat/data/internal";
import { compileQuery, type Query } from "./compile/query.js";
import type { Engine } from "./engine.js";
import type { PostgresPool } from "./postgres/connection.js";
import { isStorable } from "./text-rules.js";
import { numbersHeldAsText, readabilityOf, unreadableWarnings } from "./unreadable-numbers.js";

/** Where a table is. */
export interface DatabaseOptions {
  /**
   * `duckdb:FILE` (a database, a data file or a glob), `postgres://user@host:port/database` or
   * `clickhouse://user@host:port/database`. Passwords come from `PGPASSWORD` and `CLICKHOUSE_PASSWORD`.
   */
  readonly url: string;
  /** A table or a view, as `NAME` or `SCHEMA.NAME`. Data files need none. */
  readonly table?: string;
  /** What DuckDB's relative paths start from; by default the working directory. */
  readonly directory?: string;
  /**
   * Hears of rows and numbers that could not be read. It is for the data's holder, and NOT PRIVATE. By default it
   * writes to standard error.
   */
  readonly onWarning?: (message: string) => void;
}

/** What a plan may ask besides. */
export interface TableOptions extends DatabaseOptions {
  /** Connections to PostgreSQL, in place of `url`. With `rowSecurity`, the rows that its user sees are the data set. */
  readonly pool?: PostgresPool;
  readonly rowSecurity?: boolean;
  /** Refuse a file with a row that cannot be read, because that row's id is lost and people must be counted exactly. */
  readonly needsWholeRows?: boolean;
  /** Whether a record of a text file counts if all its cells are empty. It does by default. */
  readonly emptyRows?: "keep" | "skip";
}

/** A table in an engine, as a source of exact totals. Those are NOT PRIVATE until an estimator adds noise. */
export interface Database extends TotalsSource {
  /** Refuses an aggregation that this engine or this table cannot answer. It reads no row. */
  check(aggregation: Aggregation): void;
  /** Frees the engine's connections and memory. */
  close(): Promise<void>;
}

/** The queries of one aggregation. The many sums of a wide vector are spread over as many as the engine needs. */
function queriesOf(engine: Engine, given: Aggregation, seeds: readonly [number, number]): Query[] {
  const aggregation = withoutVectorSums(given);
  const [{ sums = [] }, most] = [aggregation, (engine.dialect.mostOutputs ?? Infinity) - 1];
  if (!given.vectorSums || sums.length <= most) return [compileQuery(engine, aggregation, seeds)];
  return Array.from({ length: Math.ceil(sums.length / most) }, (_, part) =>
    compileQuery(engine, { ...aggregation, sums: sums.slice(part * most, (part + 1) * most) }, seeds),
  );
}

const toStandardError = (message: string): void => void process.stderr.write(`warning (not private): ${message}\n`);

async function openEngine(options: TableOptions, warn: (message: string) => void): Promise<Engine> {
  const { url, table, pool, rowSecurity } = options ?? {};
  const scheme = pool
    ? "postgres"
    : typeof url === "string"
      ? /^(duckdb|postgres|postgresql|clickhouse):/.exec(url)?.[1]
      : undefined;
  if (!scheme) throw new InputError("data.url", "must start with duckdb:, postgres:// or clickhouse://.");
  if (table !== undefined && !(typeof table === "string" && table !== "" && isStorable(table))) {
    throw new InputError("data.table", "must be the name of a table or a view.");
  }
  if (scheme === "duckdb") return (await import("./duckdb/engine.js")).openDuckDb(options, warn);
  if (table === undefined) throw new InputError("data.table", "is required. Name a table or a view.");
  return scheme === "clickhouse"
    ? (await import("./clickhouse/engine.js")).openClickHouse(url, table)
    : (await import("./postgres/engine.js")).openPostgres(pool ?? url, table, rowSecurity);
}

/** Connects to an engine and reads the names and types of a table's columns. It also checks that text files are whole. */
export function openDatabase(options: DatabaseOptions): Promise<Database> {
  return openTable(options);
}

export async function openTable(options: TableOptions): Promise<Database> {
  const warn = options?.onWarning ?? toStandardError;
  const engine = await openEngine(options, warn);
  const reviewed = new Set<string>();
  let closing: Promise<void> | undefined;
  const requireOpen = (): void => {
    if (closing) throw new InputError("data", "the database is closed. Open it again.");
  };
  return {
    answersRowSets: true,
    check(aggregation) {
      requireOpen();
      queriesOf(engine, aggregation, [0, 0]);
    },
    async totals(aggregations, { signal, random = secureRandom() } = {}) {
      requireOpen();
      const seeds = [random.uint32(), random.uint32()] as const;
      const queries = aggregations.map((aggregation) => queriesOf(engine, aggregation, seeds));
      const doubtful = numbersHeldAsText(engine, aggregations).filter((name) => !reviewed.has(name));
      if (doubtful.length > 0) queries.push(queriesOf(engine, readabilityOf(doubtful), seeds));
      const distinct = [...new Set(queries.flat().map(({ sql }) => sql))];
      const answers = await engine.run(distinct, signal);
      const totals = queries.map((own) => {
        const parts = own.map(({ sql, read }) => read(answers[distinct.indexOf(sql)]));
        return { ...parts[0], sums: parts.flatMap(({ sums }) => sums) };
      });
      for (const name of doubtful) reviewed.add(name);
      const [review] = totals.splice(aggregations.length);
      if (review) for (const warning of unreadableWarnings(doubtful, review)) warn(warning);
      return totals;
    },
    close: () => (closing ??= engine.close()),
  };
}
