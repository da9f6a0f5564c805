export * from "./bounding/own-units.js";
export * from "./bounding/design.js";
export * from "./bounding/product-sum.js";
export * from "./additive/resampled.js";
