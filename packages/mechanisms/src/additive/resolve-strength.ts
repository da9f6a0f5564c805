// The main entry would bring every accountant into a small bundle.
import { analyticGaussianSigma, zcdpFromEpsilonDelta } from "@hushstat/accounting/internal";
import { InputError, type EpsilonDelta } from "@hushstat/core";

/** The three ways to say how private Gaussian noise is: `epsilon` with `delta`, `mu`, or `rho`. */
export interface GaussianStrength {
  readonly epsilon?: number;
  readonly delta?: number;
  readonly mu?: number;
  readonly rho?: number;
}

function statedOf({ epsilon, delta, mu, rho }: GaussianStrength): EpsilonDelta | undefined {
  if ([epsilon, mu, rho].filter((given) => given !== undefined).length !== 1) {
    throw new InputError("epsilon", "give exactly one of epsilon (with delta), mu or rho.");
  }
  if (epsilon === undefined && delta !== undefined) throw new InputError("delta", "goes with epsilon only. Remove it.");
  if (epsilon === undefined) return undefined;
  if (!delta) throw new InputError("delta", "Gaussian noise needs a delta above 0, such as 1e-6.");
  return { epsilon, delta };
}

/** The mu of Gaussian DP that a strength allows, by the exact conversion. */
export function resolveMu(strength: GaussianStrength): { mu: number; stated?: EpsilonDelta } {
  const stated = statedOf(strength);
  if (stated) return { mu: 1 / analyticGaussianSigma(stated.epsilon, stated.delta), stated };
  return { mu: strength.mu ?? Math.sqrt(2 * Number(strength.rho)) };
}

/** The rho of zCDP that a strength allows, for noise that is not continuous Gaussian throughout. */
export function resolveRho(strength: Omit<GaussianStrength, "mu">): { rho: number; stated?: EpsilonDelta } {
  const stated = statedOf(strength);
  return stated ? { rho: zcdpFromEpsilonDelta(stated.epsilon, stated.delta), stated } : { rho: Number(strength.rho) };
}
