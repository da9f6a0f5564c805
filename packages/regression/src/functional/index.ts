export { fmTaylor, type TaylorTerm } from "./fm-taylor.js";
export type { NoisyObjective } from "./functional-mechanism.js";
export type { FunctionalModel, NoisyMoments } from "./functional-model.js";
export type { ChunkedData } from "./moments.js";
export type { Monomials } from "./polynomial.js";
export type { Repair } from "./quadratic-repair.js";
