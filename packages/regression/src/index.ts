export * from "./methods.js";
export { plugin } from "./plugin.js";
export type { RegressionData } from "./fm-linear.js";
export type { LinearModel } from "./linear-model.js";
