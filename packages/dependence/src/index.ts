export * from "./methods.js";
export { plugin } from "./plugin.js";

export { bestGrid } from "./entries.js";
export { micMatrix } from "./mic.js";
export { micrMatrix } from "./micr.js";
export { uicMatrix } from "./uic/plain.js";

export type { MatrixEntry } from "@hushstat/numeric";
export type { ColumnPair } from "./columns.js";
export type { PlainScoreMethod, ScoreTest } from "./plain-score.js";
export type { NamedColumns } from "./screen/pairs.js";
export type { TestedPair } from "./screen/plain.js";
export type { ScreenedPair } from "./screen/private.js";
export type { VariablePair } from "./uic/variables.js";
