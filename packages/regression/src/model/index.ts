export type { RegressionData } from "./columns.js";
export type { JointTest } from "./inference.js";
export type { LinearModel, Link } from "./linear-model.js";
export { loadModel } from "./load-model.js";
export type { Model, StoredModel } from "./model.js";
