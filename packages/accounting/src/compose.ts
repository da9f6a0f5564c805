import { InputError, type Accountant, type EpsilonDelta, type PrivacyEvent } from "@hushstat/core";
import { leastPositive } from "@hushstat/numeric";
import { normalize } from "./events.js";
import { basicRule, gdpRule, pldRule, renyiRule } from "./rules.js";

/**
 * The least epsilon at `delta` that any of the accountants proves. The events must be fixed in advance: for questions
 * chosen one after another, use a budget.
 */
export function tightestEpsilon(
  events: readonly PrivacyEvent[],
  delta: number,
  accountants?: readonly Accountant[],
): number {
  const merged = normalize(events, delta);
  const fits = (accountant: Accountant): boolean => merged.every((event) => accountant.supports(event));
  // Gaussian DP is exact, so nothing can improve on it.
  accountants ??= fits(gdpRule()) ? [gdpRule()] : [basicRule(), renyiRule(), pldRule()];
  const bounds = accountants.filter(fits).map((accountant) => accountant.epsilon(merged, delta));
  return Math.min(...bounds.filter((epsilon) => epsilon >= 0));
}

/**
 * The least noise multiplier, to 0.01%, at which `eventsAt` composes to the target. The answer is always one that was
 * accounted and found within it.
 */
export function calibrateNoise(
  eventsAt: (noiseMultiplier: number) => readonly PrivacyEvent[],
  target: EpsilonDelta,
  accountant?: Accountant,
): number {
  if (!(target.epsilon > 0 && target.epsilon < Infinity)) {
    throw new InputError("epsilon", `must be a positive number, not ${target.epsilon}.`);
  }
  const within = (judge?: Accountant) => (multiplier: number) => {
    if (multiplier > 1e12) {
      throw new InputError(
        "delta",
        `no noise reaches epsilon ${target.epsilon} at delta ${target.delta}. Raise delta.`,
      );
    }
    return tightestEpsilon(eventsAt(multiplier), target.delta, judge && [judge]) <= target.epsilon;
  };
  // Little noise makes PLD slow, so a cheap Renyi search finds the neighbourhood first.
  const rough = renyiRule();
  const roughlyReachable = rough.epsilon(eventsAt(1e6), target.delta) <= target.epsilon;
  const guess = roughlyReachable ? leastPositive(within(rough), 1, 0.05) : 1;
  return leastPositive(within(accountant), guess, 1e-4);
}
