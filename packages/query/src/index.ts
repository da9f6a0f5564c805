export type { Term, WrittenQuery } from "./builder/fragments.js";
export type { SelectBuilder } from "./builder/select-builder.js";
export type { Terms } from "./builder/terms.js";
export type { CapsReport } from "./caps/measured-caps.js";
export { checkPlan, type DataCheck } from "./check-plan.js";
export type { Data, TablesData } from "./data/input.js";
export { openDataset, type Dataset, type DatasetOf, type DatasetOptions } from "./dataset/dataset.js";
export type { MethodValues } from "./dataset/method-values.js";
export type {
  Answer,
  CapsDeclaration,
  ColumnDeclaration,
  Question,
  SqlAnswer,
  SqlOptions,
  TableDeclaration,
} from "./dataset/types.js";
export { describePlan, type PlanOutline } from "./describe-plan.js";
export { explainPlan, type Explanation } from "./explain.js";
export type { PlanRelease, PlanResult } from "./plan/execute.js";
export { previewPlan, type Forecast, type PreviewOptions } from "./preview/preview.js";
export { runPlan, type PlanOptions } from "./run-plan.js";
export type { SqlRow } from "./sql/result.js";
export type { Expectation } from "./preview/expectations.js";
