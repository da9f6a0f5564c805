// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export { auditPlan, type PlanAuditReport, type PlanSubject, type Store } from "./plans/audit-plan.js";
export { ENGINE_LAYOUTS, engineStatements } from "./plans/engine-tables.js";
export { FILE_LAYOUTS, type FileLayout } from "./plans/file-bytes.js";
