import { gaussianAllowance, zcdpAllowance } from "@hushstat/accounting/internal";
import type { EpsilonDelta } from "@hushstat/core";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { resolveMu, resolveRho, type GaussianStrength } from "../additive/resolve-strength.js";
import type { Strength } from "./strength.js";

/** Two events are composed numerically, and that bound must still come out within the stated epsilon. */
const ROOM = 0.999;

/** Keys take half of a delta that goes with an epsilon, and all of one that goes with rho. The noise has the rest. */
function splitDelta(
  given: GaussianStrength,
  findsKeys: boolean,
): [forNoise: GaussianStrength, extras: { keysDelta: number; stated?: EpsilonDelta }] {
  const { epsilon, delta = 0 } = given;
  const keysDelta = findsKeys ? delta / (epsilon === undefined ? 1 : 2) : 0;
  return [
    { ...given, epsilon: epsilon && findsKeys ? epsilon * ROOM : epsilon, delta: delta - keysDelta || undefined },
    { keysDelta, ...(epsilon !== undefined && { stated: { epsilon, delta } }) },
  ];
}

/** Gaussian noise and no selection, which is accounted exactly. */
export function gaussianOnly(given: GaussianStrength, findsKeys = false): Strength {
  const [forNoise, extras] = splitDelta(given, findsKeys);
  const { mu } = resolveMu(forNoise);
  return {
    allowance: gaussianAllowance(mu, extras),
    noise: (_, share, { l2 }) => gaussianNoise(l2, { mu: mu * Math.sqrt(share) }),
    epsilonOf: () => 0,
  };
}

/**
 * Gaussian noise with selections, in zCDP. A selection at epsilon costs epsilon² / 8 (Cesar and Rogers, "Bounding,
 * Concentrating, and Truncating", 2021).
 */
export function concentrated(given: Omit<GaussianStrength, "mu">, findsKeys: boolean): Strength {
  const [forNoise, extras] = splitDelta(given, findsKeys);
  const { rho } = resolveRho(forNoise);
  return {
    allowance: zcdpAllowance(rho, extras),
    noise: (_, share, { l2 }) => gaussianNoise(l2, { rho: rho * share }),
    epsilonOf: (_, share) => Math.sqrt(8 * rho * share),
  };
}
