import { openDataset } from "hushstat";
import { createRequire } from "node:module";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { PASSWORD, startClickHouse, startPostgres } from "../../../sql/test/servers.js";
import { everyTaskAgrees, ROWS, SQL_ROWS, sqlColumns } from "../every-task.js";

const { Pool } = createRequire(new URL("../../../sql/", import.meta.url))("pg");

let [postgres, shards] = [undefined, []];
beforeAll(async () => {
  for (const variable of ["PGPASSWORD", "CLICKHOUSE_PASSWORD"]) vi.stubEnv(variable, PASSWORD);
  [postgres, shards] = await Promise.all([startPostgres(), startClickHouse()]);
  await postgres.run(`CREATE TABLE visits (${sqlColumns("text", "float8")}); INSERT INTO visits VALUES ${SQL_ROWS}`);
  for (const [place, shard] of shards.entries()) {
    await shard.run(`CREATE TABLE part (${sqlColumns("Nullable(String)", "Nullable(Float64)")}) ENGINE = Memory`);
    await shard.run(`INSERT INTO part VALUES ${SQL_ROWS.filter((_, row) => row % 2 === place)}`);
  }
  await shards[0].run("CREATE TABLE visits AS part ENGINE = Distributed(shards, default, part)");
}, 180_000);
afterAll(async () => {
  vi.unstubAllEnvs();
  await Promise.all([postgres, ...shards].map((server) => server?.stop()));
});

everyTaskAgrees(
  () => ({
    PostgreSQL: { url: postgres.url, table: "visits" },
    ClickHouse: { url: shards[0].url, table: "visits" },
  }),
  true,
);

test("a data set borrows a pool's one connection, and gives it back as it found it", async () => {
  const pool = new Pool({ connectionString: postgres.url, max: 1 });
  onTestFinished(() => pool.end());
  const settings = () => pool.query("SELECT name, setting FROM pg_settings ORDER BY name").then(({ rows }) => rows);
  const before = await settings();
  const visits = await openDataset({
    data: { pool, table: "visits" },
    columns: { kept: { bounds: [0, 3] } },
    budget: { epsilon: 1e7 },
  });
  const answers = await Promise.all(
    [0, 1, 2].map((kept) => visits.run({ method: "count", where: { kept }, epsilon: 1e6 })),
  );
  expect(answers.map(({ value }) => value)).toEqual(
    [0, 1, 2].map((level) => ROWS.filter(({ kept }) => kept === level).length),
  );
  expect(await settings()).toEqual(before);
  await pool.query("CREATE TABLE still_writable (c int)");
});
