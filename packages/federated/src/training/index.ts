export type { FederatedEstimator, FederatedProtocol, RunSettings, SumLog } from "../parties/federated-estimator.js";
export type { Grouped } from "../parties/split.js";
export { dirichletSplit } from "./dirichlet-split.js";
export { shapleyExact, shapleyMonteCarlo, type Game } from "./shapley.js";
export { createTopology, type Topology, type TopologySpec } from "./topology.js";
export type { FederatedData, FederatedModel, FederatedTrainer } from "./trainer.js";
