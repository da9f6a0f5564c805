export { checkPlan, type DataCheck } from "./check-plan.js";
export type { Data } from "./data/input.js";
export { openDataset, type Dataset, type DatasetOptions } from "./dataset/dataset.js";
export type { MethodValues } from "./dataset/method-values.js";
export type { Answer, ColumnDeclaration, Question } from "./dataset/types.js";
export { describePlan, type PlanOutline } from "./describe-plan.js";
export type { PlanRelease, PlanResult } from "./plan/execute.js";
export { previewPlan, type Forecast, type PreviewOptions } from "./preview/preview.js";
export { runPlan, type PlanOptions } from "./run-plan.js";
