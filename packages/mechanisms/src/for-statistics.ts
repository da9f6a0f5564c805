export * from "./bounding/people.js";
export * from "./keyed/partition-selection.js";
export * from "./keyed/sparse-counts.js";
export { caratheodoryNoise } from "./multivariate/caratheodory.js";
export { shrink as shrinkJamesStein } from "./multivariate/james-stein.js";
export * from "./selection/joint-exponential.js";
