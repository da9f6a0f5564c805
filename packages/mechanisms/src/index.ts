export * from "./methods.js";
export { plugin } from "./plugin.js";
export { option } from "./option.js";
export type { StoredHead } from "./stored-form.js";

export { postProcess, type AdditiveMechanism } from "./additive/shared.js";
export { gaussianStrength, resolveMu, resolveRho, type GaussianStrength } from "./additive/strength.js";
export type { FlipVariant } from "./bits/bit-flip.js";

export { clamp, isBlank, isList, levelIndexer, requireCells, toNumber } from "./bounding/cells.js";
export { clip, ClippedSum } from "./bounding/clipped-sum.js";
export { CrossProducts } from "./bounding/cross-products.js";
export { columnOption, type ColumnOption, type Feature } from "./bounding/encoder.js";
export { ExactSums, READ_ROUNDING } from "./bounding/exact-sums.js";
export type { EncodedFit } from "./bounding/own-units.js";
export { countPoints, requirePaired, toColumns, type Points } from "./bounding/points.js";

export type { BasisFunction } from "./functions/basis-release.js";
export type { FunctionMechanism, FunctionQuery } from "./functions/gp-release.js";

export * from "./client.js";
export type { LocalMechanism } from "./local/methods.js";
export { estimateFrequencies, type Frequency } from "./local/server.js";

export { gaussianL2Cost, type GaussianVariant, type VectorMechanism } from "./multivariate/gdp-gaussian.js";
export { truncate, type Box } from "./multivariate/truncate.js";

export type { ThresholdAnswer } from "./selection/above-threshold.js";
export type { SparseVector } from "./selection/noisy-hard-threshold.js";
export { noisyTopK, type SelectionOptions } from "./selection/noisy-max.js";
export type { Proposal, Tested, TestedEstimator } from "./stability/propose-test-release.js";

export type { AveragingQuery } from "./streams/gradient-averaging.js";
export type { ReducedNoise } from "./streams/noise-reduction.js";
export {
  matrixFactorizationStrategy,
  type RatedStrategy,
  type Strategy,
  type StrategyOptions,
} from "./streams/strategy.js";
export type { StreamHistory, StreamMechanism } from "./streams/vector-stream.js";

export { estimateInMemory, type TypedCells } from "./totals/in-memory.js";
export { cellCounts, quantizer, type Quantizer } from "./totals/make-terms.js";
export { onSource, soleColumn, type SourceColumns } from "./totals/on-source.js";
export { tableSource, type ChunkReader } from "./totals/table-source.js";

export * from "./unstable.js";
