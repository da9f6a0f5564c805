/**
 * The ledger, which keeps a data set's total across runs. For Node only.
 *
 * @module
 */
export { chargeLedger, checkLedger, createLedger, readLedger } from "./node/ledger.js";
export type { LedgerCharge, LedgerEntry, LedgerPins, LedgerState } from "./node/ledger-state.js";
