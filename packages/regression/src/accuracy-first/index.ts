export type { BoundedLoss } from "./bounded-loss.js";
export type { Learner } from "./doubling.js";
export { accuracyTestEpsilon } from "./noise-reduction-search.js";
export type { ScaledRows } from "./problem.js";
export type { AccuracySearch } from "./search.js";
