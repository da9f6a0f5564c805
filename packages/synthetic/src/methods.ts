export { consistentTables } from "./tables/consistent-tables.js";
export { syntheticTable } from "./rows/synthetic-table.js";
