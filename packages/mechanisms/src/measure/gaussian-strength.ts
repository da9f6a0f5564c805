import { gaussianAllowance, zcdpAllowance } from "@hushstat/accounting/internal";
import { gaussianNoise } from "../additive/gaussian.js";
import { resolveMu, resolveRho, type GaussianStrength } from "../additive/strength.js";
import type { Strength } from "./strength.js";

/** Gaussian noise and nothing else, which is accounted exactly. */
export function gaussianOnly(given: GaussianStrength): Strength {
  const { mu, stated } = resolveMu(given);
  return {
    allowance: gaussianAllowance(mu, stated),
    noise: (_, share, { l2 }) => gaussianNoise(l2, { mu: mu * Math.sqrt(share) }),
    epsilonOf: () => 0,
  };
}

/**
 * Gaussian noise with selections, in zCDP. A selection at epsilon costs epsilon² / 8 (Cesar and Rogers, "Bounding,
 * Concentrating, and Truncating", 2021), and a choice of keys epsilon² / 2 with a delta, of which it gets half.
 */
export function concentrated(
  { epsilon, delta, rho: given }: Omit<GaussianStrength, "mu">,
  findsKeys: boolean,
): Strength {
  const keysDelta = findsKeys && delta ? (epsilon === undefined ? delta : delta / 2) : 0;
  const { rho, stated } = resolveRho({ epsilon, rho: given, delta: (delta ?? 0) - keysDelta || undefined });
  return {
    allowance: zcdpAllowance(rho, { keysDelta, stated: stated && { epsilon: stated.epsilon, delta: Number(delta) } }),
    noise: (_, share, { l2 }) => gaussianNoise(l2, { rho: rho * share }),
    epsilonOf: (kind, share) => Math.sqrt((kind === "select" ? 8 : 2) * rho * share),
  };
}
