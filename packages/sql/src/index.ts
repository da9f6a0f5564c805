export { openDatabase, type Database } from "./database.js";
export type { DatabaseOptions } from "./table-options.js";
export type { PostgresPool } from "./postgres/connection.js";
export { ledgerInPostgres, type PostgresLedgerStore } from "./postgres/ledger-store.js";
