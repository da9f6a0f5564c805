import type { PrivacyEvent } from "@hushstat/core";
import { normalCdf, normalQuantile } from "@hushstat/numeric";
import { pureEpsilon } from "../events.js";

/** The privacy loss L = ln(P/Q) of a pair of laws that dominates a mechanism. */
export interface LossLaw {
  /** All but a negligible mass of L lies between these. */
  readonly low: number;
  readonly high: number;
  /** P(L > loss) and Q(L > loss). */
  tails(loss: number): readonly [number, number];
}

/** Whether the first data set holds the extra record. Only sampling makes the two differ. */
export type Direction = "remove" | "add";

/** Under pure DP, less than `negligibleMass` lies below this loss. A grid rounds that mass up, and so stays short. */
function leastLoss(epsilon: number, negligibleMass: number): number {
  return Math.max(-epsilon, epsilon + 2 * Math.log(negligibleMass));
}

function randomizedResponseLaw(epsilon: number, negligibleMass: number): LossLaw {
  const lie = 1 / (1 + Math.exp(epsilon));
  return {
    low: leastLoss(epsilon, negligibleMass),
    high: epsilon,
    tails: (loss) => (loss >= epsilon ? [0, 0] : loss >= -epsilon ? [1 - lie, lie] : [1, 1]),
  };
}

function laplaceLaw(epsilon: number, negligibleMass: number): LossLaw {
  return {
    low: leastLoss(epsilon, negligibleMass),
    high: epsilon,
    tails(loss) {
      if (loss >= epsilon) return [0, 0];
      return loss < -epsilon ? [1, 1] : [1 - Math.exp((loss - epsilon) / 2) / 2, Math.exp(-(loss + epsilon) / 2) / 2];
    },
  };
}

function gaussianLaw(mu: number, deviations: number): LossLaw {
  return {
    low: mu * (mu / 2 - deviations),
    high: mu * (mu / 2 + deviations),
    tails: (loss) => [normalCdf(mu / 2 - loss / mu), normalCdf(-mu / 2 - loss / mu)],
  };
}

/** N(0, 1) against its mixture with N(mu, 1). The loss is monotone in the output z. */
function poissonLaw(rate: number, mu: number, deviations: number, direction: Direction): LossLaw {
  const lossAt = (z: number): number => Math.log1p(rate * Math.expm1(mu * (z - mu / 2)));
  const outputAt = (loss: number): number => Math.log1p(Math.max(-1, Math.expm1(loss) / rate)) / mu + mu / 2;
  if (direction === "remove") {
    return {
      low: lossAt(-deviations),
      high: lossAt(mu + deviations),
      tails(loss) {
        const z = outputAt(loss);
        const without = normalCdf(-z);
        return [(1 - rate) * without + rate * normalCdf(mu - z), without];
      },
    };
  }
  return {
    low: -lossAt(deviations),
    high: -lossAt(-deviations),
    tails(loss) {
      const z = outputAt(-loss);
      const without = normalCdf(z);
      return [without, (1 - rate) * without + rate * normalCdf(z - mu)];
    },
  };
}

/** The law of one occurrence, apart from its own delta. A `laplaceTable` event is two occurrences of this law. */
export function lossLaw(event: PrivacyEvent, direction: Direction, negligibleMass: number): LossLaw {
  const deviations = -normalQuantile(negligibleMass);
  switch (event.mechanism) {
    case "gaussian":
      return gaussianLaw(1 / event.noiseMultiplier, deviations);
    case "poissonGaussian":
      return poissonLaw(event.samplingRate, 1 / event.noiseMultiplier, deviations, direction);
    case "laplace":
    case "laplaceTable":
      return laplaceLaw(1 / event.noiseMultiplier, negligibleMass);
    default:
      return randomizedResponseLaw(pureEpsilon(event), negligibleMass);
  }
}
