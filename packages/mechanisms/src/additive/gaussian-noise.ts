import { normalQuantile } from "@hushstat/numeric";
import { gridStep } from "../exact/grid.js";
import { addGaussian, type Shortcuts } from "../exact/rounded-gaussian.js";
import { WIDEN } from "../margin.js";
import { resolveMu, type GaussianStrength } from "./resolve-strength.js";
import { additive, bareCost, type AdditiveMechanism } from "./shared.js";

/** Gaussian noise for this L2 sensitivity. It stands apart from its option schema, so that a small bundle needs no zod. */
export function gaussianNoise(
  sensitivity: number,
  strength: GaussianStrength,
  shortcuts?: Shortcuts,
): AdditiveMechanism {
  const { mu, stated } = resolveMu(strength);
  const scale = (sensitivity / mu) * WIDEN;
  const cost = bareCost({ mechanism: "gaussian", noiseMultiplier: 1 / mu }, stated);
  const errorBound = (confidence: number): number => -scale * normalQuantile((1 - confidence) / 2) + gridStep(scale);
  const parts = { name: "gaussian", cost, sensitivity, scale, variance: scale ** 2, errorBound };
  return additive(parts, 2, (values, random) => addGaussian(values, scale, random, shortcuts));
}
