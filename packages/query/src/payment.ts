// Pays for a run from a ledger, and keeps its release there if it has a name.
import type { Budget, Ledger } from "@hushstat/accounting";
import { ledgerIn, type LedgerCharge, type LedgerState } from "@hushstat/accounting/internal";
import { InputError, type Cost } from "@hushstat/core";
import { toJson } from "@hushstat/data/internal";
import { ledgerAt } from "#places";
import type { TablesData } from "./data/input.js";
import { dataByTable } from "./data/open-tables.js";
import { publicColumns, publicTables, type PlanRelease } from "./plan/execute.js";
import type { PlanTable } from "./plan/tables.js";
import { unitKey } from "./plan/unit.js";
import type { Prepared } from "./prepare.js";
import { restoreRelease } from "./stored-release.js";

/** How a run is paid for. */
export interface Payment {
  /** A ledger, or in Node a file's path or a `postgres://` URL. A new one starts with the plan's budget as its limit. */
  readonly ledger?: Ledger | string;
  /** Keeps the release in the ledger under this id. The same id and plan give it again, and pay nothing. */
  readonly release?: string;
  /** What the ledger lists the charge as. */
  readonly label?: string;
  /** Hears that a ledger has little or nothing left. By default it goes to the console. */
  onLedgerNote?(note: string): void;
}

type Named = NonNullable<LedgerCharge["release"]>;

/** A release that was charged this recently may still be on its way from another process. */
const PATIENCE_MILLISECONDS = 15_000;
const PAUSE_MILLISECONDS = 100;

/** Another process has paid for the same release first. */
class AlreadyPaid extends Error {}

export const ledgerOf = async (ledger: Ledger | string): Promise<Ledger> =>
  typeof ledger === "string" ? ledgerIn(await ledgerAt(ledger)) : ledger;

/** Refuses a run that no budget covers. */
function requirePrivate({ analyses, allocation }: Prepared): void {
  const uncovered = allocation.estimators.findIndex(({ cost }) => !cost || cost.randomDpGamma !== undefined);
  if (uncovered < 0) return;
  throw new InputError(
    analyses[uncovered].path,
    "is not differentially private, so no ledger covers this run. Remove it, or run without --ledger.",
  );
}

/** The costs of all of a plan's analyses as one. */
export function wholeCost({ plan, allocation }: Prepared): Cost & { readonly public: readonly string[] } {
  const costs = allocation.estimators.flatMap(({ cost }) => cost ?? []);
  return {
    ...costs[0],
    events: costs.flatMap(({ events }) => events),
    stated: costs.every(({ stated }) => stated) ? allocation.spent : undefined,
    public: [...new Set([...publicTables(plan), ...costs.flatMap((cost) => cost.public ?? [])])],
  };
}

/** A budget takes the whole cost of a plan as that of one estimator, which does nothing. */
export function payFrom(budget: Budget, prepared: Prepared, data: unknown): Promise<unknown> {
  const [{ plan }, whole] = [prepared, wholeCost(prepared)];
  const cost = {
    ...whole,
    public: [...publicColumns(plan), ...whole.public],
    idColumn: plan.unit && unitKey(plan.unit),
  };
  return budget.run({ cost, estimate: () => ({ value: null }) }, data);
}

/** How a table is protected, in words that a ledger compares from one charge to the next. */
function protectionOf({ public: isPublic, person, day }: PlanTable): string {
  if (isPublic) return "public";
  return person === undefined
    ? "private by row"
    : `private by "${person}"${day === undefined ? "" : ` and the day of "${day}"`}`;
}

export function chargeOf(prepared: Prepared, label: string): LedgerCharge {
  const [{ plan, analyses, allocation }, whole] = [prepared, wholeCost(prepared)];
  const facts = whole.public.filter((fact) => !plan.columns.has(fact));
  return {
    ...allocation.spent,
    events: whole.events,
    label,
    analyses: analyses.map(({ name }) => name),
    neighbours: plan.neighbours,
    unit: plan.unit ? unitKey(plan.unit) : null,
    ...(plan.tables && {
      tables: Object.fromEntries(Array.from(plan.tables, ([name, own]) => [name, protectionOf(own)])),
    }),
    public: publicColumns(plan),
    ...(facts.length > 0 && { facts }),
  };
}

/** A digest of what a plan asks. The order of its keys has no say, nor has the data's path or host, which may move. */
async function digestOf(prepared: Prepared, given?: unknown): Promise<string> {
  const { data, $schema, tables, ...rest } = prepared.document as Record<string, unknown>;
  const tableIn = (place: unknown): unknown =>
    typeof Object(place).table === "string" ? Object(place).table : undefined;
  const declared = new Map(Object.entries(tables ?? {}));
  const each = ([name, own]: [string, unknown]): [string, object] => [
    name,
    { ...declared.get(name), data: tableIn(own) },
  ];
  const asked = tables
    ? { ...rest, tables: Object.fromEntries(Array.from(dataByTable(prepared, given as TablesData), each)) }
    : { ...rest, table: tableIn(given ?? data) };
  const inOrder = (_key: string, value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.entries(value)
          .filter(([, entry]) => entry !== undefined)
          .sort(([one], [other]) => (one < other ? -1 : 1))
      : value;
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(JSON.stringify(asked, inOrder)));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The JSON of a release that was paid for, or nothing if it never was. Its noise is never drawn a second time. */
async function keptJson(ledger: Ledger, named: Named): Promise<string | undefined> {
  for (const started = Date.now(); ; await new Promise((resume) => setTimeout(resume, PAUSE_MILLISECONDS))) {
    const found = await ledger.find(named);
    if (!found || found.json !== undefined) return found?.json;
    if (Date.now() - Math.min(started, Date.parse(found.time)) <= PATIENCE_MILLISECONDS) continue;
    throw new InputError(
      "release",
      `"${named.id}" was charged at ${found.time}, and its result is not stored: that run failed or is still going. Wait for it, or pay again under a new id.`,
    );
  }
}

/** What a holder would not expect of a ledger after a charge. */
function notesOn({ limit, left, zcdp, charges }: LedgerState): string[] {
  const isSpent = (rest: number, whole: number): boolean => rest <= whole * 1e-3;
  const last = charges[charges.length - 1];
  if (charges.length === 1 && !zcdp && isSpent(left.epsilon, limit.epsilon)) {
    return [
      `This first run has used the ledger's whole limit of epsilon ${limit.epsilon}, so no other will fit. A new ledger takes the plan's budget as its limit, unless you give it one before the first run.`,
    ];
  }
  const [taken, whole] = zcdp ? [last.ownDelta, zcdp.reservedDelta] : [last.delta, limit.delta];
  return taken && isSpent(left.delta, whole)
    ? [
        `This run has taken the last of the ledger's ${zcdp ? "reserved " : ""}delta, so later ones can have none of their own.`,
      ]
    : [];
}

/** Runs `work`, which calls `pay` before its first noise. A plan that the ledger would not take is refused first. */
export async function withPayment(
  prepared: Prepared,
  payment: Payment & { readonly data?: unknown },
  work: (pay?: () => Promise<void>) => Promise<PlanRelease>,
): Promise<PlanRelease> {
  const { release: id, label = "a plan", onLedgerNote = console.warn } = payment;
  if (id !== undefined && (typeof id !== "string" || id === ""))
    throw new InputError("release", "must be a name, such as daily-2026-01-31.");
  if (payment.ledger === undefined) {
    if (id === undefined) return work();
    throw new InputError("release", "needs a ledger to keep it in. Add one.");
  }
  requirePrivate(prepared);
  const ledger = await ledgerOf(payment.ledger);
  const release = id === undefined ? undefined : { id, digest: await digestOf(prepared, payment.data) };
  const kept = async (): Promise<PlanRelease | undefined> => {
    const json = release && (await keptJson(ledger, release));
    return json ? restoreRelease(json, prepared) : undefined;
  };
  const earlier = await kept();
  if (earlier) return earlier;

  const charge = { ...chargeOf(prepared, label), ...(release && { release }) };
  await ledger.check(charge, prepared.plan.budget);
  try {
    const made = await work(async () => {
      const { alreadyPaid, ...state } = await ledger.charge(charge, prepared.plan.budget);
      if (alreadyPaid) throw new AlreadyPaid();
      for (const note of notesOn(state)) onLedgerNote(note);
    });
    // The release has been paid for, so a failure to keep it must not lose it.
    if (release)
      await ledger
        .keep(release.id, toJson(made))
        .catch((error: Error) =>
          onLedgerNote(`The release "${release.id}" could not be kept, so save it yourself. ${error.message}`),
        );
    return made;
  } catch (error) {
    const winner = error instanceof AlreadyPaid && (await kept());
    if (winner) return winner;
    throw error;
  }
}
