// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export { runStatements } from "./statements.js";
export { openTable, openTables, type OpenTables } from "./database.js";
export type { TableOptions } from "./table-options.js";
