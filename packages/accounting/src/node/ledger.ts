import { InputError, parseWith, type EpsilonDelta } from "@hushstat/core";
import { appendTo, flushJournal, readJournal, startJournal } from "./journal-file.js";
import type { Journal } from "./journal-text.js";
import {
  admit,
  chargeSchema,
  isPaid,
  limitSchema,
  replay,
  stateOf,
  type LedgerCharge,
  type LedgerState,
} from "./ledger-state.js";

const absent = (path: string): InputError =>
  new InputError("ledger", `there is no ledger at ${path}. Check the path, or start one by giving it a limit.`);

const start = (path: string, limit: EpsilonDelta): Promise<Journal> =>
  startJournal(path, { time: new Date().toISOString(), limit });

/** Tries a charge on the ledger that a missing file would become, and returns that ledger's limit. */
function admitToNew(path: string, charge: LedgerCharge, limitIfNew?: EpsilonDelta): EpsilonDelta {
  if (!limitIfNew) throw absent(path);
  const limit = parseWith(limitSchema, limitIfNew);
  admit(stateOf(limit, []), charge);
  return limit;
}

/** What a ledger allows, what was spent and on what. Damage is an `InputError`, never an empty ledger. */
export async function readLedger(path: string): Promise<LedgerState> {
  const journal = await readJournal(path);
  if (!journal) throw absent(path);
  return replay(journal, path);
}

/** Starts a ledger. A limit is fixed for good, so a ledger that exists must already have this one. */
export async function createLedger(path: string, limit: { epsilon: number; delta?: number }): Promise<LedgerState> {
  const wanted = parseWith(limitSchema, limit);
  const state = replay((await readJournal(path)) ?? (await start(path, wanted)), path);
  const { epsilon, delta } = state.limit;
  if (epsilon !== wanted.epsilon || delta !== wanted.delta) {
    throw new InputError(
      "ledger",
      `${path} already has the limit epsilon ${epsilon} and delta ${delta}. A limit cannot change, since it is the guarantee.`,
    );
  }
  return state;
}

/** Throws what {@link chargeLedger} would throw now, and writes nothing. It reserves nothing either. */
export async function checkLedger(path: string, charge: LedgerCharge, limitIfNew?: EpsilonDelta): Promise<void> {
  const valid = parseWith(chargeSchema, charge);
  const journal = await readJournal(path);
  const state = journal && replay(journal, path);
  if (!state) admitToNew(path, valid, limitIfNew);
  else if (!isPaid(state, valid)) admit(state, valid);
}

/**
 * Records a charge, and resolves once it is on disk; only then may its results be shown. There is no refund. Throws a
 * `BudgetError` if it does not fit. Any number of processes on one machine may call it at once.
 * `alreadyPaid` says that an earlier charge had the same `runId`, so that this one added nothing.
 *
 * @param limitIfNew - The limit with which to start the ledger if there is none.
 */
export async function chargeLedger(
  path: string,
  charge: LedgerCharge,
  limitIfNew?: EpsilonDelta,
): Promise<LedgerState & { readonly alreadyPaid: boolean }> {
  const valid = parseWith(chargeSchema, charge);
  let seen = (await readJournal(path)) ?? (await start(path, admitToNew(path, valid, limitIfNew)));
  // Each lost race is another writer's success, so the writers as a whole always make progress.
  for (let losses = 0; ; losses++) {
    const state = replay(seen, path);
    if (isPaid(state, valid)) {
      await flushJournal(path);
      return { ...state, alreadyPaid: true };
    }
    const { won, journal } = await appendTo(path, seen, admit(state, valid));
    if (won) return { ...replay(journal, path), alreadyPaid: false };
    // Writers that collided wait for different times, which keeps void lines few.
    const [coin] = crypto.getRandomValues(new Uint8Array(1));
    await new Promise((resume) => setTimeout(resume, (coin / 8) * 2 ** Math.min(losses, 4)));
    seen = (await readJournal(path)) ?? journal;
  }
}
