import { option } from "../option.js";

export { resolveMu, resolveRho, type GaussianStrength } from "./resolve-strength.js";

/** The option schemas of a {@link GaussianStrength}, to spread into a method's own. */
export const gaussianStrength = {
  epsilon: option.epsilon.optional(),
  delta: option.delta.optional(),
  mu: option.mu.optional(),
  rho: option.rho.optional(),
};
