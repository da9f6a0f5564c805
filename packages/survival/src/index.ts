export * from "./methods.js";
export { plugin } from "./plugin.js";
