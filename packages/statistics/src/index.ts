export * from "./methods.js";
export { plugin } from "./plugin.js";
export type { HistogramCell } from "./histogram.js";
export type { CdfPoint } from "./cdf.js";
export type { Group } from "./groups/group-parts.js";
export type { KeySelector } from "./groups/select-partitions.js";
export type { Records } from "./records.js";
export type { TableCell } from "./tables/contingency-table.js";
export type { SparseCell } from "./tables/sparse-histogram.js";
