export * from "./methods.js";
export { plugin } from "./plugin.js";
export type { ErrorBound } from "./rows/error-bounds.js";
export { parseModel, type Bin, type SyntheticModel, type SyntheticRows } from "./rows/model.js";
export type { SyntheticTable } from "./rows/synthetic-table.js";
export type { ConsistentTable } from "./tables/consistent-tables.js";
