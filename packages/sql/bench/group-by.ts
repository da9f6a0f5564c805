// A private group-by beside the plain query, on the same table in the same engine.
import { DuckDBInstance } from "@duckdb/node-api";
import { openBudget } from "@hushstat/accounting";
import { onSource } from "@hushstat/mechanisms";
import { groupBy } from "@hushstat/statistics";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { seconds, Unavailable, type Cases, type Comparison } from "../../../bench/cases.js";
import { openDatabase, type DatabaseOptions } from "../dist/index.js";
import { MissingProgram, PASSWORD, startClickHouse } from "../test/servers.js";

const ROWS = Number(process.env.HUSHSTAT_ENGINE_ROWS ?? 1e8);
const ROWS_EACH = 10;
const REGIONS = Array.from({ length: 20 }, (_, region) => `region ${region}`);
const PLAIN = "SELECT region, count(*), sum(amount), avg(amount) FROM sales GROUP BY region";

/** Amounts are whole cents up to 102, so one in fifty is clamped. Each person has about ten rows, anywhere. */
const columns = (hashOf: (salt: number) => string): string =>
  `CAST(${hashOf(0)} % ${ROWS / ROWS_EACH} AS INTEGER) AS person, ` +
  `concat('region ', CAST(${hashOf(1)} % ${REGIONS.length} AS VARCHAR)) AS region, ` +
  `(${hashOf(2)} % 10200) / 100 AS amount`;

async function* compare(engine: string, where: DatabaseOptions, plain: () => unknown): AsyncIterable<Comparison> {
  const database = await openDatabase(where);
  const release = (unit?: { maxRows: number; maxGroups: number }): Promise<unknown> => {
    const estimator = onSource(groupBy({ levels: REGIONS, bounds: [0, 100], epsilon: 1, unit }), {
      group: [{ name: "region", type: "categorical", levels: REGIONS }],
      x: [{ name: "amount", type: "numeric" }],
      person: unit && { name: "person", type: "text" },
    });
    return openBudget({ epsilon: 1 }).run(estimator, database);
  };
  try {
    const name = `group-by of ${ROWS / 1e6} million rows in ${engine}`;
    const against = { beside: "the plain query", baseline: await seconds(plain, 3) };
    yield { name, ours: await seconds(release, 3), ...against, target: 1 / 1.5 };
    const started = performance.now();
    await release({ maxRows: 5, maxGroups: 3 });
    yield { name: `${name}, with caps on each person`, ours: (performance.now() - started) / 1000, ...against };
  } finally {
    await database.close();
  }
}

export default {
  async *"group-by in DuckDB"() {
    const directory = mkdtempSync(join(tmpdir(), "hushstat-bench-"));
    const path = join(directory, "sales.duckdb");
    try {
      const writer = await DuckDBInstance.create(path, { preserve_insertion_order: "false" });
      const writing = await writer.connect();
      await writing.run(
        `CREATE TABLE sales AS SELECT ${columns((salt) => `hash(3 * range + ${salt})`)} FROM range(${ROWS})`,
      );
      writing.closeSync();
      writer.closeSync();
      const reader = await DuckDBInstance.create(path, { access_mode: "READ_ONLY" });
      const reading = await reader.connect();
      yield* compare("DuckDB", { url: `duckdb:${path}`, table: "sales" }, () => reading.runAndReadAll(PLAIN));
      reading.closeSync();
      reader.closeSync();
    } finally {
      rmSync(directory, { recursive: true });
    }
  },

  async *"group-by in two ClickHouse shards"() {
    const shards = await startClickHouse().catch((error: unknown) => {
      throw error instanceof MissingProgram ? new Unavailable(error.message) : error;
    });
    process.env.CLICKHOUSE_PASSWORD = PASSWORD;
    try {
      const fill = (shard: number): string => {
        const list = columns((salt) => `intHash64(6 * number + ${3 * shard + salt})`);
        const typed = list.replace("INTEGER", "Int32").replace("VARCHAR", "String");
        return `CREATE TABLE part ENGINE = Log AS SELECT ${typed} FROM numbers(${ROWS / 2})`;
      };
      await Promise.all(shards.map((shard, place) => shard.run(fill(place))));
      await shards[0].run("CREATE TABLE sales AS part ENGINE = Distributed(shards, default, part)");
      yield* compare("two ClickHouse shards", { url: shards[0].url, table: "sales" }, () => shards[0].run(PLAIN));
    } finally {
      await Promise.all(shards.map((shard) => shard.stop()));
    }
  },
} satisfies Cases<Comparison>;
