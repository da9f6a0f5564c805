import { runStatements } from "@hushstat/sql/internal";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Unavailable, type Cases, type Check } from "../../../bench/cases.js";
import { MissingProgram, PASSWORD, startClickHouse, startPostgres } from "../../sql/test/servers.js";
import { auditQuery } from "../test/audited-query.js";
import { differences, noiseless, openPlain } from "../test/plain-answers.js";
import { randomQuery } from "../test/random-queries.js";
import { inMemory, placed, ROWS, statementsFor, TABLES } from "../test/shop.js";

const QUERIES = 500;

async function compared(where: string, tables: Parameters<typeof noiseless>[0]): Promise<Check> {
  const [ask, wrong] = [await openPlain(), [] as string[]];
  for (let seed = 0; seed < QUERIES; seed++) {
    const query = randomQuery(seed);
    const [found] = await noiseless(tables, query.sql).then(
      (rows) => differences(query, rows, ask),
      (error) => [String(error)],
    );
    if (found) wrong.push(`seed ${seed}: ${found}`);
  }
  const name = `of ${QUERIES} random queries without noise, those that differ from DuckDB's plain answer, ${where}`;
  return {
    name,
    ours: wrong.length,
    expected: 0,
    tolerance: 0,
    ...(wrong.length > 0 && { note: wrong.slice(0, 5).join("; ") }),
  };
}

const inEngine = (url: string): Parameters<typeof noiseless>[0] => placed(TABLES, (table) => ({ url, table }));

async function started<Servers>(start: () => Promise<Servers>): Promise<Servers> {
  process.env.PGPASSWORD = process.env.CLICKHOUSE_PASSWORD = PASSWORD;
  return start().catch((error) =>
    Promise.reject(error instanceof MissingProgram ? new Unavailable(error.message) : error),
  );
}

export default {
  async *memory() {
    yield await compared("in memory", inMemory());
  },
  async *duckdb() {
    const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
    const url = `duckdb:${join(folder, "shop.duckdb")}`;
    await runStatements(url, statementsFor("duckdb"));
    yield await compared("in DuckDB", inEngine(url)).finally(() => rmSync(folder, { recursive: true }));
  },
  async *postgres() {
    const server = await started(startPostgres);
    try {
      for (const statement of statementsFor("postgres")) await server.run(statement);
      yield await compared("in PostgreSQL", inEngine(server.url));
    } finally {
      await server.stop();
    }
  },
  async *clickhouse() {
    const shards = await started(startClickHouse);
    try {
      // Alternate rows go to each shard, so that most people have rows on both.
      for (const [place, shard] of shards.entries()) {
        const parts = Object.entries(ROWS).map(([name, rows]) => [
          `${name}_part`,
          rows.filter((_, row) => row % 2 === place),
        ]);
        for (const statement of statementsFor("clickhouse", Object.fromEntries(parts))) await shard.run(statement);
      }
      for (const name of Object.keys(ROWS))
        await shards[0].run(`CREATE TABLE ${name} AS ${name}_part ENGINE = Distributed(shards, default, ${name}_part)`);
      yield await compared("on two ClickHouse shards", inEngine(shards[0].url));
    } finally {
      await Promise.all(shards.map((shard) => shard.stop()));
    }
  },
  async *audit() {
    const faults: string[] = [];
    const seeds = Array.from({ length: QUERIES }, (_, seed) => seed).filter((seed) =>
      / JOIN /.test(randomQuery(seed).sql),
    );
    for (const seed of seeds.slice(0, 100)) {
      const [{ pairs, finding }] = (await auditQuery(seed, 10)).stores;
      if (finding || pairs < 10) faults.push(`seed ${seed}: ${finding?.message ?? "it did not run"}`);
    }
    const name = "of 100 random queries with joins, those with a finding in 10 pairs of neighbours";
    yield {
      name,
      ours: faults.length,
      expected: 0,
      tolerance: 0,
      ...(faults.length > 0 && { note: faults.slice(0, 5).join("; ") }),
    };
  },
} satisfies Cases<Check>;
