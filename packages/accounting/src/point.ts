import type { Cost, EpsilonDelta, PrivacyEvent } from "@hushstat/core";
import { tightestEpsilon } from "./compose.js";
import { normalize, ownDelta, pureEpsilon, sumOver } from "./events.js";
import { gdpRule, renyiRule } from "./rules.js";

function pointBy(compose: (events: readonly PrivacyEvent[]) => number, cost: Cost, delta: number): EpsilonDelta {
  if (cost.stated) return cost.stated;
  const events = normalize(cost.events);
  const epsilon = sumOver(events, pureEpsilon);
  return epsilon < Infinity ? { epsilon, delta: ownDelta(events) } : { epsilon: compose(events), delta };
}

/**
 * A cost as one (epsilon, delta): the stated point, else the plain sums, else its epsilon at `fallbackDelta`. Where a threshold
 * takes all of that by itself, the two deltas are added, or there would be no epsilon.
 */
export function statedPoint(cost: Cost, fallbackDelta: number): EpsilonDelta {
  const own = cost.stated || fallbackDelta === 0 ? 0 : ownDelta(normalize(cost.events));
  const delta = own >= fallbackDelta && own + fallbackDelta < 1 ? own + fallbackDelta : fallbackDelta;
  return pointBy((events) => tightestEpsilon(events, delta), cost, delta);
}

/** The same by the bounds that a filter can use. Leaving PLD out also keeps it out of a bundle with a budget. */
export function filterPoint(cost: Cost, fallbackDelta: number): EpsilonDelta {
  const compose = (events: readonly PrivacyEvent[]): number =>
    (events.every(gdpRule().supports) ? gdpRule() : renyiRule()).epsilon(events, fallbackDelta);
  return pointBy(compose, cost, fallbackDelta);
}
