export * from "./methods.js";
export { plugin } from "./plugin.js";
export { micrMatrix, type ColumnPair } from "./micr.js";
export type { MatrixEntry } from "./range-matrix.js";
