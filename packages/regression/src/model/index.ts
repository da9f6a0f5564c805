export type { JointTest } from "@hushstat/mechanisms/internal";
export { columnOptions, interceptOption, regressionPlan, requireBinary, type RegressionData } from "./columns.js";
export { linearModel as linearModelOfWeights, type LinearFit, type LinearModel, type Link } from "./linear-model.js";
export { parseModel } from "./parse-model.js";
export type { Model, StoredModel } from "./model.js";
