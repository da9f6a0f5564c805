export { shapleyExact, shapleyMonteCarlo, type Game } from "./shapley.js";
export { createTopology, type Topology, type TopologySpec } from "./topology.js";
export type { FederatedData, FederatedModel, FederatedTrainer } from "./trainer.js";
