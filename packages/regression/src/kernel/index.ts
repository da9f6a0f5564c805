export type { KernelClassifier, KernelRegression } from "./kernel-models.js";
export type { Site } from "./sites.js";
export type { Surface } from "./surface.js";
