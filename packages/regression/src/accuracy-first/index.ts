export type { Learner } from "./doubling.js";
export { accuracyTestEpsilon } from "./noise-reduction-search.js";
export type { BoundedLoss, ScaledRows } from "./problem.js";
export type { AccuracySearch } from "./search.js";
