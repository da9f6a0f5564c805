// A ledger's entries in a PostgreSQL table, so that several hosts share one total.
import { InputError } from "@hushstat/core";
import type { ClientBase } from "pg";
import { ask, postgresServer, type PostgresPool, type PostgresServer } from "./connection.js";

type Entry = Record<string, unknown>;
type Stored = { readonly entries: readonly { readonly line: number; readonly body: Entry }[] } | undefined;

/** What `openLedger` takes as a store. */
export interface PostgresLedgerStore {
  readonly name: string;
  read(): Promise<Stored>;
  append(decide: (stored: Stored) => Entry | undefined): Promise<Stored>;
}

const TABLE = "hushstat_ledger";
const CREATE = `CREATE TABLE IF NOT EXISTS ${TABLE} (ledger text, entry integer, body text NOT NULL, PRIMARY KEY (ledger, entry))`;
/**
 * Each statement must see what the last holder of the lock committed, and a commit must be on disk before it is reported. A
 * writer that is cut off while it holds the lock loses it after a while.
 */
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED READ WRITE; SET LOCAL synchronous_commit = on;
  SET LOCAL idle_in_transaction_session_timeout = '10s'`;

async function entriesOf(client: ClientBase, ledger: string): Promise<Stored> {
  const [[exists]] = await ask(client, "SELECT to_regclass($1)", [TABLE]);
  const rows = exists
    ? await ask(client, `SELECT entry, body FROM ${TABLE} WHERE ledger = $1 ORDER BY entry`, [ledger])
    : [];
  const entries = rows.map(([entry, body], line) => {
    try {
      if (Number(entry) === line) return { line, body: { ...JSON.parse(String(body)) } as Entry };
    } catch {
      // The refusal below covers this too.
    }
    throw new InputError(
      "ledger",
      `"${ledger}" is damaged at entry ${line}. What was spent is unknown, so nothing runs. Restore it from a backup.`,
    );
  });
  return entries.length > 0 ? { entries } : undefined;
}

/**
 * A ledger's store in PostgreSQL, given a URL or a `pg.Pool`. One table holds any number of ledgers. `name` picks one, as
 * `?ledger=NAME` in the URL does. Each charge is one transaction.
 */
export function ledgerInPostgres(server: string | PostgresPool, name?: string): PostgresLedgerStore {
  const [, named] = (typeof server === "string" && /[?&]ledger=([^&]+)/.exec(server)) || [];
  const ledger = name ?? (named ? decodeURIComponent(named) : "default");
  const connected: PostgresServer["connected"] = async (work) =>
    (await postgresServer(server, "ledger")).connected(work);
  return {
    name: `"${ledger}" in PostgreSQL`,
    read: () => connected((client) => entriesOf(client, ledger)),
    append: (decide) =>
      connected(async (client) => {
        // One lock serves all ledgers, and also keeps two first writers from creating the table at once.
        await client.query(`${BEGIN}; SELECT pg_advisory_xact_lock(hashtext('${TABLE}'))`);
        const stored = await entriesOf(client, ledger);
        const [body, entries] = [decide(stored), stored?.entries ?? []];
        if (!body) return stored;
        if (!stored && !(await ask(client, "SELECT to_regclass($1)", [TABLE]))[0][0]) await client.query(CREATE);
        await ask(client, `INSERT INTO ${TABLE} VALUES ($1, $2, $3)`, [ledger, entries.length, JSON.stringify(body)]);
        await client.query("COMMIT");
        return { entries: [...entries, { line: entries.length, body }] };
      }),
  };
}
