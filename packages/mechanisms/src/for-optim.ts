export * from "./batches/batch-steps.js";
export * from "./batches/draw-batches.js";
export * from "./batches/keyed-random.js";
