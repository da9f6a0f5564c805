import type { PrivacyEvent } from "@hushstat/core";
import { logChoose, logSumExp } from "@hushstat/numeric";
import { pureEpsilon, zcdpRho, type CountedEvent } from "./events.js";

/** A bound on the Renyi divergence at each order above 1. */
export type RenyiCurve = (order: number) => number;

const MAX_QUADRATURE_POINTS = 20_000;

/** ln E[exp(logIntegrand(Z))] for standard normal Z. The trapezoid rule converges geometrically on such integrands. */
function logNormalMean(logIntegrand: (z: number) => number, low: number, high: number, step: number): number {
  const terms = Float64Array.from({ length: Math.ceil((high - low) / step) + 1 }, (_, index) => {
    const z = low + index * step;
    return logIntegrand(z) - (z * z) / 2;
  });
  return logSumExp(terms) + Math.log(step / Math.sqrt(2 * Math.PI));
}

function logExpm1(x: number): number {
  return x > 30 ? x : Math.log(Math.abs(Math.expm1(x)));
}

/** The log moment is convex in the order, so the chord between integer orders bounds it. */
function betweenIntegers(logMoment: (order: number) => number, order: number): number {
  const below = Math.floor(order);
  const atBelow = below === 1 ? 0 : logMoment(below);
  return below === order ? atBelow : atBelow + (order - below) * (logMoment(below + 1) - atBelow);
}

/** Mironov, Talwar and Zhang, "Renyi Differential Privacy of the Sampled Gaussian Mechanism", 2019. */
function poissonCurve(rate: number, sigma: number): RenyiCurve {
  const [logRate, logRest] = [Math.log(rate), Math.log1p(-rate)];
  const atInteger = (order: number): number => {
    // The binomial weights add up to 1; summing only the excess keeps tiny divergences precise.
    const terms = [0];
    for (let k = 2; k <= order; k++) {
      terms.push(logChoose(order, k) + k * logRate + (order - k) * logRest + logExpm1((k * k - k) / (2 * sigma ** 2)));
    }
    return logSumExp(terms);
  };
  return (order) => {
    const chord = betweenIntegers(atInteger, order);
    const [high, step] = [order / sigma + 14, Math.min(1, sigma) / 4];
    if (Number.isInteger(order) || high / step > MAX_QUADRATURE_POINTS) return chord / (order - 1);
    const logRatio = (z: number): number => logSumExp([logRest, logRate + z / sigma - 0.5 / sigma ** 2]);
    const integral = logNormalMean((z) => order * logRatio(z), -14, high, step);
    return Math.min(chord, integral * (1 + 1e-11) + 1e-14) / (order - 1);
  };
}

/** Wang, Balle and Kasiviswanathan, "Subsampled Renyi Differential Privacy and Analytical Moments Accountant", 2019. */
function withoutReplacementCurve(rate: number, sigma: number): RenyiCurve {
  const centralMoments: number[] = [];
  // The paper's alternating sum cancels badly; as an integral of an even power it has only positive terms.
  const logCentralMoment = (power: number): number => {
    const reach = 14 + 2 * Math.sqrt(power);
    if (power / sigma > MAX_QUADRATURE_POINTS / 5) return Infinity;
    const logIntegrand = (z: number): number => power * logExpm1(z / sigma - 0.5 / sigma ** 2);
    return (centralMoments[power] ??= logNormalMean(logIntegrand, -reach, power / sigma + reach, 0.2) + 1e-11);
  };
  const atInteger = (order: number): number => {
    const terms = [0];
    for (let k = 2; k <= order; k++) {
      const general = Math.LN2 + (k * k - k) / (2 * sigma ** 2);
      const gaussian = 2 * Math.LN2 + (logCentralMoment(k - (k % 2)) + logCentralMoment(k + (k % 2))) / 2;
      terms.push(logChoose(order, k) + k * Math.log(rate) + Math.min(general, gaussian));
    }
    return logSumExp(terms);
  };
  return (order) => Math.min(betweenIntegers(atInteger, order) / (order - 1), order / (2 * sigma ** 2));
}

/** Mironov, "Renyi Differential Privacy", 2017. */
function laplaceCurve(epsilon: number): RenyiCurve {
  return (order) =>
    epsilon + Math.log1p(((order - 1) / (2 * order - 1)) * Math.expm1(-(2 * order - 1) * epsilon)) / (order - 1);
}

/** Randomised response is the worst epsilon-DP mechanism. */
function pureCurve(epsilon: number): RenyiCurve {
  return (order) =>
    epsilon + Math.log1p(Math.expm1(-2 * (order - 1) * epsilon) / (1 + Math.exp(epsilon))) / (order - 1);
}

function curveOf(event: PrivacyEvent): RenyiCurve {
  const epsilon = pureEpsilon(event);
  // Both closed forms subtract numbers of size epsilon.
  const roundedUp = (curve: RenyiCurve, times = 1): RenyiCurve => {
    return (order) => Math.min(times * curve(order) + epsilon * 1e-15, zcdpRho(event) * order);
  };
  switch (event.mechanism) {
    case "poissonGaussian":
      return poissonCurve(event.samplingRate, event.noiseMultiplier);
    case "withoutReplacementGaussian":
      return withoutReplacementCurve(event.sampleSize / event.populationSize, event.noiseMultiplier);
    case "laplace":
      return roundedUp(laplaceCurve(epsilon));
    case "laplaceTable":
      return roundedUp(laplaceCurve(epsilon / 2), 2);
    case "gaussian":
    case "zcdp":
      return (order) => zcdpRho(event) * order;
    default:
      return roundedUp(pureCurve(epsilon));
  }
}

/** The curve of all events together, apart from their own deltas. */
export function composedCurve(events: readonly CountedEvent[]): RenyiCurve {
  const curves = events.map(curveOf);
  return (order) => {
    const sum = curves.reduce((running, curve, index) => running + events[index].count * curve(order), 0);
    return Number.isNaN(sum) ? Infinity : sum;
  };
}
