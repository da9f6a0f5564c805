export * from "./sites/methods.js";
export * from "./training/methods.js";
