// Vectors, matrices and searches.
export { floorPowerOfTwo, toDyadic } from "./float.js";
export {
  addOuter,
  cholesky,
  identity,
  invertLower,
  mapEigenvalues,
  multiply,
  multiplyVector,
  symmetricEigen,
  transpose,
  unpackSymmetric,
  zeros,
  type Rows,
} from "./matrix.js";
export { midranks, rankValues } from "./ranks.js";
export { bisect, leastPositive, minimize } from "./search.js";
export { backSubstitute, forwardSubstitute, solveFactored } from "./substitution.js";
export { addScaled, countUp, dot, norm, projectOntoSimplex, subtract, total, type Vector } from "./vector.js";

// Laws of probability.
export { wilsonInterval } from "./binomial-interval.js";
export { chiSquareSurvival, incompleteBeta, logChoose, logSumExp } from "./gamma.js";
export { millsRatio, normalCdf, normalDensity, normalQuantile } from "./normal.js";
export { resamplingPValue } from "./resampling.js";
export { binomialVariate, gammaVariate, normalVariate, type Uniforms } from "./variates.js";

// Kernels and losses.
export {
  kernel,
  kernelMatrixOf,
  type Kernel,
  type KernelMatrix,
  type KernelName,
  type MixedPoints,
} from "./kernels.js";
export {
  absoluteLoss,
  hingeLoss,
  HUBER_SHAPES,
  HUBER_THRESHOLD,
  huberLoss,
  logisticLoss,
  poissonLoss,
  sigmoid,
  softplus,
  squaredLoss,
  type HuberShape,
  type ScalarLoss,
} from "./losses.js";

// Bits and hashes.
export {
  base64ToWords,
  bytesToWords,
  countBits,
  lowBits,
  maskTail,
  popcount,
  wordsToBase64,
  wordsToBytes,
} from "./bits.js";
export { xxh64, xxh64Numbers, xxh64Texts, type HashVisitor, type NumberArray } from "./xxh64.js";

// WebAssembly SIMD and workers.
export {
  characteristicMatrix,
  gridSearchBytes,
  summarisePairs,
  type ColumnPairing,
  type MatrixEntry,
} from "./characteristic-matrix.js";
export { GRAM_STEPS, integerGram, type GramPrecision, type ScaledColumn } from "./column-products.js";
export type { GridSearch, RankedColumn } from "./grid-search/kernel.js";
export {
  blockKernelMeans,
  MASKED_KERNEL_ERROR,
  maskedKernelSums,
  maskedMatrixSums,
  type MaskedKernelSums,
} from "./masked-kernel-sums.js";
export { maskedCounts, maskedTotals, type Masks } from "./masked-totals.js";
export { pairedProductNorm } from "./paired-product.js";
export { polarKernel, startPolarKernels, type PolarKernel } from "./polar-kernel.js";
export { TallMatrix } from "./tall-matrix.js";
export {
  mapInWorkers,
  openPool,
  type MapOptions,
  type PoolHelpers,
  type PoolJob,
  type PoolOptions,
  type WorkerPool,
} from "./worker-pool.js";
