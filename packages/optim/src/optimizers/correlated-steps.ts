// What the optimisers with correlated noise share. A row lies in the same batch of every epoch, and moves its sum by
// at most the sensitivity given the earlier releases, so the whole run is one Gaussian mechanism.
import type { Cost } from "@hushstat/core";
import { gaussian, gaussianStrength, resolveMu } from "@hushstat/mechanisms";
import * as z from "zod";
import { batchOptions, setting } from "../training/options.js";

/** The options of the optimisers with correlated noise. */
export const correlatedOptions = batchOptions.extend({
  ...gaussianStrength,
  neighbours: setting.neighbours.default("zero-out"),
});

/** The option that chooses the strategy matrix. */
export const factorizationOption = z
  .enum(["optimal", "banded-root", "identity"])
  .optional()
  .describe("how the noise is correlated; optimal is the best and the slowest to find.");

/** The paper that the optimisers with correlated noise come from. */
export const CORRELATED_CITATION =
  'Choquette-Choo, Ganesh and Thakurta, "Optimal Rates for DP-SCO with a Single Epoch and Large Batches", 2024';

/** The cost depends on neither the strategy nor the number of steps. */
export function correlatedCost(options: z.output<typeof correlatedOptions>): { mu: number; cost: Cost } {
  const { epsilon, delta, mu, rho, neighbours } = options;
  const strength = { epsilon, delta, mu, rho };
  return { mu: resolveMu(strength).mu, cost: { ...gaussian({ sensitivity: 1, ...strength }).cost, neighbours } };
}
