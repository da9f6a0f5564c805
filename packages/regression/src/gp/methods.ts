export { binnedMeans, gpIntegralBinning } from "./binning.js";
export { gpCloaking } from "./gp-cloaking.js";
export { gpPriorNoise } from "./gp-prior-noise.js";
export { gpHyperparameterSelection } from "./gp-selection.js";
