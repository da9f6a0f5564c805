import type { Engine, Relation, Rows, Sql } from "../engine.js";
import { guarded, noSuchTable, tablePaths } from "../failures.js";
import { clickHouseServer } from "./connection.js";
import { clickHouseColumn, clickHouseDialect, quoteName, sketchCell } from "./dialect.js";
import { querySettings } from "./settings.js";
import { needsFinal } from "./storage.js";

const OPENING_MILLISECONDS = 60_000;

/** Reads a table's columns, and what the server can do. `mergesAll` says that its setting `final` is on. */
export async function describeTable(
  ask: (query: Sql) => Promise<Rows>,
  table: string,
  mergesAll = false,
): Promise<Relation> {
  const { text } = clickHouseDialect;
  for (const path of tablePaths(table)) {
    const database = path.length > 1 ? text(path[0]) : "currentDatabase()";
    const named = `database = ${database} AND name = ${text(path[path.length - 1])}`;
    const [found] = (await ask(`SELECT database, name FROM system.tables WHERE ${named}`)) as string[][];
    if (!found) continue;
    const from = path.map(quoteName).join(".");
    const described = (await ask(`DESCRIBE TABLE ${from}`)) as string[][];
    const columns = new Map(described.map(([name, type]) => [name, clickHouseColumn(name, type)]));
    const hashing = await ask("SELECT name FROM system.functions WHERE name IN ('xxHash64', 'bitCount')");
    // This reaches every shard, so one that is down shows before any charge.
    await ask(`SELECT count(*) FROM ${from} WHERE 1 = 0`);
    const isFinal = await needsFinal(ask, { database: found[0], name: found[1] }, mergesAll);
    return {
      dialect: { ...clickHouseDialect, ...(hashing.length === 2 && { sketchCell }) },
      from: isFinal ? `${from} FINAL` : from,
      names: [...columns.keys()],
      column: (name) => columns.get(name),
    };
  }
  throw noSuchTable(table);
}

export async function openClickHouse(address: string, tables: readonly string[]): Promise<Engine> {
  const { client, explain: explained } = await clickHouseServer(address);
  let settings: Record<string, string> = {};
  const ask = async (query: Sql, signal?: AbortSignal): Promise<Rows> => {
    // Without the wait, an error could come after part of an answer.
    const clickhouse_settings = { ...settings, wait_end_of_query: 1 } as const;
    const answer = await client.query({ query, format: "JSONCompact", clickhouse_settings, abort_signal: signal });
    const { data, exception } = (await answer.json()) as { data: Rows; exception?: string };
    if (exception !== undefined) throw new Error(exception);
    return data;
  };

  try {
    const relations = await guarded(explained, async () => {
      const deadline = AbortSignal.timeout(OPENING_MILLISECONDS);
      const current = new Map((await ask("SELECT name, value FROM system.settings", deadline)) as [string, string][]);
      settings = querySettings(current);
      const [described, mergesAll] = [[] as Relation[], (settings.final ?? current.get("final")) === "1"];
      for (const table of tables)
        described.push(await describeTable((query) => ask(query, deadline), table, mergesAll));
      return described;
    });
    const run = async (queries: readonly Sql[], signal?: AbortSignal): Promise<Rows[]> => {
      const answers: Rows[] = [];
      for (const query of queries) answers.push(await guarded(explained, () => ask(query, signal), signal));
      return answers;
    };
    return { relations, run, close: () => client.close() };
  } catch (error) {
    await client.close();
    throw error;
  }
}
