// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export type { Round, Rounds, TaskForm, TaskInput, TotalsOptions } from "./aggregation.js";
export { carryGuarantee, type CarriesGuarantee } from "./carried-guarantee.js";
export * from "./fields.js";
export type { Join, OwnerTotal, RowSet, VectorSum } from "./rows.js";
export type { SharedDraw, Sites } from "./aggregation.js";
