/**
 * The hot kernels and the helpers that Hushstat's methods share. Anyone may import them, on the terms that Hushstat's
 * own packages accept: any release may change them, so depend on one exact version.
 *
 * @module
 */
export * from "./binomial-interval.js";
export * from "./bit-matrix.js";
export * from "./bits.js";
export { characteristicMatrix, gridSearchBytes, summarisePairs, type ColumnPairing } from "./characteristic-matrix.js";
export { GRAM_STEPS, integerGram } from "./column-products.js";
export * from "./enclosing-ellipsoid.js";
export * from "./fft.js";
export * from "./float.js";
export * from "./float32-program.js";
export { incompleteBeta, logChoose, logSumExp } from "./gamma.js";
export type { GridSearch, RankedColumn } from "./grid-search/kernel.js";
export * from "./k-means.js";
export { kernelMatrixOf, type KernelMatrix, type MixedPoints } from "./kernels.js";
export * from "./lanczos.js";
export { HUBER_SHAPES, HUBER_THRESHOLD, huberLoss, softplus } from "./losses.js";
export * from "./low-rank-kernel.js";
export * from "./masked-kernel-sums.js";
export * from "./masked-totals.js";
export { addOuter } from "./matrix.js";
export { millsRatio } from "./normal.js";
export * from "./paired-product.js";
export * from "./polar-kernel.js";
export * from "./ranks.js";
export * from "./regularized-risk.js";
export * from "./resampling.js";
export * from "./substitution.js";
export * from "./tall-matrix.js";
export * from "./trust-region.js";
export { binomialVariate } from "./variates.js";
export { projectOntoSimplex } from "./vector.js";
export * from "./worker-pool.js";
export * from "./xxh64.js";
