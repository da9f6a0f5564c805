// Logistic regression with intervals inside an engine, beside the same task on columns in memory.
import { runWithoutBudget } from "@hushstat/accounting";
import { insecureSeededRandom, type ColumnSpec, type TotalsSource } from "@hushstat/core";
import { onSource } from "@hushstat/mechanisms";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Unavailable, type Cases, type Comparison } from "../../../bench/cases.js";
import { logisticRegression, type LinearModel } from "../../regression/dist/index.js";
import { openDatabase, type DatabaseOptions } from "../dist/index.js";
import { runStatements } from "../dist/internal.js";
import { MissingProgram, PASSWORD, startClickHouse } from "../test/servers.js";

const ROWS = Number(process.env.HUSHSTAT_ENGINE_ROWS ?? 1e8) / 10;
const SLOPES = Array.from({ length: 10 }, (_, place) => (place - 4) / 50);
const NAMES = SLOPES.map((_, place) => `x${place}`);
const estimator = logisticRegression({
  features: NAMES.map((name) => ({ name, bounds: [0, 10] })),
  target: { levels: [0, 1] },
  epsilon: 1,
  delta: 1e-6,
});

/** Ten uniform features, and a label whose log odds are linear in them. */
function rowsSql(hashOf: (salt: number) => string, from: string): string {
  const features = NAMES.map((name, salt) => `(${hashOf(salt)} % 10000) / 1000 AS ${name}`);
  const odds = NAMES.map((name, place) => `${SLOPES[place]} * ${name}`).join(" + ");
  return `SELECT ${NAMES}, CAST(u < 1 / (1 + exp(0 - (${odds}))) AS INTEGER) AS y FROM (SELECT ${features}, (${hashOf(10)} % 1000000) / 1000000 AS u FROM ${from})`;
}

/** The time of one fit, which must find the true slopes. */
async function timeFit(fit: () => Promise<{ value: LinearModel }>): Promise<number> {
  const started = performance.now();
  const [, ...slopes] = (await fit()).value.coefficients;
  if (!slopes.every(({ estimate, standardError = 0 }, place) => Math.abs(estimate - SLOPES[place]) < 6 * standardError))
    throw new Error("The fit is wrong.");
  return (performance.now() - started) / 1000;
}

function inMemory(): Promise<number> {
  const random = insecureSeededRandom(1);
  const columns = SLOPES.map(() => new Float64Array(ROWS).map(() => 10 * random.uniform()));
  const odds = (row: number): number => columns.reduce((sum, cells, place) => sum + SLOPES[place] * cells[row], 0);
  const y = new Float64Array(ROWS).map((_, row) => Number(random.uniform() < 1 / (1 + Math.exp(-odds(row)))));
  return timeFit(() => runWithoutBudget(estimator, { x: { columns }, y }));
}

async function* compare(engine: string, where: DatabaseOptions): AsyncIterable<Comparison> {
  const database = await openDatabase(where);
  let [scans, megabytes] = [0, 0];
  const counted: TotalsSource = {
    ...database,
    async totals(aggregations, options) {
      const totals = await database.totals(aggregations, options);
      const { heapTotal, external } = process.memoryUsage();
      [scans, megabytes] = [scans + aggregations.length, Math.max(megabytes, (heapTotal + external) / 1e6)];
      return totals;
    },
  };
  const roles = {
    x: NAMES.map((name): ColumnSpec => ({ name, type: "numeric" })),
    y: [{ name: "y", type: "categorical", levels: [0, 1] } as const],
  };
  const ours = await timeFit(() => runWithoutBudget(onSource(estimator, roles), counted)).finally(() =>
    database.close(),
  );
  const name = `logistic regression of ${ROWS / 1e6} million rows by 10 in ${engine}`;
  yield { name: `${name}, scans`, ours: scans, baseline: 20, unit: "scans", beside: "the goal", target: 1 };
  yield {
    name: `${name}, outside the engine`,
    ours: megabytes,
    baseline: 300,
    unit: "MB",
    beside: "the goal",
    target: 1,
  };
  yield { name, ours, baseline: await inMemory(), beside: "columns in memory" };
}

export default {
  async *"logistic regression in DuckDB"() {
    const directory = mkdtempSync(join(tmpdir(), "hushstat-bench-"));
    const url = `duckdb:${join(directory, "trial.duckdb")}`;
    try {
      await runStatements(url, [
        `CREATE TABLE trial AS ${rowsSql((salt) => `hash(11 * range + ${salt})`, `range(${ROWS})`)}`,
      ]);
      yield* compare("DuckDB", { url, table: "trial" });
    } finally {
      rmSync(directory, { recursive: true });
    }
  },

  async *"logistic regression in two ClickHouse shards"() {
    const shards = await startClickHouse().catch((error: unknown) => {
      throw error instanceof MissingProgram ? new Unavailable(error.message) : error;
    });
    process.env.CLICKHOUSE_PASSWORD = PASSWORD;
    try {
      const rowsOf = (shard: number): string =>
        rowsSql((salt) => `intHash64(22 * number + ${11 * shard + salt})`, `numbers(${ROWS / 2})`).replace(
          "INTEGER",
          "Int32",
        );
      await Promise.all(shards.map((shard, place) => shard.run(`CREATE TABLE part ENGINE = Log AS ${rowsOf(place)}`)));
      await shards[0].run("CREATE TABLE trial AS part ENGINE = Distributed(shards, default, part)");
      yield* compare("two ClickHouse shards", { url: shards[0].url, table: "trial" });
    } finally {
      await Promise.all(shards.map((shard) => shard.stop()));
    }
  },
} satisfies Cases<Comparison>;
