import { InputError } from "@hushstat/core";
import type { Client } from "pg";
import type { Engine, Rows } from "../engine.js";
import { codeOf, guarded, loadDriver, noSuchTable, tablePaths, unreachable, withheld } from "../failures.js";
import { parseServerUrl } from "../server-url.js";
import { quoteName } from "../standard-sql.js";
import { postgresColumn, postgresDialect } from "./dialect.js";

const OLDEST_VERSION = 14;
const CONNECT_MILLISECONDS = 30_000;
const BEGIN = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL DateStyle = ISO; SET LOCAL jit = off";

const COLUMNS = `
  SELECT attname, coalesce(base.typname, own.typname), own.typcategory
  FROM pg_attribute JOIN pg_type own ON own.oid = atttypid LEFT JOIN pg_type base ON base.oid = own.typbasetype
  WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped ORDER BY attnum`;

const LOGIN = "PostgreSQL refused the login. Check the user in the URL, and set PGPASSWORD.";

function explain(error: unknown, host: string): string {
  const code = codeOf(error);
  // The driver itself objects when a password is wanted and there is none.
  if (code?.startsWith("28") || (!code && /password/i.test(String(error)))) return LOGIN;
  if (!code || !/^[0-9A-Z]{2}[0-9P][0-9]{2}$/.test(code) || /^(08|57P)/.test(code))
    return unreachable("PostgreSQL", host, code);
  if (code === "3D000") return "PostgreSQL has no such database. Check the end of the URL.";
  if (code === "42501") return "this user may not read the table. Grant it SELECT.";
  if (code === "57014") return "PostgreSQL cancelled the query. Raise its statement_timeout.";
  if (code.startsWith("53")) return `PostgreSQL ran out of memory, disk or connections (${code}). Give it more.`;
  return withheld("PostgreSQL", code);
}

export async function openPostgres(address: string, table: string): Promise<Engine> {
  const url = parseServerUrl(address, "PGPASSWORD", ["sslmode", "sslrootcert", "sslcert", "sslkey"]);
  const { default: driver } = await loadDriver("pg", () => import("pg"));
  const ask = async (client: Client, text: string, values?: unknown[]): Promise<Rows> =>
    (await client.query({ text, values, rowMode: "array" })).rows;

  /** Each piece of work has a connection of its own, so that none is left idle or shared. */
  const connected = <Value>(work: (client: Client) => Promise<Value>, signal?: AbortSignal): Promise<Value> =>
    guarded(
      (error) => explain(error, url.host),
      async () => {
        const client = new driver.Client({
          connectionString: url.href,
          application_name: "hushstat",
          connectionTimeoutMillis: CONNECT_MILLISECONDS,
          keepAlive: true,
        });
        // A lost connection also fails the query in hand.
        client.on("error", () => undefined);
        try {
          await client.connect();
          return await work(client);
        } finally {
          await client.end();
        }
      },
      signal,
    );

  const described = await connected(async (client) => {
    const settings = "SELECT current_setting('server_version_num')::int, current_setting('server_encoding')";
    const [[version, encoding]] = await ask(client, settings);
    // In another encoding, a cell could fail on its way to UTF-8.
    if (Number(version) < OLDEST_VERSION * 10_000 || encoding !== "UTF8") {
      throw new InputError("data", `needs PostgreSQL ${OLDEST_VERSION} or later, and a database encoded in UTF8.`);
    }
    for (const path of tablePaths(table)) {
      const rows = await ask(client, COLUMNS, [path.map(quoteName).join(".")]);
      if (rows.length > 0) return { from: path.map(quoteName).join("."), rows: rows as string[][] };
    }
    throw noSuchTable(table);
  });
  const columns = new Map(described.rows.map(([name, type, category]) => [name, postgresColumn(name, type, category)]));

  return {
    dialect: postgresDialect,
    from: described.from,
    names: [...columns.keys()],
    column: (name) => columns.get(name),
    run: (queries, signal) =>
      connected(async (client) => {
        await client.query(BEGIN);
        const [[backend]] = await ask(client, "SELECT pg_backend_pid()");
        const cancel = (): void =>
          void connected((other) => ask(other, "SELECT pg_cancel_backend($1)", [backend])).catch(() => client.end());
        signal?.addEventListener("abort", cancel);
        try {
          const answers: Rows[] = [];
          for (const query of queries) {
            signal?.throwIfAborted();
            answers.push(await ask(client, query));
          }
          return answers;
        } finally {
          signal?.removeEventListener("abort", cancel);
        }
      }, signal),
    close: () => Promise.resolve(),
  };
}
