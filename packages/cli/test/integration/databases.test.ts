import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { PASSWORD, startClickHouse, startPostgres } from "../../../sql/test/servers.js";
import { folderWith, hushstat } from "../harness.js";

const plan = {
  unit: { column: "person", maxRows: 2 },
  columns: { age: { bounds: [0, 100] }, smoker: { levels: ["no", "yes"] } },
  budget: { epsilon: 1e7 },
  analyses: [
    { method: "count", epsilon: 1e6 },
    { method: "sum", x: "age", where: { smoker: "yes" }, epsilon: 1e6 },
  ],
};
/** Person a has two rows in each half. */
const HALVES = [
  "('a', 30, 'yes'), ('a', 30, 'yes'), ('b', 500, 'yes')",
  "('a', 30, 'yes'), ('a', 30, 'yes'), ('c', 7, 'no')",
];
const VALUES = [4, expect.closeTo(160, 1)];

/** Runs the plan, and gives all that it printed and wrote. */
async function run(url, variable, password = PASSWORD) {
  vi.stubEnv(variable, password);
  onTestFinished(() => void vi.unstubAllEnvs());
  const folder = folderWith({ "plan.json": plan });
  const [ledger, report] = [join(folder, "ledger"), join(folder, "report.html")];
  const flags = ["--data", url, "--table", "visits", "--ledger", ledger, "--report", report, "--json"];
  const { code, out, error } = await hushstat("run", join(folder, "plan.json"), ...flags);
  const written = [ledger, report].filter(existsSync).map((path) => readFileSync(path, "utf8"));
  expect([out, error, ...written].join()).not.toContain(password);
  return { code, error, files: written.length, values: out && JSON.parse(out).results.map(({ value }) => value) };
}

const NOTHING = { code: 2, files: 0, values: "", error: expect.stringMatching(/^hushstat: data/) };

test("a plan runs in PostgreSQL, and a wrong password spends and releases nothing", async () => {
  const server = await startPostgres();
  onTestFinished(server.stop);
  await server.run(`CREATE TABLE visits (person text, age float8, smoker text); INSERT INTO visits VALUES ${HALVES}`);
  expect(await run(server.url, "PGPASSWORD")).toEqual({ code: 0, error: "", files: 2, values: VALUES });
  expect(await run(server.url, "PGPASSWORD", "n0t-this-one")).toEqual(NOTHING);
});

test("a plan caps a person once across shards, and with one down spends and releases nothing", async () => {
  const shards = await startClickHouse();
  onTestFinished(async () => void (await Promise.all(shards.map((shard) => shard.stop()))));
  for (const [place, shard] of shards.entries()) {
    await shard.run("CREATE TABLE part (person String, age Float64, smoker String) ENGINE = Memory");
    await shard.run(`INSERT INTO part VALUES ${HALVES[place]}`);
  }
  await shards[0].run("CREATE TABLE visits AS part ENGINE = Distributed(shards, default, part)");
  const url = shards[0].url.replace("default@", "lax@");
  expect(await run(url, "CLICKHOUSE_PASSWORD")).toEqual({ code: 0, error: "", files: 2, values: VALUES });
  await shards[1].stop();
  expect(await run(url, "CLICKHOUSE_PASSWORD")).toEqual(NOTHING);
});
