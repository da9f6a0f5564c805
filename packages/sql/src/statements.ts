// Changes a database. Only the audit of a plan does that, to fill tables of its own with made-up rows.
import { InputError } from "@hushstat/core";
import { guarded, loadDriver } from "./failures.js";

async function inDuckDb(path: string, statements: readonly string[]): Promise<void> {
  const driver = await loadDriver("@duckdb/node-api", () => import("@duckdb/node-api"));
  const instance = await driver.DuckDBInstance.create(path);
  const connection = await instance.connect();
  try {
    for (const statement of statements) await connection.run(statement);
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

async function inPostgres(url: string, statements: readonly string[]): Promise<void> {
  const { connected } = await (await import("./postgres/connection.js")).postgresServer(url);
  await connected((client) => client.query(statements.join(";\n")));
}

async function inClickHouse(url: string, statements: readonly string[]): Promise<void> {
  const { client, explain } = await (await import("./clickhouse/connection.js")).clickHouseServer(url);
  try {
    for (const query of statements) await guarded(explain, () => client.command({ query }));
  } finally {
    await client.close();
  }
}

/** Runs statements in turn, in the database that a URL names. */
export function runStatements(url: string, statements: readonly string[]): Promise<void> {
  if (url.startsWith("duckdb:")) return inDuckDb(url.slice("duckdb:".length), statements);
  if (/^postgres(ql)?:/.test(url)) return inPostgres(url, statements);
  if (url.startsWith("clickhouse:")) return inClickHouse(url, statements);
  throw new InputError("--engine", "must start with postgres:// or clickhouse://.");
}
