/**
 * The ledger, which keeps a data set's total across runs. For Node only.
 *
 * @module
 */
export { chargeLedger, checkLedger, createLedger, ledgerFile, readLedger } from "./node/ledger.js";
export type { LedgerCharge, LedgerEntry, LedgerPins, LedgerState } from "./ledger/state.js";
