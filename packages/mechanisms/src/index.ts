export * from "./methods.js";
export { plugin } from "./plugin.js";
export { option } from "./option.js";
export { storedForm, type StoredForm, type StoredHead } from "./stored-form.js";

export { postProcess, type AdditiveMechanism } from "./additive/shared.js";
export { gaussianStrength, resolveMu, resolveRho, type GaussianStrength } from "./additive/strength.js";

export * from "./bounding/cells.js";
export * from "./bounding/clipped-sum.js";
export * from "./bounding/cross-products.js";
export * from "./bounding/encoder.js";
export * from "./bounding/exact-sums.js";
export { LargeMap } from "./bounding/large-map.js";
export * from "./bounding/points.js";

export type { BasisFunction } from "./functions/basis-release.js";
export type { FunctionMechanism, FunctionQuery } from "./functions/gp-release.js";

export * from "./client.js";
export { localMechanism, type LocalMechanism } from "./local/methods.js";
export { requireAllowedEpsilon } from "./local/client-limit.js";
export { localChannel, type LocalChannel } from "./local/protocol.js";
export * from "./local/server.js";

export { gaussianL2Cost, type GaussianVariant, type VectorMechanism } from "./multivariate/gdp-gaussian.js";
export * from "./multivariate/truncate.js";

export type { ThresholdAnswer } from "./selection/above-threshold.js";
export * from "./selection/exponential-over-runs.js";
export type { SparseVector } from "./selection/noisy-hard-threshold.js";
export { noisyTopK, type SelectionOptions } from "./selection/noisy-max.js";
export * from "./selection/permutation-decision.js";

export type { Proposal, Tested, TestedEstimator } from "./stability/propose-test-release.js";

export { refineEstimate, type AveragingQuery } from "./streams/gradient-averaging.js";
export type { ReducedNoise } from "./streams/noise-reduction.js";
export {
  matrixFactorizationStrategy,
  type RatedStrategy,
  type Strategy,
  type StrategyOptions,
} from "./streams/strategy.js";
export type { StreamHistory, StreamMechanism } from "./streams/vector-stream.js";

export * from "./additive/resampled.js";
export * from "./batches/batch-steps.js";
export * from "./batches/draw-batches.js";
export * from "./batches/keyed-random.js";
export * from "./bits/bit-flip.js";
export * from "./bits/random-bits.js";
export * from "./bounding/design.js";
export * from "./bounding/own-units.js";
export * from "./bounding/people.js";
export * from "./bounding/product-sum.js";
export { cellReport, type CellReport, type CellReportName } from "./cell-reports/cell-report.js";
export type { KeyCounts } from "./keyed/counts.js";
export * from "./keyed/partition-selection.js";
export * from "./keyed/sparse-counts.js";
export { caratheodoryNoise } from "./multivariate/caratheodory.js";
export { shrink as shrinkJamesStein } from "./multivariate/james-stein.js";
export * from "./selection/joint-exponential.js";
export * from "./voting/noisy-majority.js";
export { sumQuery, type SumQuery } from "./distributed/bounded-query.js";
export * from "./distributed/distributed-gaussian.js";

export { sketchCell } from "./totals/hashes.js";
export * from "./totals/in-memory.js";
export * from "./totals/make-terms.js";
export * from "./totals/on-source.js";
export * from "./totals/table-source.js";
export { cellReader as termReader, termRange, type PlainTerm } from "./totals/terms.js";
export { validateAggregation } from "./totals/validate.js";
