export * from "./methods.js";
export { plugin } from "./plugin.js";
export type { TestResult, TwoSamples } from "./two-samples.js";
