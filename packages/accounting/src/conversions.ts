import { InputError } from "@hushstat/core";
import { leastPositive, millsRatio, minimize, normalCdf, normalDensity } from "@hushstat/numeric";

function requireNonNegative(values: Record<string, number>): void {
  for (const [name, value] of Object.entries(values)) {
    if (!(typeof value === "number" && value >= 0)) throw new InputError(name, `must be at least 0, not ${value}.`);
  }
}

function requireDelta(delta: number): void {
  if (!(delta > 0 && delta < 1)) throw new InputError("delta", `must lie strictly between 0 and 1, not ${delta}.`);
}

/** The delta of mu-Gaussian DP at `epsilon`. Dong, Roth and Su, "Gaussian Differential Privacy", 2022. */
export function gdpToDelta(mu: number, epsilon: number): number {
  requireNonNegative({ mu, epsilon });
  if (mu === 0) return 0;
  if (mu === Infinity) return 1;
  const low = epsilon / mu - mu / 2;
  const tail = normalCdf(-low);
  // exp(epsilon) Phi(-low - mu) in a form that cannot overflow; the factor on `tail` covers the cancellation.
  return Math.min(1, tail * (1 + 2e-14) - normalDensity(low) * millsRatio(low + mu));
}

/** The least epsilon of mu-Gaussian DP at `delta`. */
export function gdpToEpsilon(mu: number, delta: number): number {
  requireNonNegative({ mu, delta });
  if (gdpToDelta(mu, 0) <= delta) return 0;
  return delta === 0 ? Infinity : leastPositive((epsilon) => gdpToDelta(mu, epsilon) <= delta, Math.min(mu, 1e100));
}

/**
 * The least Gaussian standard deviation that gives (epsilon, delta)-DP, valid at every epsilon.
 * Balle and Wang, "Improving the Gaussian Mechanism for Differential Privacy", 2018.
 */
export function analyticGaussianSigma(epsilon: number, delta: number, l2Sensitivity = 1): number {
  requireNonNegative({ epsilon, l2Sensitivity });
  requireDelta(delta);
  // The last factor keeps a round trip through `gdpToEpsilon` within the target.
  return l2Sensitivity * leastPositive((sigma) => gdpToDelta(1 / sigma, epsilon) <= delta) * (1 + 1e-11);
}

/** The largest mu whose Gaussian DP implies (epsilon, delta)-DP. */
export function gdpFromEpsilonDelta(epsilon: number, delta: number): number {
  return 1 / analyticGaussianSigma(epsilon, delta);
}

/**
 * The epsilon at `delta` of a Renyi divergence bound at one order.
 * Canonne, Kamath and Steinke, "The Discrete Gaussian for Differential Privacy", 2020.
 */
export function renyiToEpsilon(divergence: number, order: number, delta: number): number {
  return Math.max(0, divergence + Math.log1p(-1 / order) - (Math.log(delta) + Math.log(order)) / (order - 1));
}

/** The epsilon of rho-zCDP at `delta`, at the best real Renyi order. */
export function zcdpToEpsilon(rho: number, delta: number): number {
  requireNonNegative({ rho, delta });
  if (rho === 0) return 0;
  if (delta === 0) return Infinity;
  const atOrder = (order: number): number => renyiToEpsilon(rho * order, order, delta);
  return minimize((logExcess) => atOrder(1 + Math.exp(logExcess)), -20, 40).value;
}

/** The delta of rho-zCDP at `epsilon`, at the best real Renyi order. */
export function zcdpToDelta(rho: number, epsilon: number): number {
  requireNonNegative({ rho, epsilon });
  if (rho === 0) return 0;
  const logDelta = (order: number): number =>
    (order - 1) * (rho * order - epsilon + Math.log1p(-1 / order)) - Math.log(order);
  return Math.min(1, Math.exp(minimize((logExcess) => logDelta(1 + Math.exp(logExcess)), -20, 40).value));
}

/** The largest rho whose zCDP implies (epsilon, delta)-DP. */
export function zcdpFromEpsilonDelta(epsilon: number, delta: number): number {
  requireNonNegative({ epsilon });
  requireDelta(delta);
  return (1 - 1e-11) / leastPositive((inverse) => zcdpToEpsilon(1 / inverse, delta) <= epsilon);
}
