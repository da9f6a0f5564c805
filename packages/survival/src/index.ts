export * from "./methods.js";
export { plugin } from "./plugin.js";
export type { SurvivalPoint } from "./kaplan-meier.js";
export type { Median } from "./life-table/curve.js";
export type { LogRankResult } from "./log-rank.js";
export { parseCoxModel, type BaselinePiece, type CoxModel } from "./cox/cox-model.js";
export type { CoxData } from "./cox/cox-regression.js";
