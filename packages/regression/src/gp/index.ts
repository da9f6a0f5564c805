export type { BinnedModel } from "./binned-model.js";
export type { GpModel } from "./gp-model.js";
export { openGpPriorNoise, type GpSession } from "./gp-prior-noise.js";
export type { GpSelection } from "./gp-selection.js";
