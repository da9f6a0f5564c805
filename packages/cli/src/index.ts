export { main } from "./main.js";
export { builtInPlugins } from "./registry.js";
export type { Terminal } from "./terminal.js";
