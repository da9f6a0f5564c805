export * from "./methods.js";
export { plugin } from "./plugin.js";
export type { HistogramCell } from "./histogram.js";
