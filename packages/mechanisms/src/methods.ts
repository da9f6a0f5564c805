export { discreteLaplace } from "./additive/discrete.js";
export { discreteGaussian } from "./additive/discrete-gaussian.js";
export { gaussian } from "./additive/gaussian.js";
export { laplace } from "./additive/laplace.js";
export { basisRelease } from "./functions/basis-release.js";
export { rkhsGpRelease, sobolevRelease } from "./functions/gp-release.js";
export {
  ldpDiscreteLaplace,
  ldpGenrr,
  ldpLaplace,
  ldpNumber,
  ldpRappor,
  ldpSubsetSelection,
  randomizedResponse,
} from "./local/methods.js";
export {
  gdpGaussian,
  jamesSteinMean,
  jamesSteinZero,
  rankDeficientGaussian,
  rankDeficientJamesStein,
} from "./multivariate/gdp-gaussian.js";
export { gdpLaplace, gdpLaplaceTable } from "./multivariate/gdp-laplace.js";
export { matrixGaussian } from "./multivariate/matrix-gaussian.js";
export { kNorm, l2Gamma, mahalanobisGaussian } from "./multivariate/shaped-noise.js";
export { aboveThreshold, interactiveAboveThreshold } from "./selection/above-threshold.js";
export { noisyHardThreshold } from "./selection/noisy-hard-threshold.js";
export { exponential, noisyMax, permuteAndFlip } from "./selection/noisy-max.js";
export { eptr, ptr } from "./stability/propose-test-release.js";
export { binaryTreeMechanism } from "./streams/binary-tree.js";
export { zcdpGradientAveraging } from "./streams/gradient-averaging.js";
export { matrixFactorizationNoise } from "./streams/matrix-factorization.js";
export { noiseReduction } from "./streams/noise-reduction.js";
