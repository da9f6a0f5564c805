// A private group-by beside the plain query, on the same table in the same engine.
import { DuckDBInstance } from "@duckdb/node-api";
import { openBudget } from "@hushstat/accounting";
import type { Aggregation } from "@hushstat/core";
import { copyOf, quantizer } from "@hushstat/data/internal";
import { onSource } from "@hushstat/mechanisms";
import { groupBy } from "@hushstat/statistics";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { seconds, Unavailable, type Cases, type Comparison } from "../../../bench/cases.js";
import { openDatabase } from "../dist/index.js";
import { openTables } from "../dist/internal.js";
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

/** One row for each person. */
const personColumns = (id: string, hash: string): string =>
  `CAST(${id} AS INTEGER) AS id, CAST(${hash} % 3 AS INTEGER) AS tier`;

const [person, amount] = [
  { name: "person", type: "text" },
  { name: "amount", type: "numeric" },
] as const;
const tier = { name: "tier", type: "categorical", levels: [0, 1, 2] } as const;

/** A count and a sum by a column of the people, under a cap of 5 rows. */
const JOINED: Aggregation = {
  from: {
    type: "join",
    kind: "inner",
    from: { type: "scan", table: "sales", owner: person },
    other: { type: "scan", table: "people", owner: { name: "id", type: "text" } },
    columns: [copyOf(amount)],
    otherColumns: [copyOf(tier)],
  },
  unit: { column: person, maxRows: 5, mayWeigh: true },
  keys: [{ type: "levels", column: tier, levels: tier.levels }],
  values: [quantizer([0, 100], 32).term(amount, NaN)],
  sums: [[0]],
};

/** `plain` has the engine's own count of distinct people, and its own join. */
async function* compare(
  engine: string,
  url: string,
  run: (query: string) => unknown,
  plain: { readonly distinct: string; readonly join: string },
): AsyncIterable<Comparison> {
  const [database, both] = [
    await openDatabase({ url, table: "sales" }),
    await openTables({ sales: { url, table: "sales" }, people: { url, table: "people" } }),
  ];
  const release = (unit?: { maxRows: number; maxGroups?: number }): Promise<unknown> => {
    const estimator = onSource(groupBy({ levels: REGIONS, bounds: [0, 100], epsilon: 1, unit }), {
      group: [{ name: "region", type: "categorical", levels: REGIONS }],
      x: [amount],
      person: unit && person,
    });
    return openBudget({ epsilon: 1 }).run(estimator, database);
  };
  const beside = async (what: string, query: string, runs = 1): Promise<Pick<Comparison, "beside" | "baseline">> => ({
    beside: what,
    baseline: await seconds(() => run(query), runs),
  });
  try {
    const name = `group-by of ${ROWS / 1e6} million rows in ${engine}`;
    yield { name, ours: await seconds(release, 3), ...(await beside("the plain query", PLAIN, 3)), target: 1 / 1.5 };
    const withPeople = await beside(
      "the plain query with COUNT(DISTINCT person)",
      PLAIN.replace("avg(amount)", plain.distinct),
    );
    yield {
      name: `${name}, with maxRows`,
      ours: await seconds(() => release({ maxRows: 5 }), 1),
      ...withPeople,
      target: 1 / 1.1,
    };
    const ours = await seconds(() => release({ maxRows: 5, maxGroups: 3 }), 1);
    yield { name: `${name}, with maxRows and maxGroups`, ours, ...withPeople, target: 1 / 2 };
    const joined = await beside(
      "the plain join",
      `SELECT tier, count(*), sum(amount) FROM ${plain.join} GROUP BY tier`,
    );
    yield {
      name: `${name}, joined with its people, with maxRows`,
      ours: await seconds(() => both.totals([JOINED]), 1),
      ...joined,
    };
  } finally {
    await Promise.all([database.close(), both.close()]);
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
      await writing.run(
        `CREATE TABLE people AS SELECT ${personColumns("range", "hash(range)")} FROM range(${ROWS / ROWS_EACH})`,
      );
      writing.closeSync();
      writer.closeSync();
      const reader = await DuckDBInstance.create(path, { access_mode: "READ_ONLY" });
      const reading = await reader.connect();
      yield* compare("DuckDB", `duckdb:${path}`, (query) => reading.runAndReadAll(query), {
        distinct: "count(DISTINCT person)",
        join: "sales JOIN people ON id = person",
      });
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
      const people = personColumns("number", "intHash64(number)").replaceAll("INTEGER", "Int32");
      await shards[0].run(`CREATE TABLE people ENGINE = Log AS SELECT ${people} FROM numbers(${ROWS / ROWS_EACH})`);
      yield* compare("two ClickHouse shards", shards[0].url, shards[0].run, {
        distinct: "uniqExact(person)",
        join: "sales GLOBAL ALL INNER JOIN (SELECT id AS person, tier FROM people) USING (person)",
      });
    } finally {
      await Promise.all(shards.map((shard) => shard.stop()));
    }
  },
} satisfies Cases<Comparison>;
