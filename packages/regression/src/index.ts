export * from "./methods.js";
export { plugin } from "./plugin.js";

export * from "./functional/index.js";
export * from "./glm/index.js";
export * from "./model/index.js";
