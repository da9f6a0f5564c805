// What a ledger's entries mean, and which charges it takes.
import { BudgetError, InputError, parseWith, type EpsilonDelta, type PrivacyEvent } from "@hushstat/core";
import * as z from "zod";
import { zcdpFromEpsilonDelta, zcdpToEpsilon } from "../conversions.js";
import { normalize, ownDelta, sumOver, zcdpRho } from "../events.js";
import { addTo, exceeds, toFraction, toNumber, ZERO, type Fraction } from "../fraction.js";
import { statedPoint } from "../point.js";
import { underRelation } from "../relations.js";
import { damaged, requireKnownVersion, type StoredLedger } from "./store.js";

/** Whom a ledger's total protects. Its first charge fixes these. */
export interface LedgerPins {
  readonly neighbours: "replace-one" | "add-remove";
  /** The column that names a person; null where each row is protected by itself. */
  readonly unit: string | null;
  /** The columns that are left unprotected. */
  readonly public: readonly string[];
}

/** One release, or one plan of them, that is differentially private at this epsilon and delta. */
export interface LedgerCharge extends EpsilonDelta, LedgerPins {
  /** What it is for, such as a plan's file name. */
  readonly label: string;
  /** The names of its results. */
  readonly analyses?: readonly string[];
  /** What its methods leave unprotected besides the public columns, such as a graph's nodes. */
  readonly facts?: readonly string[];
  /** For a plan with several tables: how each is protected, by its name. A later charge must say the same of it. */
  readonly tables?: Readonly<Record<string, string>>;
  /**
   * Makes the charge count once, however often it is made, so that a run can resume after a crash. A resumed run may
   * resend what it released, but never draw that noise again: keep the id with the run's saved state, so that a run
   * which has lost its state gets a new id and pays again.
   */
  readonly runId?: string;
  /** What was sampled. A zCDP ledger takes its rho from this, and without it from `epsilon` and `delta`. */
  readonly events?: readonly PrivacyEvent[];
  /** The caller's name for the release, and a digest of what was asked. One name is paid for once. */
  readonly release?: { readonly id: string; readonly digest: string };
}

/** A recorded charge, restated under the ledger's pins. */
export interface LedgerEntry extends Omit<LedgerCharge, "events"> {
  /** On a zCDP ledger: its rho, and what it takes of the reserved delta. */
  readonly rho?: number;
  readonly ownDelta?: number;
  /** In ISO 8601. */
  readonly time: string;
  /** The relation that it was converted from. */
  readonly convertedFrom?: string;
}

/** A ledger's limit, and the way in which charges add up to it. Neither can change. */
export interface LedgerLimit {
  readonly epsilon: number;
  /** 0 by default. */
  readonly delta?: number;
  /** `sum` (the default) adds epsilons and deltas. `zcdp` adds rho, which goes much further over many releases. */
  readonly filter?: "sum" | "zcdp";
  /** The part of delta that a zCDP ledger keeps for methods with a delta of their own, such as thresholds. */
  readonly reservedDelta?: number;
}

/** A ledger at one moment. When later plans depend on earlier results, the guarantee to quote is `limit`. */
export interface LedgerState {
  readonly limit: EpsilonDelta;
  readonly spent: EpsilonDelta;
  /** On a zCDP ledger: the epsilon of one more pure release, and what is left of the reserved delta. */
  readonly left: EpsilonDelta;
  /** Present on a zCDP ledger. */
  readonly zcdp?: {
    readonly limit: number;
    readonly spent: number;
    readonly left: number;
    readonly reservedDelta: number;
  };
  /** Absent before the first charge. */
  readonly pins?: LedgerPins;
  /** Every fact that some charge left unprotected, if there is one. The limit holds for neighbours that agree in them. */
  readonly facts?: readonly string[];
  readonly charges: readonly LedgerEntry[];
  /** The number of writes that were cut short or lost a race, and so paid for nothing. */
  readonly voided: number;
}

const delta = z.number().min(0, "must be at least 0.").lt(1, "must be below 1.");

const limitSchema = z.strictObject({
  epsilon: z.number("must be a positive number, such as 1.").positive("must be a positive number, such as 1."),
  delta: delta.default(0),
  filter: z.enum(["sum", "zcdp"], 'must be "sum" or "zcdp".').default("sum"),
  reservedDelta: delta.default(0),
});

export type Limit = z.output<typeof limitSchema>;

export function parseLimit(given: LedgerLimit): Limit {
  const limit = parseWith(limitSchema, given);
  if (limit.filter === "sum" && limit.reservedDelta > 0)
    throw new InputError("reservedDelta", "needs the zcdp filter.");
  if (limit.filter === "zcdp" && limit.delta <= limit.reservedDelta) {
    throw new InputError("delta", `the zcdp filter needs a delta above ${limit.reservedDelta}.`);
  }
  return limit;
}

/** Version 1 has no filter but the sum, so only a ledger with another one is of version 2. */
export function openingOf({ filter, reservedDelta, ...limit }: Limit): Record<string, unknown> {
  const time = new Date().toISOString();
  return filter === "sum"
    ? { version: 1, time, limit }
    : { version: 2, time, limit: { ...limit, filter, reservedDelta } };
}

export const chargeSchema = z.strictObject({
  epsilon: z.number().nonnegative(),
  delta,
  label: z.string(),
  analyses: z.array(z.string()).optional(),
  facts: z.array(z.string()).optional(),
  tables: z.record(z.string(), z.string()).optional(),
  runId: z.string().min(1).optional(),
  events: z.array(z.custom<PrivacyEvent>()).optional(),
  release: z.strictObject({ id: z.string().min(1), digest: z.string() }).optional(),
  neighbours: z.enum(["replace-one", "add-remove"]),
  unit: z.string().nullable(),
  public: z.array(z.string()),
});

const openingSchema = z.object({ limit: limitSchema });
const entrySchema = z.object({
  time: z.string(),
  ...chargeSchema.shape,
  convertedFrom: z.string().optional(),
  rho: z.number().nonnegative().optional(),
  ownDelta: delta.optional(),
});

/** The two amounts that a filter adds up, each against its own capacity. */
function measureOf({ filter, epsilon, delta, reservedDelta }: Limit): {
  keys: readonly (keyof LedgerEntry)[];
  capacities: number[];
} {
  if (filter === "sum") return { keys: ["epsilon", "delta"], capacities: [epsilon, delta] };
  return {
    keys: ["rho", "ownDelta"],
    capacities: [zcdpFromEpsilonDelta(epsilon, delta - reservedDelta), reservedDelta],
  };
}

const sumOf = (charges: readonly LedgerEntry[], key: keyof LedgerEntry): Fraction =>
  charges.reduce((sum, charge) => addTo(sum, Number(charge[key])), ZERO);

/** What is left, rounded so that a charge of just that much fits. */
function remainder(limit: number, spent: Fraction): number {
  if (exceeds(spent, limit)) return 0;
  const { top, bottom } = toFraction(limit);
  const left = toNumber({ top: top * spent.bottom - spent.top * bottom, bottom: bottom * spent.bottom });
  return exceeds(addTo(spent, left), limit) ? left * (1 - 2 ** -49) : left;
}

/** A ledger's state, with what only its own code needs. */
export interface Book {
  readonly limit: Limit;
  readonly state: LedgerState;
  /** The releases that it keeps, as JSON, by their ids. */
  readonly kept: ReadonlyMap<string, string>;
}

/** The totals of these charges. */
export function bookOf(
  limit: Limit,
  charges: readonly LedgerEntry[],
  voided = 0,
  kept = new Map<string, string>(),
): Book {
  const [first, { keys, capacities }] = [charges.at(0), measureOf(limit)];
  const facts = [...new Set(charges.flatMap((charge) => charge.facts ?? []))];
  const sums = keys.map((key) => sumOf(charges, key));
  const [[spent, spentDelta], [left, leftDelta]] = [
    sums.map(toNumber),
    sums.map((sum, at) => remainder(capacities[at], sum)),
  ];
  const { epsilon, delta, reservedDelta } = limit;
  const totals =
    limit.filter === "sum"
      ? { spent: { epsilon: spent, delta: spentDelta }, left: { epsilon: left, delta: leftDelta } }
      : {
          spent: { epsilon: zcdpToEpsilon(spent, delta - reservedDelta), delta: spent > 0 ? delta : spentDelta },
          left: { epsilon: Math.sqrt(2 * left) * (1 - 2 ** -49), delta: leftDelta },
          zcdp: { limit: capacities[0], spent, left, reservedDelta },
        };
  const pins = first && { neighbours: first.neighbours, unit: first.unit, public: first.public };
  const state = {
    limit: { epsilon, delta },
    ...totals,
    ...(pins && { pins }),
    ...(facts.length > 0 && { facts }),
    charges,
    voided,
  };
  return { limit, state, kept };
}

/** An entry that keeps a release. It has the form of a charge of nothing, so that it is an entry of every version. */
export function keepingOf({ pins }: LedgerState, id: string, release: string): Record<string, unknown> {
  const kept = { version: KEPT_VERSION, id, release };
  return { time: new Date().toISOString(), epsilon: 0, delta: 0, label: `the release ${id}`, ...pins, kept };
}

const KEPT_VERSION = 1;
const keptSchema = z.object({
  kept: z.object({ version: z.literal(KEPT_VERSION), id: z.string(), release: z.string() }),
});

/** The state that a store's entries record. */
export function replay({ entries: [opening, ...rest], voided }: StoredLedger, name: string): Book {
  const read = <Body>(schema: z.ZodType<Body>, { body, line }: StoredLedger["entries"][number]): Body => {
    const { data } = schema.safeParse(body);
    if (!data) throw damaged(name, line, "it is not an entry of this version");
    return data;
  };
  requireKnownVersion(Number(opening.body.version), name);
  const { limit } = read(openingSchema, opening);
  const schema = limit.filter === "sum" ? entrySchema : entrySchema.required({ rho: true, ownDelta: true });
  const charges = rest.filter(({ body }) => !("kept" in body)).map((entry) => read<LedgerEntry>(schema, entry));
  const kept = rest.filter(({ body }) => "kept" in body).map((entry) => read(keptSchema, entry).kept);
  return bookOf(limit, charges, voided, new Map(kept.map(({ id, release }) => [id, release])));
}

/**
 * Restates a charge under the pins. Fewer public columns protect more, and a replacement is a removal and an addition,
 * which group privacy covers. Neither a row's guarantee nor a person's implies the other at the same cost.
 */
function underPins(charge: LedgerCharge, pins: LedgerPins): LedgerCharge & Pick<LedgerEntry, "convertedFrom"> {
  const protectedBy = ({ unit }: LedgerPins): string => (unit === null ? "each row" : `each "${unit}"`);
  if (charge.unit !== pins.unit) {
    throw new InputError(
      "unit",
      `the ledger protects ${protectedBy(pins)}, and this plan ${protectedBy(charge)}. Use the ledger's unit.`,
    );
  }
  if (charge.neighbours === "replace-one" && pins.neighbours === "add-remove") {
    throw new InputError(
      "neighbours",
      'the ledger is kept under add-remove, which replace-one does not imply. Set "neighbours": "add-remove".',
    );
  }
  const exposed = charge.public.find((column) => !pins.public.includes(column));
  if (exposed !== undefined) {
    throw new InputError(`columns.${exposed}.public`, "the ledger protects this column. Do not mark it public.");
  }
  if (charge.neighbours === pins.neighbours) return charge;
  const stated = { epsilon: charge.epsilon, delta: charge.delta };
  const doubled = underRelation(
    { events: charge.events ?? [], stated, neighbours: charge.neighbours, trust: "central" },
    pins.neighbours,
  );
  const events = charge.events && doubled.events;
  return {
    ...charge,
    ...statedPoint(doubled, 0),
    events,
    neighbours: pins.neighbours,
    convertedFrom: charge.neighbours,
  };
}

/** All plans with tables call their unit a person, so the tables themselves say whether two charges mean the same one. */
function requireSameTables(charges: readonly LedgerEntry[], { tables = {} }: LedgerCharge): void {
  const known = new Map(charges.flatMap((earlier) => Object.entries(earlier.tables ?? {})));
  const [name, now] =
    Object.entries(tables).find(([own, protection]) => (known.get(own) ?? protection) !== protection) ?? [];
  if (name !== undefined)
    throw new InputError(
      `tables.${name}`,
      `the ledger has this table as ${known.get(name)}, and this plan as ${now}. Declare it as before.`,
    );
}

/** Whether the charge's run has paid already. One id cannot stand for two different charges. */
export function isPaid({ pins, charges }: LedgerState, charge: LedgerCharge): boolean {
  const earlier = charge.runId !== undefined && charges.find(({ runId }) => runId === charge.runId);
  if (!earlier || !pins) return false;
  const { epsilon, delta } = underPins(charge, pins);
  if (epsilon !== earlier.epsilon || delta !== earlier.delta) {
    throw new InputError(
      "runId",
      `run ${charge.runId} paid epsilon ${earlier.epsilon} and delta ${earlier.delta}, and now asks for ` +
        `epsilon ${epsilon} and delta ${delta}. Give a changed run a new id.`,
    );
  }
  return true;
}

/** The charge that paid for a release, if one did. One id cannot stand for two different questions. */
export function chargeOf(
  { charges }: LedgerState,
  { id, digest }: NonNullable<LedgerCharge["release"]>,
): LedgerEntry | undefined {
  const earlier = charges.find(({ release }) => release?.id === id);
  if (!earlier || earlier.release?.digest === digest) return earlier;
  throw new InputError("release", `"${id}" was given to another plan or question. Give a changed one a new id.`);
}

function inRho(
  { epsilon, delta, events = [] }: LedgerCharge,
  { reservedDelta }: Limit,
): Pick<LedgerEntry, "rho" | "ownDelta"> {
  const counted = normalize(events.length > 0 ? events : [{ mechanism: "approximate", epsilon, delta }]);
  if (ownDelta(counted) > 0 && reservedDelta === 0) {
    throw new InputError(
      "ledger",
      "reserves no delta, and this release has one of its own, as a search for unknown keys does. Declare the levels, or use a ledger with a reserved delta.",
    );
  }
  return { rho: sumOver(counted, zcdpRho), ownDelta: ownDelta(counted) };
}

/**
 * The entry for a charge, or a refusal. Both sums are valid filters for charges chosen adaptively: Rogers, Roth, Ullman and
 * Vadhan, "Privacy Odometers and Filters", 2016, and for rho Whitehouse, Ramdas, Rogers and Wu, "Fully Adaptive
 * Composition in Differential Privacy", 2023.
 */
export function admit({ limit, state: { left, zcdp, pins, charges } }: Book, charge: LedgerCharge): LedgerEntry {
  const pinned: ReturnType<typeof underPins> = pins ? underPins(charge, pins) : charge;
  requireSameTables(charges, charge);
  const { events, ...recorded } = pinned;
  const entry: LedgerEntry = { time: new Date().toISOString(), ...recorded, ...(zcdp && inRho(pinned, limit)) };
  const { keys, capacities } = measureOf(limit);
  if (keys.every((key, at) => Number.isFinite(entry[key]) && !exceeds(sumOf([...charges, entry], key), capacities[at])))
    return entry;
  const converted = entry.convertedFrom
    ? `, once converted to replace-one from ${entry.convertedFrom}, which doubles its epsilon,`
    : "";
  const amounts = zcdp
    ? `rho ${entry.rho} and delta ${entry.ownDelta}, and rho ${zcdp.left} of ${zcdp.limit} and delta ${left.delta} of the reserved ${limit.reservedDelta}`
    : `epsilon ${entry.epsilon} and delta ${entry.delta}, and epsilon ${left.epsilon} of ${limit.epsilon} and delta ${left.delta} of ${limit.delta}`;
  throw new BudgetError(
    `ledger: over budget: this run${converted} needs ${amounts} are left. Ask for less. Nothing was charged.`,
  );
}
