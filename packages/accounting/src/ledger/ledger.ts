// A ledger over any store.
import { InputError, parseWith } from "@hushstat/core";
import {
  admit,
  bookOf,
  chargeOf,
  chargeSchema,
  isPaid,
  keepingOf,
  openingOf,
  parseLimit,
  replay,
  type Book,
  type LedgerCharge,
  type LedgerLimit,
  type LedgerState,
} from "./state.js";
import type { LedgerStore, StoredLedger } from "./store.js";

/** A data set's total across runs and processes. `limitIfNew` starts the ledger if there is none yet. */
export interface Ledger {
  /** What it allows, what was spent and on what. Damage is an `InputError`, never an empty ledger. */
  read(): Promise<LedgerState>;
  /** Throws what {@link Ledger.charge} would throw now, and writes nothing. It reserves nothing either. */
  check(charge: LedgerCharge, limitIfNew?: LedgerLimit): Promise<void>;
  /**
   * Records a charge, and resolves once it is durable; only then may its results be shown. There is no refund.
   * `alreadyPaid` says that an earlier charge had the same `runId` or `release`, so that this one added nothing.
   */
  charge(charge: LedgerCharge, limitIfNew?: LedgerLimit): Promise<LedgerState & { readonly alreadyPaid: boolean }>;
  /** Keeps the JSON of a release that has been charged. */
  keep(id: string, json: string): Promise<void>;
  /** When a release was charged, and its JSON if that has been kept; or nothing if it was never charged. */
  find(release: NonNullable<LedgerCharge["release"]>): Promise<{ time: string; json?: string } | undefined>;
}

const absent = ({ name }: LedgerStore): InputError =>
  new InputError("ledger", `there is no ledger at ${name}. Check the path, or start one by giving it a limit.`);

/** The ledger in a store, which need not exist yet. */
export function ledgerIn(store: LedgerStore): Ledger {
  const bookIn = (stored: StoredLedger | undefined, limitIfNew?: LedgerLimit): Book => {
    if (stored) return replay(stored, store.name);
    if (!limitIfNew) throw absent(store);
    return bookOf(parseLimit(limitIfNew), []);
  };
  const entryFor = (book: Book, charge: LedgerCharge): ReturnType<typeof admit> | undefined =>
    isPaid(book.state, charge) || (charge.release && chargeOf(book.state, charge.release))
      ? undefined
      : admit(book, charge);

  return {
    read: async () => bookIn(await store.read()).state,
    check: async (charge, limitIfNew) =>
      void entryFor(bookIn(await store.read(), limitIfNew), parseWith(chargeSchema, charge)),
    async charge(charge, limitIfNew) {
      const valid = parseWith(chargeSchema, charge);
      let [isSettled, alreadyPaid] = [false, false];
      for (;;) {
        const stored = await store.append((seen) => {
          const book = bookIn(seen, limitIfNew);
          // A charge that a new ledger would refuse leaves no ledger behind.
          const entry = entryFor(book, valid);
          [isSettled, alreadyPaid] = [seen !== undefined, !entry];
          return seen ? entry && { ...entry } : openingOf(book.limit);
        });
        if (isSettled) return { ...bookIn(stored).state, alreadyPaid };
      }
    },
    async keep(id, json) {
      await store.append((seen) => {
        const { state, kept } = bookIn(seen);
        if (!state.charges.some(({ release }) => release?.id === id))
          throw new InputError("release", `"${id}" has not been charged.`);
        return kept.has(id) ? undefined : keepingOf(state, id, json);
      });
    },
    async find(release) {
      const stored = await store.read();
      const book = stored && bookIn(stored);
      const time = book && chargeOf(book.state, release)?.time;
      return time ? { time, json: book.kept.get(release.id) } : undefined;
    },
  };
}

/**
 * Opens the ledger in a store. With a `limit`, it starts the ledger if there is none. A limit is fixed for good, so a ledger
 * that exists must already have this one.
 */
export async function openLedger(store: LedgerStore, limit?: LedgerLimit): Promise<Ledger> {
  if (typeof store?.append !== "function")
    throw new InputError("ledger", "must be a store, such as ledgerFile(path) gives.");
  const wanted = limit && parseLimit(limit);
  const stored =
    (await store.read()) ?? (wanted && (await store.append((seen) => (seen ? undefined : openingOf(wanted)))));
  if (!stored) throw absent(store);
  const own = replay(stored, store.name).limit;
  if (wanted && (Object.keys(wanted) as (keyof typeof own)[]).some((key) => own[key] !== wanted[key])) {
    const filter = own.filter === "sum" ? "" : `, in zCDP with ${own.reservedDelta} reserved`;
    throw new InputError(
      "ledger",
      `${store.name} already has the limit epsilon ${own.epsilon} and delta ${own.delta}${filter}. A limit cannot change, since it is the guarantee.`,
    );
  }
  return ledgerIn(store);
}
