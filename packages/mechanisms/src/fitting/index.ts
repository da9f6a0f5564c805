export * from "./coefficients.js";
export * from "./fit-task.js";
export { encodedOf, fitModel, sizeWarnings, type Fit } from "./fit.js";
export * from "./likelihoods.js";
export type { Measurer } from "./measurer.js";
export * from "./read-model.js";
export { signalOf } from "./schedule.js";
export { entriesOf, noiseEdge, type Derivatives } from "./terms.js";
export { whiten, type Whitened } from "./whiten.js";
