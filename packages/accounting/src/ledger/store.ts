import { InputError } from "@hushstat/core";

/** A ledger's entries in order, from the one that opens it. `line` says where each is kept, for messages. */
export interface StoredLedger {
  readonly entries: readonly { readonly line: number; readonly body: Record<string, unknown> }[];
  /** Writes that were cut short or lost a race, and so count for nothing. */
  readonly voided?: number;
}

/** Where a ledger is kept: a list of JSON entries that only grows. What the entries mean is not the store's concern. */
export interface LedgerStore {
  /** Names it in messages. It holds no secret. */
  readonly name: string;
  /** Its entries, or nothing if there is no such ledger. */
  read(): Promise<StoredLedger | undefined>;
  /**
   * Adds the entry that `decide` makes of the entries before it, unless that is `undefined`. No other writer's entry may
   * come between, so `decide` may be called again. It resolves with all entries once they are durable.
   */
  append(
    decide: (stored: StoredLedger | undefined) => Record<string, unknown> | undefined,
  ): Promise<StoredLedger | undefined>;
}

const LATEST_VERSION = 2;

export function requireKnownVersion(version: number, name: string): void {
  if (version >= 1 && version <= LATEST_VERSION) return;
  throw new InputError(
    "ledger",
    `${name} has version ${version}, and this Hushstat reads up to ${LATEST_VERSION}. Upgrade it.`,
  );
}

/** The refusal of a ledger that cannot be trusted. */
export function damaged(path: string, line: number, cause: string): InputError {
  return new InputError(
    "ledger",
    `${path} is damaged at line ${line}: ${cause}. What was spent is unknown, so nothing runs. Restore it from a backup.`,
  );
}

/** A store that lasts as long as the object does. */
export function memoryStore(): LedgerStore {
  const entries: StoredLedger["entries"][number][] = [];
  const stored = (): StoredLedger | undefined => (entries.length > 0 ? { entries: [...entries] } : undefined);
  return {
    name: "the budget",
    read: async () => stored(),
    async append(decide) {
      const body = decide(stored());
      if (body) entries.push({ line: entries.length + 1, body });
      return stored();
    },
  };
}
