export { columnOptions, interceptOption, regressionPlan, requireBinary, type RegressionData } from "./columns.js";
export type { JointTest } from "./inference.js";
export { linearModel as linearModelOfWeights, type LinearFit, type LinearModel, type Link } from "./linear-model.js";
export { loadModel } from "./load-model.js";
export type { Model, StoredModel } from "./model.js";
