import { afterAll, beforeAll, describe, vi } from "vitest";
import { joinSuite } from "../join-suite.js";
import { PASSWORD, startClickHouse, startPostgres, type Server } from "../servers.js";

const RUNS = Number(process.env.HUSHSTAT_TREES ?? 45);

beforeAll(() => void ["PGPASSWORD", "CLICKHOUSE_PASSWORD"].forEach((name) => vi.stubEnv(name, PASSWORD)));
afterAll(() => void vi.unstubAllEnvs());

describe("PostgreSQL", () => {
  let server: Server;
  beforeAll(async () => void (server = await startPostgres()), 180_000);
  afterAll(() => server?.stop());
  async function create(tables) {
    for (const { name, columns, rows } of tables)
      await server.run(`CREATE TABLE ${name} (${columns}); INSERT INTO ${name} VALUES (${rows.join("), (")})`);
    return server.url;
  }
  joinSuite({ engine: "PostgreSQL", create }, RUNS);
});

describe("ClickHouse on two shards", () => {
  let shards: Server[] = [];
  beforeAll(async () => void (shards = await startClickHouse()), 180_000);
  afterAll(() => Promise.all(shards.map((shard) => shard.stop())));
  async function create(tables) {
    for (const { name, columns, rows } of tables) {
      for (const [place, shard] of shards.entries()) {
        await shard.run(`CREATE TABLE ${name}_part (${columns}) ENGINE = Memory`);
        await shard.run(`INSERT INTO ${name}_part VALUES (${rows.filter((_, row) => row % 2 === place).join("), (")})`);
      }
      await shards[0].run(`CREATE TABLE ${name} AS ${name}_part ENGINE = Distributed(shards, default, ${name}_part)`);
    }
    return shards[0].url.replace("default@", "lax@");
  }
  joinSuite({ engine: "ClickHouse", create }, RUNS);
});
