import type { ClickHouseClient } from "@clickhouse/client";
import { codeOf, loadDriver, unreachable, withheld } from "../failures.js";
import { parseServerUrl } from "../server-url.js";

/** The driver's limit is on silence, and a long query is silent. */
const SILENCE_MILLISECONDS = 24 * 3_600_000;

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

const TOO_LONG =
  "the query is longer than this ClickHouse user may send, since it lists every level and edge. Give the user readonly = 2, raise its max_query_size and max_ast_elements, or declare fewer levels.";

function explain(error: unknown, host: string): string {
  // The driver does not parse the errors of old servers.
  const code = /^Code: (\d+)/.exec((error as Error)?.message)?.[1] ?? codeOf(error);
  if (!code || !/^\d+$/.test(code)) return `${unreachable("ClickHouse", host, code)} The port is that of HTTP.`;
  // A query that is cut off at max_query_size is a syntax error (62), which ours otherwise never are.
  if (code === "62" || code === "168") return TOO_LONG;
  return PROBLEMS.find(([codes]) => codes.includes(Number(code)))?.[1] ?? withheld("ClickHouse", code);
}

/** A client, which the caller must close, and our words for its errors. */
export async function clickHouseServer(
  address: string,
): Promise<{ client: ClickHouseClient; explain(error: unknown): string }> {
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
  return { client, explain: (error) => explain(error, host) };
}
