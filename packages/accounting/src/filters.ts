import { BudgetError, InputError, type Cost, type EpsilonDelta } from "@hushstat/core";
import { minimize } from "@hushstat/numeric";
import { renyiToEpsilon, zcdpFromEpsilonDelta, zcdpToEpsilon } from "./conversions.js";
import { normalize, ownDelta, sumOver, zcdpRho } from "./events.js";
import { addTo, exceeds, toNumber, ZERO } from "./fraction.js";
import { filterPoint } from "./point.js";
import { composedCurve } from "./renyi-curves.js";

/**
 * A stopping rule that stays valid when each cost is chosen after seeing earlier releases: two measures, each added up
 * against its own limit.
 */
export interface Filter {
  /** Throws if the cost does not fit, with `cause` in the message. Otherwise it gives the way to record the cost. */
  admit(cost: Cost, cause: string): () => void;
  spent(): EpsilonDelta;
}

type Pair = readonly [amount: number, delta: number];

function additiveFilter(
  limit: EpsilonDelta,
  capacity: Pair,
  measure: (cost: Cost) => Pair,
  toPoint: (totals: Pair) => EpsilonDelta,
): Filter {
  let totals = [ZERO, ZERO];
  const spent = (): EpsilonDelta => toPoint([toNumber(totals[0]), toNumber(totals[1])]);
  return {
    spent,
    admit(cost, cause) {
      const amounts = measure(cost);
      const next = amounts.every(Number.isFinite) && totals.map((sum, index) => addTo(sum, amounts[index]));
      if (!next || next.some((sum, index) => exceeds(sum, capacity[index]))) {
        const [needed, used] = [filterPoint(cost, limit.delta), spent()];
        throw new BudgetError(
          `Over budget: this release needs epsilon ${needed.epsilon} and delta ${needed.delta}, and ` +
            `epsilon ${used.epsilon} of ${limit.epsilon} and delta ${used.delta} of ${limit.delta} are spent.${cause} ` +
            "Ask for less. Nothing was charged.",
        );
      }
      return () => void (totals = next);
    },
  };
}

/** Rogers, Roth, Ullman and Vadhan, "Privacy Odometers and Filters", 2016. */
export function sumFilter(limit: EpsilonDelta): Filter {
  const measure = (cost: Cost): Pair => {
    const { epsilon, delta } = filterPoint(cost, 0);
    if (epsilon === Infinity && limit.delta > 0) {
      throw new InputError(
        "filter",
        'a budget that sums needs a stated epsilon and delta. Give the method both, or open it with filter: "zcdp".',
      );
    }
    return [epsilon, delta];
  };
  return additiveFilter(limit, [limit.epsilon, limit.delta], measure, ([epsilon, delta]) => ({ epsilon, delta }));
}

/** Whitehouse, Ramdas, Rogers and Wu, "Fully Adaptive Composition in Differential Privacy", 2023. */
export function zcdpFilter(limit: EpsilonDelta, reservedDelta: number): Filter {
  const delta = limit.delta - reservedDelta;
  return additiveFilter(
    limit,
    [zcdpFromEpsilonDelta(limit.epsilon, delta), reservedDelta],
    (cost) => [sumOver(normalize(cost.events), zcdpRho), reservedPart(cost, reservedDelta)],
    ([rho, own]) => ({ epsilon: zcdpToEpsilon(rho, delta), delta: rho > 0 ? limit.delta : own }),
  );
}

/** Feldman and Zrnic, "Individual Privacy Accounting via a Renyi Filter", 2021. The order is fixed in advance. */
export function renyiFilter(limit: EpsilonDelta, reservedDelta: number, chosenOrder?: number): Filter {
  const delta = limit.delta - reservedDelta;
  const room = (order: number): number => limit.epsilon - renyiToEpsilon(0, order, delta);
  // By default, the order that admits the most Gaussian noise.
  const order = chosenOrder ?? Math.round(Math.exp(minimize((log) => -room(Math.exp(log)) / Math.exp(log), 0.7, 8).at));
  if (!(room(order) > 0)) throw new InputError("order", `order ${order} leaves no room in this budget. Raise it.`);
  return additiveFilter(
    limit,
    [room(order) * (1 - 1e-12), reservedDelta],
    (cost) => [composedCurve(normalize(cost.events))(order), reservedPart(cost, reservedDelta)],
    ([divergence, own]) =>
      divergence > 0
        ? { epsilon: renyiToEpsilon(divergence, order, delta), delta: limit.delta }
        : { epsilon: 0, delta: own },
  );
}

function reservedPart(cost: Cost, reservedDelta: number): number {
  const delta = ownDelta(normalize(cost.events));
  if (delta > 0 && reservedDelta === 0) {
    throw new InputError("reservedDelta", "this method has a delta of its own. Open the budget with a reservedDelta.");
  }
  return delta;
}
