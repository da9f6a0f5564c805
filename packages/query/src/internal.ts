// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export { checkData } from "./check-plan.js";
export { ABOUT_THE_FILE, fileNotes } from "./data/file-notes.js";
export { isUrl, type DatabaseAddress } from "./data/input.js";
export { columnsToRead, readOptionsOf } from "./data/open.js";
export { outlineOf } from "./describe-plan.js";
export { ledgerAt } from "#places";
export { allocate, type Allocation } from "./plan/allocate.js";
export { atPath, bindAnalyses, type Analysis } from "./plan/analysis.js";
export { publicColumns, toResult, usedColumns } from "./plan/execute.js";
export { parsePlan, planJsonSchema, type AnalysisEntry, type Plan } from "./plan/schema.js";
export { readOptions } from "./plan/source-keys.js";
export { registryOf } from "./methods.js";
export { prepare, type Prepared } from "./prepare.js";
export { forecastsOf } from "./preview/preview.js";
export { SYNTHETIC_CORRELATION } from "./preview/synthetic-table.js";
export { perform, runPrepared } from "./run-plan.js";
export { inOwnWords, prepareQuestion } from "./dataset/question.js";
export { explainPrepared } from "./explain.js";
