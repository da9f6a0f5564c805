export { compareWithoutPrivacy, type Comparison, type ComparisonOptions, type MeanScore } from "./compare.js";
export { dirichletSplit } from "./dirichlet-split.js";
export type { FederatedEstimator, FederatedProtocol, RunSettings, SumLog } from "./federated-estimator.js";
export type { Dealable, Grouped } from "./split.js";
