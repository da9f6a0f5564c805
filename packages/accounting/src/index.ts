import type { Plugin } from "@hushstat/core";
import * as accountants from "./accountants.js";

export * from "./accountants.js";
export * from "./budget.js";
export * from "./compose.js";
export {
  analyticGaussianSigma,
  gdpFromEpsilonDelta,
  gdpToDelta,
  gdpToEpsilon,
  zcdpFromEpsilonDelta,
  zcdpToDelta,
  zcdpToEpsilon,
} from "./conversions.js";
export * from "./laplace-tradeoff.js";
export { openLedger, type Ledger } from "./ledger/ledger.js";
export type { LedgerLimit } from "./ledger/state.js";
export type { LedgerStore, StoredLedger } from "./ledger/store.js";
export { statedPoint } from "./point.js";
export { estimatorUnder, underRelation } from "./relations.js";
export { guaranteeOf, runWithoutBudget } from "./run.js";

/** The accountants, for a registry. */
export const plugin: Plugin = {
  name: "@hushstat/accounting",
  interfaceVersion: 1,
  methods: Object.values(accountants),
};
