export * from "./audit-method.js";
export * from "./conformance.js";
export * from "./score-attack.js";
export * from "./sensitivity-search.js";
export * from "./statistical-audit.js";
