export { main } from "./main.js";
export { builtInPlugins } from "./built-in.js";
export type { Terminal } from "./terminal.js";
