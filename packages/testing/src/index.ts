export * from "./methods.js";
export { plugin } from "./plugin.js";

export type { ComparedGroup, Comparison } from "./compare/compare.js";
export type { OpenInterval } from "./compare/contrasts.js";
export type { CustomKernel } from "./kernel/embedding.js";
export type { Samples } from "./subsample/votes.js";
export type { Pairs, TestResult, TwoSamples } from "./two-samples.js";
export type { OneWayData } from "./tables/gdp-gof-test.js";
export type { TwoWayData } from "./tables/gdp-homogeneity-test.js";

export * from "./client.js";
export type { LocalTestResult, ScaleResult } from "./local/analysis.js";
export * from "./local/server.js";
export type { LocalTest } from "./local/simulation.js";
