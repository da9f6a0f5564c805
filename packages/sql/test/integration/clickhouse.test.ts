import { afterAll, beforeAll, describe, vi } from "vitest";
import { openDatabase } from "../../src/index.js";
import { engineSuite } from "../engine-suite.js";
import { quote } from "../sample.js";
import { PASSWORD, startClickHouse, type Server } from "../servers.js";

let shards: Server[] = [];
beforeAll(async () => {
  vi.stubEnv("CLICKHOUSE_PASSWORD", PASSWORD);
  shards = await startClickHouse();
}, 180_000);
afterAll(async () => {
  vi.unstubAllEnvs();
  await Promise.all(shards.map((shard) => shard.stop()));
});

const open = (table: string, user = "lax") =>
  openDatabase({ url: shards[0].url.replace("default@", `${user}@`), table });

let made = 0;
async function create(table: string, columns: string, rows: readonly string[]) {
  const part = `part${made++}`;
  for (const [place, shard] of shards.entries()) {
    const own = rows.filter((_, row) => row % 2 === place);
    await shard.run(`CREATE TABLE ${part} (${columns}) ENGINE = Memory`);
    if (own.length > 0) await shard.run(`INSERT INTO ${part} VALUES (${own.join("), (")})`);
  }
  await shards[0].run(
    `CREATE TABLE ${quote("ClickHouse", table)} AS ${part} ENGINE = Distributed(shards, default, ${part})`,
  );
  return open(table);
}

describe("ClickHouse on two shards", () => engineSuite({ engine: "ClickHouse", create }, 60));
