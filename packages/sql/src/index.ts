export { openDatabase, type Database, type DatabaseOptions } from "./database.js";
export type { PostgresPool } from "./postgres/connection.js";
export { ledgerInPostgres, type PostgresLedgerStore } from "./postgres/ledger-store.js";
