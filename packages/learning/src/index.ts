export * from "./methods.js";
export { plugin } from "./plugin.js";

export type { Clusters } from "./clusters/model.js";
export type { Components } from "./components/model.js";
export type { Evaluation } from "./evaluation/evaluation.js";
export { parseModel, type LearnedModel } from "./models/parse-model.js";
export type { BoostedTrees } from "./trees/model.js";
