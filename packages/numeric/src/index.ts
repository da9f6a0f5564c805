export type { MatrixEntry } from "./characteristic-matrix.js";
export type { GramPrecision, ScaledColumn } from "./column-products.js";
export { chiSquareSurvival } from "./gamma.js";
export { kernel, type Kernel, type KernelName } from "./kernels.js";
export { absoluteLoss, hingeLoss, logisticLoss, poissonLoss, sigmoid, squaredLoss, type ScalarLoss } from "./losses.js";
export {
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
export { normalCdf, normalDensity, normalQuantile } from "./normal.js";
export { bisect, leastPositive, minimize } from "./search.js";
export { gammaVariate, normalVariate, type Uniforms } from "./variates.js";
export { addScaled, countUp, dot, norm, subtract, total, type Vector } from "./vector.js";

export * from "./unstable.js";
