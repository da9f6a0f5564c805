export * from "./methods.js";
export { plugin } from "./plugin.js";

export { sfmCardinality, sfmIntersection, type CardinalityOptions } from "./cardinality.js";
export type { StoredSketch } from "./envelope.js";
export type { Items } from "./item-options.js";
export type { SketchLayout } from "./layout.js";
export type { CountEstimate } from "./likelihood.js";
export { mergeSketches, type MergeOptions } from "./merge.js";
export { countSetBits, rrBitOps, type NoisyBits } from "./noisy-bits.js";
export { planSketch, type SketchPlan, type SketchPlanOptions } from "./planner.js";
export { RawSketch } from "./raw-sketch.js";
export { parseReleasedSketch, ReleasedSketch } from "./released-sketch.js";
