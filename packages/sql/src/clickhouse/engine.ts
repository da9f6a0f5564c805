import type { Engine, Relation, Rows, Sql } from "../engine.js";
import { codeOf, guarded, loadDriver, noSuchTable, tablePaths, unreachable, withheld } from "../failures.js";
import { parseServerUrl } from "../server-url.js";
import { clickHouseColumn, clickHouseDialect, quoteName, sketchCell } from "./dialect.js";
import { querySettings, requireNoOverride } from "./settings.js";

/** The driver's limit is on silence, and a long query is silent. */
const SILENCE_MILLISECONDS = 24 * 3_600_000;
const OPENING_MILLISECONDS = 60_000;

const PROBLEMS: readonly (readonly [codes: readonly number[], problem: string])[] = [
  [[192, 193, 194, 195, 516], "ClickHouse refused the login. Check the user in the URL, and set CLICKHOUSE_PASSWORD."],
  [[81], "ClickHouse has no such database. Check the end of the URL."],
  [[291, 497], "this user may not read the table. Grant it SELECT."],
  [
    [3, 32, 198, 209, 210, 279, 369],
    "a ClickHouse shard is down or lacks the table, and totals without it would be wrong. Bring it back, and run again.",
  ],
  [
    [158, 159, 160, 191, 241, 307, 396],
    "the query passed one of this ClickHouse user's limits on rows, time or memory. Raise it.",
  ],
  [[164, 452], "ClickHouse does not let this user change the settings that keep totals whole. Give it readonly = 2."],
];

function explain(error: unknown, host: string): string {
  // The driver does not parse the errors of old servers.
  const code = /^Code: (\d+)/.exec((error as Error)?.message)?.[1] ?? codeOf(error);
  if (!code || !/^\d+$/.test(code)) return `${unreachable("ClickHouse", host, code)} The port is that of HTTP.`;
  return PROBLEMS.find(([codes]) => codes.includes(Number(code)))?.[1] ?? withheld("ClickHouse", code);
}

/** Reads a table's columns, and what the server can do. */
export async function describeTable(ask: (query: Sql) => Promise<Rows>, table: string): Promise<Relation> {
  const { text } = clickHouseDialect;
  for (const path of tablePaths(table)) {
    const database = path.length > 1 ? text(path[0]) : "currentDatabase()";
    const named = `database = ${database} AND name = ${text(path[path.length - 1])}`;
    const [found] = await ask(`SELECT create_table_query FROM system.tables WHERE ${named}`);
    if (!found) continue;
    requireNoOverride(String(found[0]));
    const from = path.map(quoteName).join(".");
    const described = (await ask(`DESCRIBE TABLE ${from}`)) as string[][];
    const columns = new Map(described.map(([name, type]) => [name, clickHouseColumn(name, type)]));
    const hashing = await ask("SELECT name FROM system.functions WHERE name IN ('xxHash64', 'bitCount')");
    // This reaches every shard, so one that is down shows before any charge.
    await ask(`SELECT count(*) FROM ${from} WHERE 1 = 0`);
    return {
      dialect: { ...clickHouseDialect, ...(hashing.length === 2 && { sketchCell }) },
      from,
      names: [...columns.keys()],
      column: (name) => columns.get(name),
    };
  }
  throw noSuchTable(table);
}

export async function openClickHouse(address: string, table: string): Promise<Engine> {
  const url = parseServerUrl(address, "CLICKHOUSE_PASSWORD", ["secure"]);
  const driver = await loadDriver("@clickhouse/client", () => import("@clickhouse/client"));
  const isSecure = !["false", "0", null].includes(url.searchParams.get("secure"));
  const host = `${url.hostname}:${url.port || (isSecure ? 8443 : 8123)}`;
  const client = driver.createClient({
    url: `${isSecure ? "https" : "http"}://${host}`,
    username: decodeURIComponent(url.username) || "default",
    password: process.env.CLICKHOUSE_PASSWORD ?? "",
    database: decodeURIComponent(url.pathname.slice(1)) || undefined,
    request_timeout: SILENCE_MILLISECONDS,
    keep_alive: { enabled: false },
    // Its log would print the server's messages.
    log: { level: driver.ClickHouseLogLevel.OFF },
  });
  let settings: Record<string, string> = {};
  const ask = async (query: Sql, signal?: AbortSignal): Promise<Rows> => {
    // Without the wait, an error could come after part of an answer.
    const clickhouse_settings = { ...settings, wait_end_of_query: 1 } as const;
    const answer = await client.query({ query, format: "JSONCompact", clickhouse_settings, abort_signal: signal });
    const { data, exception } = (await answer.json()) as { data: Rows; exception?: string };
    if (exception !== undefined) throw new Error(exception);
    return data;
  };
  const explained = (error: unknown): string => explain(error, host);

  try {
    const relation = await guarded(explained, async () => {
      const deadline = AbortSignal.timeout(OPENING_MILLISECONDS);
      const current = new Map((await ask("SELECT name, value FROM system.settings", deadline)) as [string, string][]);
      settings = querySettings(current);
      return describeTable((query) => ask(query, deadline), table);
    });
    const run = async (queries: readonly Sql[], signal?: AbortSignal): Promise<Rows[]> => {
      const answers: Rows[] = [];
      for (const query of queries) answers.push(await guarded(explained, () => ask(query, signal), signal));
      return answers;
    };
    return { ...relation, run, close: () => client.close() };
  } catch (error) {
    await client.close();
    throw error;
  }
}
