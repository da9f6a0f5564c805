import type { ClientBase } from "pg";
import type { Rows } from "../engine.js";
import { codeOf, guarded, loadDriver, unreachable, withheld } from "../failures.js";
import { parseServerUrl } from "../server-url.js";
import { connectByAny, explainTls, takeTransports, TLS_PARAMETERS } from "./tls.js";

const CONNECT_MILLISECONDS = 30_000;
const LOGIN = "PostgreSQL refused the login. Check the user in the URL, and set PGPASSWORD.";
const CONFLICT =
  "this PostgreSQL replica cancelled the query, which conflicted with recovery. Use the primary, turn on hot_standby_feedback, or raise max_standby_streaming_delay.";

function explain(error: unknown, host: string): string {
  const code = codeOf(error);
  // The driver itself objects when a password is wanted and there is none, and PgBouncer has one code for every refusal.
  const isAboutLogin = (!code || code === "08P01") && /password|authentication|no such user/i.test(String(error));
  if (code?.startsWith("28") || isAboutLogin) return LOGIN;
  // A transaction that only reads can conflict with nothing but a replica's recovery.
  if (code === "40001") return CONFLICT;
  if (!code || !/^[0-9A-Z]{2}[0-9P][0-9]{2}$/.test(code) || /^(08|57P)/.test(code))
    return unreachable("PostgreSQL", host, code);
  if (code === "3D000") return "PostgreSQL has no such database. Check the end of the URL.";
  if (code === "42501") return "this user may not use the table. Grant it SELECT, and for a ledger INSERT too.";
  if (code === "57014") return "PostgreSQL cancelled the query. Raise its statement_timeout.";
  if (code.startsWith("53")) return `PostgreSQL ran out of memory, disk or connections (${code}). Give it more.`;
  return withheld("PostgreSQL", code);
}

/** A pool may have parsers of its own that round large integers, so every value comes as text. */
const AS_TEXT = { getTypeParser: () => (text: string) => text };

export const ask = async (client: ClientBase, text: string, values?: unknown[]): Promise<Rows> =>
  (await client.query({ text, values, rowMode: "array", types: AS_TEXT })).rows;

/** A `pg.Pool`, as far as it is used here. */
export interface PostgresPool {
  connect(): Promise<{ release(isBroken?: boolean): void }>;
}

/** Lends `work` one of a pool's connections, and hands it back outside any transaction. */
async function borrowed<Value>(pool: PostgresPool, work: (client: ClientBase) => Promise<Value>): Promise<Value> {
  const client = (await pool.connect()) as ClientBase & { release(isBroken?: boolean): void };
  const ignore = (): void => undefined;
  client.on("error", ignore);
  try {
    return await work(client);
  } finally {
    const isBroken = await client.query("ROLLBACK").then(
      () => false,
      () => true,
    );
    if (!isBroken) client.off("error", ignore);
    client.release(isBroken);
  }
}

/** A server, and the way to work on it. Its errors hold none of the server's own text. */
export interface PostgresServer {
  /** The URL accepts the rows that row-level security lets this user see. */
  readonly acceptsRowSecurity: boolean;
  /** Each piece of work has a connection of its own, so that none is left idle or shared. */
  connected<Value>(work: (client: ClientBase) => Promise<Value>, signal?: AbortSignal): Promise<Value>;
}

/** `key` is what the server is for, which its errors name. */
export async function postgresServer(
  address: string | PostgresPool,
  key: "data" | "ledger" = "data",
): Promise<PostgresServer> {
  if (typeof address !== "string") {
    const explained = (error: unknown): string => explain(error, "the pool's host");
    return {
      acceptsRowSecurity: false,
      connected: (work, signal) => guarded(explained, () => borrowed(address, work), signal, key),
    };
  }
  const url = parseServerUrl(address, "PGPASSWORD", [...TLS_PARAMETERS, key === "data" ? "row_security" : "ledger"]);
  const acceptsRowSecurity = url.searchParams.get("row_security") === "on";
  for (const own of ["row_security", "ledger"]) url.searchParams.delete(own);
  const transports = await takeTransports(url);
  const { default: driver } = await loadDriver("pg", () => import("pg"));
  return {
    acceptsRowSecurity,
    connected: (work, signal) =>
      guarded(
        (error) => explainTls(error) ?? explain(error, url.host),
        async () => {
          const client = await connectByAny(transports, async (ssl) => {
            const made = new driver.Client({
              connectionString: url.href,
              ssl,
              application_name: "hushstat",
              connectionTimeoutMillis: CONNECT_MILLISECONDS,
              keepAlive: true,
            });
            // A lost connection also fails the query in hand.
            made.on("error", () => undefined);
            await made.connect().catch((error) => made.end().then(() => Promise.reject(error)));
            return made;
          });
          try {
            return await work(client);
          } finally {
            await client.end();
          }
        },
        signal,
        key,
      ),
  };
}
