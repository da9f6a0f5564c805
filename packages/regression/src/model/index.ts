export type { LinearModel } from "./linear-model.js";
