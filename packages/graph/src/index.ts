export * from "./methods.js";
export { plugin } from "./plugin.js";

export { fitAcsbm, type AcsbmFit, type AcsbmOptions } from "./acsbm/fit.js";
export type { AnalysisControls, Membership } from "./communities.js";
export { communityError } from "./community-error.js";
export type { Edges } from "./edges.js";
export { assembleGraph, edgeRandomizer, type EdgeProtocol, type EdgeReport } from "./local-flip.js";
export type { Nodes } from "./nodes.js";
export { NoisyGraph, parseNoisyGraph, type StoredGraph } from "./noisy-graph.js";
export { noisySpectrum, spectralCommunities, type SpectralOptions } from "./spectral.js";
