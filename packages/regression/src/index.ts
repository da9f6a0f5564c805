export * from "./methods.js";
export { plugin } from "./plugin.js";

export * from "./accuracy-first/index.js";
export * from "./functional/index.js";
export * from "./glm/index.js";
export * from "./gp/index.js";
export * from "./kernel/index.js";
export * from "./model/index.js";
export * from "./stability/index.js";
export * from "./trees/index.js";
