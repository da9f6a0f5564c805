export * from "./feedback-methods.js";
export * from "./gossip.js";
export { dpEcl, dpNorm } from "./primal-dual.js";
export * from "./token-methods.js";
