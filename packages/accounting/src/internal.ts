// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export * from "./allowance.js";
export { ledgerIn } from "./ledger/ledger.js";
export type { LedgerCharge, LedgerState } from "./ledger/state.js";
export { memoryStore } from "./ledger/store.js";
export { conversionNote } from "./relations.js";
export { analyticGaussianSigma, zcdpFromEpsilonDelta } from "./conversions.js";
