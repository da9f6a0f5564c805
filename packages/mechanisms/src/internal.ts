// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export { analysisCells, filledColumns, ROLE_NAMES, type Selection } from "./plans/analysis-cells.js";
export { requireWithinCaps } from "./plans/caps.js";
export { optionNames, optionsInPlan } from "./plans/method-options.js";
export { compileWhere, whereSchema, type RowFilter } from "./plans/where.js";
export { propertiesRead } from "./bounding/id-column.js";
