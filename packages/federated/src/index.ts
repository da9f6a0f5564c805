export * from "./methods.js";
export { plugin } from "./plugin.js";

export * from "./parties/index.js";
export * from "./protocol/index.js";
export * from "./sites/index.js";
export * from "./training/index.js";
