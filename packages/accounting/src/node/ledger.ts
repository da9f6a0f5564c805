import type { EpsilonDelta } from "@hushstat/core";
import { ledgerIn, openLedger } from "../ledger/ledger.js";
import type { LedgerCharge, LedgerLimit, LedgerState } from "../ledger/state.js";
import type { LedgerStore } from "../ledger/store.js";
import { appendTo, flushJournal, readJournal, startJournal } from "./journal-file.js";

/** A ledger's store in a file on a local disk. Any number of processes on one machine may use it at once. */
export function ledgerFile(path: string): LedgerStore {
  return {
    name: path,
    read: () => readJournal(path),
    async append(decide) {
      let seen = await readJournal(path);
      // Each lost race is another writer's success, so the writers as a whole always make progress.
      for (let losses = 0; ; losses++) {
        const body = decide(seen);
        if (!body) return seen && flushJournal(path).then(() => seen);
        const { won, journal } = seen ? await appendTo(path, seen, body) : await startJournal(path, body);
        if (won) return journal;
        // Writers that collided wait for different times, which keeps void lines few.
        const [coin] = crypto.getRandomValues(new Uint8Array(1));
        await new Promise((resume) => setTimeout(resume, (coin / 8) * 2 ** Math.min(losses, 4)));
        seen = (await readJournal(path)) ?? journal;
      }
    },
  };
}

/** What the ledger in a file allows, what was spent and on what. */
export function readLedger(path: string): Promise<LedgerState> {
  return ledgerIn(ledgerFile(path)).read();
}

/** Starts a ledger in a file. One that exists must already have this limit. */
export async function createLedger(path: string, limit: LedgerLimit): Promise<LedgerState> {
  return (await openLedger(ledgerFile(path), limit)).read();
}

/** Throws what {@link chargeLedger} would throw now, and writes nothing. */
export function checkLedger(path: string, charge: LedgerCharge, limitIfNew?: EpsilonDelta): Promise<void> {
  return ledgerIn(ledgerFile(path)).check(charge, limitIfNew);
}

/**
 * Records a charge in a file, and resolves once it is on disk. Throws a `BudgetError` if it does not fit. `alreadyPaid` says
 * that an earlier charge had the same `runId`, so that this one added nothing.
 *
 * @param limitIfNew - The limit with which to start the ledger if there is none.
 */
export function chargeLedger(
  path: string,
  charge: LedgerCharge,
  limitIfNew?: EpsilonDelta,
): Promise<LedgerState & { readonly alreadyPaid: boolean }> {
  return ledgerIn(ledgerFile(path)).charge(charge, limitIfNew);
}
