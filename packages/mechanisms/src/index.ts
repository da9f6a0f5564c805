export * from "./methods.js";
export { plugin } from "./plugin.js";
export { option } from "./option.js";
export { storedForm, type StoredForm, type StoredHead } from "./stored-form.js";

export { resampledLaplace } from "./additive/resampled.js";
export { postProcess, type AdditiveMechanism } from "./additive/shared.js";
export { gaussianStrength, resolveMu, resolveRho, type GaussianStrength } from "./additive/strength.js";

export {
  fixedOrderSteps,
  poissonSteps,
  type BatchStep,
  type BatchSteps,
  type StepStrength,
  type TakeStep,
} from "./batches/batch-steps.js";
export { fixedBatches, poissonBatch, type BatchOrder } from "./batches/draw-batches.js";
export { drawKey, keyedRandom } from "./batches/keyed-random.js";

export { bitFlip, type BitFlip, type FlippedBits, type FlipVariant } from "./bits/bit-flip.js";
export { randomBits } from "./bits/random-bits.js";

export {
  attempt,
  binIndex,
  capPeople,
  cellCounts,
  termReader,
  cellTerm,
  clamp,
  Design,
  equalBinEdges,
  ExactSums,
  isBlank,
  isList,
  justAbove,
  LargeMap,
  levelIndexer,
  oneRowEach,
  pluck,
  quantizer,
  READ_ROUNDING,
  requireCells,
  sketchCell,
  tableSource,
  termRange,
  toKey,
  toNumber,
  validateAggregation,
  type ChunkReader,
  type Quantizer,
} from "@hushstat/data/internal";
export { clip, clipFactor, ClippedSum } from "./bounding/clipped-sum.js";
export { CrossProducts } from "./bounding/cross-products.js";
export {
  columnOption,
  createEncoder,
  fillNote,
  type ColumnOption,
  type Encoder,
  type Feature,
} from "./bounding/encoder.js";
export { inOwnUnits, INTERCEPT, type EncodedFit } from "./bounding/own-units.js";
export { countPoints, requirePaired, requireShape, toColumns, widthOfPoints, type Points } from "./bounding/points.js";
export { PRODUCT_SUM_SENSITIVITY, productSum } from "./bounding/product-sum.js";

export type { SumQuery } from "./distributed/bounded-query.js";
export { distributedGaussian, type DistributedGaussian } from "./distributed/distributed-gaussian.js";

export type { BasisFunction } from "./functions/basis-release.js";
export type { FunctionMechanism, FunctionQuery } from "./functions/gp-release.js";

export { partitionSelection, type PartitionSelection } from "./keyed/partition-selection.js";
export { sparseCounts, type SparseCounts } from "./keyed/sparse-counts.js";

export { cellReport, type CellReport } from "./cell-reports/cell-report.js";
export * from "./client.js";
export { requireAllowedEpsilon } from "./local/client-limit.js";
export { localMechanism, type LocalMechanism } from "./local/methods.js";
export { localChannel, type LocalChannel } from "./local/protocol.js";
export { estimateFrequencies, reportVector, type Frequency } from "./local/server.js";
export type { ReportFault } from "./local/reports.js";
export { openTally, parseTally, type Tally, type TallyOptions } from "./local/tally.js";

export { caratheodoryNoise } from "./multivariate/caratheodory.js";
export { gaussianL2Cost, type GaussianVariant, type VectorMechanism } from "./multivariate/gdp-gaussian.js";
export { shrink as shrinkJamesStein } from "./multivariate/james-stein.js";
export { truncate, type Box } from "./multivariate/truncate.js";

export type { ThresholdAnswer } from "./selection/above-threshold.js";
export { exponentialOverRuns, type ScoreRuns } from "./selection/exponential-over-runs.js";
export { jointExponential } from "./selection/joint-exponential.js";
export type { SparseVector } from "./selection/noisy-hard-threshold.js";
export { noisyTopK, type SelectionOptions } from "./selection/noisy-max.js";
export { permutationDecision, permutationPValue, rejectionRank } from "./selection/permutation-decision.js";
export type { Proposal, Tested, TestedEstimator } from "./stability/propose-test-release.js";
export { noisyMajority, type MajorityMechanism } from "./voting/noisy-majority.js";

export { refineEstimate, type AveragingQuery } from "./streams/gradient-averaging.js";
export type { ReducedNoise } from "./streams/noise-reduction.js";
export {
  matrixFactorizationStrategy,
  type RatedStrategy,
  type Strategy,
  type StrategyOptions,
} from "./streams/strategy.js";
export type { StreamHistory, StreamMechanism } from "./streams/vector-stream.js";

export { estimateInMemory, type TypedCells } from "./totals/in-memory.js";
export { onSource, type SourceRows } from "./totals/on-source.js";
export {
  namedForm,
  restrictedQuery,
  sizeAggregation,
  soleColumn,
  type SourceColumns,
} from "./totals/restricted-query.js";

export type { Bounded, BoundedValue } from "./measure/bounded-values.js";
export { capsOf, noiseOf } from "./measure/foresee.js";
export { ownersNeeded, unknownKeys } from "./measure/found-groups.js";
export { measureByKeys } from "./measure/measure-by-keys.js";
export { measure, type Measured, type MeasureRequest } from "./measure/measure.js";
export {
  measurePolynomials,
  type MeasuredPolynomials,
  type NoiseLaw,
  type PolynomialRequest,
} from "./measure/measure-polynomials.js";
export { measureVectors, type MeasuredVector, type VectorRequest } from "./measure/measure-vectors.js";
export { together, type Steps } from "./measure/request.js";
export type { RowStep } from "./measure/rows.js";
export { selectFarthest } from "./measure/select-farthest.js";
export { selectRanks } from "./measure/select-ranks.js";
export { selectQuantiles, type QuantileRequest, type SelectedQuantiles } from "./quantiles/select-quantiles.js";
export { defineTask, type TaskData, type TaskDefinition } from "./tasks/define-task.js";
export { expr } from "@hushstat/data";
