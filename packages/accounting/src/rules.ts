// The composition rules themselves. They stay apart from their registry entries, so that a bundle holds only those it uses.
import { InputError, type Accountant, type PrivacyEvent } from "@hushstat/core";
import { gdpToEpsilon } from "./conversions.js";
import { normalize, ownDelta, pureEpsilon, sumOver, zcdpRho, type CountedEvent } from "./events.js";
import { pldEpsilon } from "./pld/epsilon.js";
import { renyiEpsilon } from "./renyi.js";

/** Wraps a rule for normalised events with the validation that every accountant needs. */
export function accountant(
  name: string,
  supports: (event: PrivacyEvent) => boolean,
  compose: (events: readonly CountedEvent[], delta: number) => number,
): Accountant {
  return {
    supports,
    epsilon(given, delta) {
      const events = normalize(given, delta);
      const foreign = events.find((event) => !supports(event));
      if (foreign) {
        throw new InputError("events", `${name} has no bound for "${foreign.mechanism}". Use the Renyi accountant.`);
      }
      return events.length === 0 ? 0 : compose(events, delta);
    },
  };
}

export const hasEpsilon = (event: PrivacyEvent): boolean => pureEpsilon(event) < Infinity;

export function basicRule(): Accountant {
  return accountant("Basic composition", hasEpsilon, (events, delta) =>
    ownDelta(events) <= delta ? sumOver(events, pureEpsilon) : Infinity,
  );
}

export function gdpRule(): Accountant {
  return accountant(
    "Gaussian DP",
    (event) => event.mechanism === "gaussian",
    (events, delta) => gdpToEpsilon(Math.sqrt(2 * sumOver(events, zcdpRho)), delta),
  );
}

export function renyiRule(orders?: readonly number[]): Accountant {
  return accountant(
    "Renyi DP",
    () => true,
    (events, delta) => renyiEpsilon(events, delta, orders),
  );
}

export function pldRule(): Accountant {
  return accountant("PLD", (event) => !["zcdp", "withoutReplacementGaussian"].includes(event.mechanism), pldEpsilon);
}
