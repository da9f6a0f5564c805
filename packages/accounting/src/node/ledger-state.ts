// What a ledger's entries mean, and which charges it takes.
import { BudgetError, InputError, type EpsilonDelta } from "@hushstat/core";
import * as z from "zod";
import { addTo, exceeds, toFraction, toNumber, ZERO, type Fraction } from "../fraction.js";
import { statedPoint } from "../point.js";
import { underRelation } from "../relations.js";
import { damaged, type Journal, type JournalEntry } from "./journal-text.js";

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
  /**
   * Makes the charge count once, however often it is made, so that a run can resume after a crash. A resumed run may
   * resend what it released, but never draw that noise again: keep the id with the run's saved state, so that a run
   * which has lost its state gets a new id and pays again.
   */
  readonly runId?: string;
}

/** A recorded charge, restated under the ledger's pins. */
export interface LedgerEntry extends LedgerCharge {
  /** In ISO 8601. */
  readonly time: string;
  /** The relation that it was converted from. */
  readonly convertedFrom?: string;
}

/** A ledger at one moment. When later plans depend on earlier results, the guarantee to quote is `limit`. */
export interface LedgerState {
  readonly limit: EpsilonDelta;
  readonly spent: EpsilonDelta;
  readonly left: EpsilonDelta;
  /** Absent before the first charge. */
  readonly pins?: LedgerPins;
  /** Every fact that some charge left unprotected, if there is one. The limit holds for neighbours that agree in them. */
  readonly facts?: readonly string[];
  readonly charges: readonly LedgerEntry[];
  /** The number of writes that were cut short or lost a race, and so paid for nothing. */
  readonly voided: number;
}

const delta = z.number().min(0, "must be at least 0.").lt(1, "must be below 1.");

export const limitSchema = z.strictObject({
  epsilon: z.number("must be a positive number, such as 1.").positive("must be a positive number, such as 1."),
  delta: delta.default(0),
});

export const chargeSchema = z.strictObject({
  epsilon: z.number().nonnegative(),
  delta,
  label: z.string(),
  analyses: z.array(z.string()).optional(),
  facts: z.array(z.string()).optional(),
  runId: z.string().min(1).optional(),
  neighbours: z.enum(["replace-one", "add-remove"]),
  unit: z.string().nullable(),
  public: z.array(z.string()),
});

const openingSchema = z.object({ limit: limitSchema });
const entrySchema = z.object({ time: z.string(), ...chargeSchema.shape, convertedFrom: z.string().optional() });

const sumOf = (charges: readonly EpsilonDelta[], key: keyof EpsilonDelta): Fraction =>
  charges.reduce((sum, charge) => addTo(sum, charge[key]), ZERO);

const bothOf = (amount: (key: keyof EpsilonDelta) => number): EpsilonDelta => ({
  epsilon: amount("epsilon"),
  delta: amount("delta"),
});

/** What is left, rounded so that a charge of just that much fits. */
function remainder(limit: number, spent: Fraction): number {
  if (exceeds(spent, limit)) return 0;
  const { top, bottom } = toFraction(limit);
  const left = toNumber({ top: top * spent.bottom - spent.top * bottom, bottom: bottom * spent.bottom });
  return exceeds(addTo(spent, left), limit) ? left * (1 - 2 ** -49) : left;
}

/** The totals of these charges. */
export function stateOf(limit: EpsilonDelta, charges: readonly LedgerEntry[], voided = 0): LedgerState {
  const first = charges.at(0);
  const facts = [...new Set(charges.flatMap((charge) => charge.facts ?? []))];
  const sums = { epsilon: sumOf(charges, "epsilon"), delta: sumOf(charges, "delta") };
  return {
    limit,
    spent: bothOf((key) => toNumber(sums[key])),
    left: bothOf((key) => remainder(limit[key], sums[key])),
    ...(first && { pins: { neighbours: first.neighbours, unit: first.unit, public: first.public } }),
    ...(facts.length > 0 && { facts }),
    charges,
    voided,
  };
}

/** The state that a journal records. */
export function replay({ entries: [opening, ...rest], voided }: Journal, path: string): LedgerState {
  const read = <Body>(schema: z.ZodType<Body>, { body, line }: JournalEntry): Body => {
    const { data } = schema.safeParse(body);
    if (!data) throw damaged(path, line, "it is not an entry of this version");
    return data;
  };
  const charges = rest.map((entry) => read(entrySchema, entry));
  return stateOf(read(openingSchema, opening).limit, charges, voided);
}

/**
 * Restates a charge under the pins. Fewer public columns protect more, and a replacement is a removal and an addition,
 * which group privacy covers. Neither a row's guarantee nor a person's implies the other at the same cost.
 */
function underPins(charge: LedgerCharge, pins: LedgerPins): Omit<LedgerEntry, "time"> {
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
    { events: [], stated, neighbours: charge.neighbours, trust: "central" },
    pins.neighbours,
  );
  return { ...charge, ...statedPoint(doubled, 0), neighbours: pins.neighbours, convertedFrom: charge.neighbours };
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

/**
 * The entry for a charge, or a refusal. Summed epsilons and deltas are a valid filter for charges chosen adaptively:
 * Rogers, Roth, Ullman and Vadhan, "Privacy Odometers and Filters", 2016.
 */
export function admit({ limit, left, pins, charges }: LedgerState, charge: LedgerCharge): LedgerEntry {
  const entry = { time: new Date().toISOString(), ...(pins ? underPins(charge, pins) : charge) };
  if ((["epsilon", "delta"] as const).some((key) => exceeds(sumOf([...charges, entry], key), limit[key]))) {
    const converted = "convertedFrom" in entry ? ", once converted to replace-one," : "";
    throw new BudgetError(
      `ledger: over budget: this run${converted} needs epsilon ${entry.epsilon} and delta ${entry.delta}, and ` +
        `epsilon ${left.epsilon} of ${limit.epsilon} and delta ${left.delta} of ${limit.delta} are left. ` +
        "Ask for less. Nothing was charged.",
    );
  }
  return entry;
}
