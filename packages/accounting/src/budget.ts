import {
  asEstimator,
  InputError,
  parseWith,
  secureRandom,
  type Cost,
  type EpsilonDelta,
  type Guarantee,
  type InteractiveMechanism,
  type OutputFor,
  type PrivateRelease,
  type Runnable,
  type RunOptions,
  type Session,
} from "@hushstat/core";
import { anyThat, fields, numberIn, oneOf, type OutputOf } from "@hushstat/core/internal";
import { normalize } from "./events.js";
import { renyiFilter, sumFilter, zcdpFilter, type Filter } from "./filters.js";
import type { Ledger } from "./ledger/ledger.js";
import { filterPoint } from "./point.js";
import { conversionNote, lossUnder, underRelation } from "./relations.js";
import { guaranteeAt, QUOTED_DELTA, runCharged } from "./run.js";

/** The limits and rules of a budget. They are fixed when it is opened. */
export interface BudgetOptions {
  readonly epsilon: number;
  /** 0 by default. */
  readonly delta?: number;
  /** `replace-one` by default. */
  readonly neighbours?: "replace-one" | "add-remove" | "zero-out";
  /** How costs add up: `sum` (the default) suits a few releases, `zcdp` many, `renyi` sampled ones. */
  readonly filter?: "sum" | "zcdp" | "renyi";
  /** The order of the Renyi filter. */
  readonly order?: number;
  /** The part of delta that a zCDP or Renyi filter keeps for methods with a delta of their own. */
  readonly reservedDelta?: number;
  /** Also charges each run to this ledger, which outlasts the process. Such a budget has only `run`. */
  readonly ledger?: Ledger;
}

/** A limit on the total privacy loss of questions that may be chosen one after another. */
export interface Budget {
  readonly limit: EpsilonDelta;
  /** The charges so far. When questions were chosen adaptively, the guarantee to quote is `limit`. */
  readonly spent: EpsilonDelta;
  /** Everything that some release treated as public. */
  readonly public: readonly string[];
  /** Checks, charges and only then reads the data. A failure after the charge is not refunded. */
  run<Data, Value, Given extends Data>(
    runnable: Runnable<Data, Value>,
    data: Given,
    options?: RunOptions,
  ): Promise<PrivateRelease<OutputFor<Value, Given>>>;
  /** Charges for a whole session of an interactive mechanism and opens it. */
  open<Query, Answer>(
    mechanism: InteractiveMechanism<Query, Answer>,
  ): Session<Query, Answer> & { readonly guarantee: Guarantee };
  /** Records a release made elsewhere. Returns its cost under this budget's relation. */
  charge(cost: Cost): Cost;
}

const budgetOptions = fields({
  epsilon: numberIn({ exclusiveMinimum: 0 }).describe("the total privacy loss allowed, such as 1."),
  delta: numberIn({ minimum: 0, exclusiveMaximum: 1 }).default(0),
  neighbours: oneOf("replace-one", "add-remove", "zero-out").default("replace-one"),
  filter: oneOf("sum", "zcdp", "renyi").default("sum"),
  order: numberIn({ exclusiveMinimum: 1, maximum: 4096 }).optional(),
  reservedDelta: numberIn({ minimum: 0 }).default(0),
  ledger: anyThat<Ledger>(
    (given) => typeof (given as Ledger | null)?.charge === "function",
    "what openLedger gives",
  ).optional(),
});

function createFilter({ epsilon, delta, filter, order, reservedDelta }: OutputOf<typeof budgetOptions>): Filter {
  if (order !== undefined && filter !== "renyi") throw new InputError("order", 'needs filter: "renyi".');
  if (filter === "sum") return sumFilter({ epsilon, delta });
  if (delta <= reservedDelta)
    throw new InputError("delta", `the ${filter} filter needs a delta above ${reservedDelta}.`);
  if (filter === "zcdp") return zcdpFilter({ epsilon, delta }, reservedDelta);
  return renyiFilter({ epsilon, delta }, reservedDelta, order);
}

function requireChargeable(cost: Cost | null): Cost {
  if (cost === undefined) {
    throw new InputError("", "this has no cost. Call the method with its options first: mean({ bounds, epsilon }).");
  }
  if (cost === null || cost.randomDpGamma !== undefined) {
    throw new InputError(
      "",
      "this method is not differentially private, so no budget covers it. Use runWithoutBudget.",
    );
  }
  normalize(cost.events);
  if (!cost.stated) return cost;
  // A filter that adds up events must not read a bare point as free.
  const point = normalize([{ mechanism: "approximate", ...cost.stated }]);
  return cost.events.length > 0 ? cost : { ...cost, events: point };
}

/** A bare mechanism's sensitivity is stated for whichever unit the ledger protects. */
async function chargeCost(ledger: Ledger, cost: Cost, point: EpsilonDelta, isBare: boolean): Promise<void> {
  const { events, neighbours } = cost;
  if (neighbours !== "replace-one" && neighbours !== "add-remove")
    throw new InputError("neighbours", `a ledger cannot be kept under ${neighbours}.`);
  const unit = cost.idColumn ?? cost.unit ?? (isBare ? (await ledger.read()).pins?.unit : null) ?? null;
  await ledger.charge({ ...point, events, label: "a run from code", neighbours, unit, public: [], facts: cost.public });
}

/**
 * Opens a budget.
 *
 * @example
 * ```ts
 * import { openBudget } from "@hushstat/accounting";
 * import { mean } from "@hushstat/statistics";
 *
 * const budget = openBudget({ epsilon: 1 });
 * const age = await budget.run(mean({ bounds: [0, 100], epsilon: 0.2 }), [31, 45, 27]);
 * ```
 */
export function openBudget(options: BudgetOptions): Budget {
  const settings = parseWith(budgetOptions, options ?? {});
  const filter = createFilter(settings);
  const guaranteeFor = (given: Cost, charged: Cost, exPostEpsilon?: number): Guarantee =>
    guaranteeAt(
      charged,
      filterPoint(charged, settings.delta || QUOTED_DELTA),
      lossUnder(given, settings.neighbours, exPostEpsilon),
    );
  const publicFacts = new Set<string>();
  let unit: string | undefined;
  /** The column by which each data set's people were told. Another data set may have another name for the same ids. */
  const idColumns = new WeakMap<object, string>();
  const elsewhere = {};

  /** Refuses a cost, or gives the way to record it. */
  const admit = (given: Cost | null, data: unknown): { cost: Cost; record(): Cost } => {
    const cost = underRelation(requireChargeable(given), settings.neighbours);
    // A bare mechanism's sensitivity is stated for whichever unit the budget protects.
    const protects = given?.neighbours === "any" ? unit : (cost.unit ?? "row");
    if (unit !== undefined && protects !== unit) {
      throw new InputError("unit", `this budget protects a ${unit} and the method a ${protects}. Use one throughout.`);
    }
    const earlier = idColumns.get(Object(data));
    if (cost.idColumn !== undefined && earlier !== undefined && cost.idColumn !== earlier) {
      throw new InputError(
        "unit",
        `this budget protects each "${earlier}" of this data, and the method each "${cost.idColumn}". Use one throughout.`,
      );
    }
    const spend = filter.admit(cost, conversionNote(given?.neighbours, settings.neighbours));
    const record = (): Cost => {
      spend();
      if (cost.idColumn !== undefined) idColumns.set(Object(data), cost.idColumn);
      unit = protects;
      for (const fact of cost.public ?? []) publicFacts.add(fact);
      return cost;
    };
    return { cost, record };
  };
  const charge = (given: Cost | null, data: unknown = elsewhere): Cost => {
    if (settings.ledger) throw new InputError("ledger", "takes time to write, so this budget has only run. Use that.");
    return admit(given, data).record();
  };

  // Charges wait their turn, so that one which the ledger refuses takes nothing from this budget.
  let turn: Promise<unknown> = Promise.resolve();
  const chargeBoth = (ledger: Ledger, given: Cost | null, data: unknown): Promise<Cost> => {
    const charged = turn.then(async () => {
      const { cost, record } = admit(given, data);
      await chargeCost(ledger, cost, filterPoint(cost, QUOTED_DELTA), given?.neighbours === "any");
      return record();
    });
    turn = charged.catch(() => undefined);
    return charged;
  };

  return {
    limit: Object.freeze({ epsilon: settings.epsilon, delta: settings.delta }),
    get spent() {
      return filter.spent();
    },
    get public() {
      return [...publicFacts];
    },
    charge: (cost) => charge(cost),
    async run(runnable, data, runOptions) {
      const estimator = asEstimator(runnable);
      runOptions?.signal?.throwIfAborted();
      estimator.check?.(data);
      const { ledger } = settings;
      const cost = ledger ? await chargeBoth(ledger, estimator.cost, data) : charge(estimator.cost, data);
      return runCharged(estimator, data, runOptions, (loss) =>
        guaranteeFor(estimator.cost as Cost, cost, loss),
      ) as never;
    },
    open<Query, Answer>(mechanism: InteractiveMechanism<Query, Answer>) {
      if (typeof mechanism?.open !== "function") {
        throw new InputError("mechanism", "has no sessions. Use budget.run for it.");
      }
      const cost = charge(mechanism.cost);
      const session = mechanism.open(secureRandom());
      const answers: Answer[] = [];
      return {
        ask(query: Query) {
          const answer = session.ask(query);
          if (mechanism.exPostEpsilon) answers.push(answer);
          return answer;
        },
        get done() {
          return session.done;
        },
        get guarantee() {
          return guaranteeFor(mechanism.cost, cost, mechanism.exPostEpsilon?.(answers));
        },
      };
    },
  };
}
