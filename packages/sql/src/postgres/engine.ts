import { InputError } from "@hushstat/core";
import type { ClientBase } from "pg";
import type { Engine, Relation, Rows } from "../engine.js";
import { codeOf, noSuchTable, tablePaths } from "../failures.js";
import { quoteName } from "../standard-sql.js";
import { ask, postgresServer, type PostgresPool } from "./connection.js";
import { postgresColumn, postgresDialect } from "./dialect.js";

const OLDEST_VERSION = 14;
const BEGIN = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL DateStyle = ISO; SET LOCAL jit = off";
/** With this setting a query fails where a policy would hide rows from it. */
const ALL_ROWS = "SET LOCAL row_security = off";

/** Each column's name, the type under all of its domains, and what makes texts equal there if their bytes do not. */
const COLUMNS = `
  WITH RECURSIVE layer AS (
    SELECT attnum, attname, attcollation, atttypid AS type FROM pg_attribute
    WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped
    UNION ALL
    SELECT attnum, attname, attcollation, typbasetype FROM layer JOIN pg_type ON oid = type WHERE typbasetype <> 0)
  SELECT attname, typname, typcategory,
    CASE WHEN typname = 'citext' THEN '::' || type::regtype::text
      WHEN NOT collisdeterministic THEN ' COLLATE ' || attcollation::regcollation::text END
  FROM layer JOIN pg_type ON pg_type.oid = type LEFT JOIN pg_collation ON pg_collation.oid = attcollation
  WHERE typbasetype = 0 ORDER BY attnum`;

/** Refuses a table, or a view of one, of which this user would see only a part. */
async function requireAllRows(client: ClientBase, from: string): Promise<void> {
  const trial = `SELECT 1 FROM ${from} LIMIT 0`;
  // A missing right to read has the same code, so that is ruled out first.
  await client.query(`${BEGIN}; SET LOCAL row_security = on; ${trial}`);
  await client.query(`${ALL_ROWS}; ${trial}`).catch((error) => {
    if (codeOf(error) !== "42501") throw error;
    throw new InputError(
      "data.table",
      "has row-level security, so this user's totals could leave rows out. Use a user with BYPASSRLS, or add ?row_security=on to the URL (with a pool, rowSecurity: true) if the rows that this user sees are the data set.",
    );
  });
  await client.query("COMMIT");
}

async function describeTable(client: ClientBase, table: string, acceptsRowSecurity: boolean): Promise<Relation> {
  for (const path of tablePaths(table)) {
    const from = path.map(quoteName).join(".");
    const rows = (await ask(client, COLUMNS, [from])) as string[][];
    if (rows.length === 0) continue;
    if (!acceptsRowSecurity) await requireAllRows(client, from);
    const columns = new Map(
      rows.map(([name, type, category, equality]) => [name, postgresColumn(name, type, category, equality)]),
    );
    return { dialect: postgresDialect, from, names: [...columns.keys()], column: (name) => columns.get(name) };
  }
  throw noSuchTable(table);
}

export async function openPostgres(
  address: string | PostgresPool,
  tables: readonly string[],
  rowSecurity = false,
): Promise<Engine> {
  const server = await postgresServer(address);
  const [{ connected }, acceptsRowSecurity] = [server, rowSecurity || server.acceptsRowSecurity];
  const relations = await connected(async (client) => {
    const settings = "SELECT current_setting('server_version_num')::int, current_setting('server_encoding')";
    const [[version, encoding]] = await ask(client, settings);
    // In another encoding, a cell could fail on its way to UTF-8.
    if (Number(version) < OLDEST_VERSION * 10_000 || encoding !== "UTF8") {
      throw new InputError("data", `needs PostgreSQL ${OLDEST_VERSION} or later, and a database encoded in UTF8.`);
    }
    const described: Relation[] = [];
    for (const table of tables) described.push(await describeTable(client, table, acceptsRowSecurity));
    return described;
  });

  return {
    relations,
    run: (queries, signal) =>
      connected(async (client) => {
        await client.query(acceptsRowSecurity ? BEGIN : `${BEGIN}; ${ALL_ROWS}`);
        const [[backend]] = await ask(client, "SELECT pg_backend_pid()");
        const cancel = (): void =>
          void connected((other) => ask(other, "SELECT pg_cancel_backend($1)", [backend])).catch(() => undefined);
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
