export type {
  Aggregation,
  PersonCaps,
  Term,
  TextKey,
  Totals,
  TotalsForm,
  TotalsInput,
  TotalsQuery,
  TotalsSource,
} from "./aggregation.js";
export type * from "./cost.js";
export * from "./errors.js";
export * from "./estimator.js";
export * from "./mechanism.js";
export * from "./method.js";
export * from "./random.js";
export * from "./registry.js";
export type { DerivedColumn, Expression, Filter, Operator, RowVector, TextExpression } from "./rows.js";
export * from "./schema.js";
export * from "./suggest.js";
export type * from "./table.js";
export * from "./test-runs.js";
