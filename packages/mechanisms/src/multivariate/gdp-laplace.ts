import { laplaceTableScale, laplaceTradeoff } from "@hushstat/accounting";
import { defineMethod, InputError } from "@hushstat/core";
import { normalCdf, subtract, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { laplaceNoise } from "../additive/laplace-noise.js";
import { bareCost, onVectors } from "../additive/shared.js";
import { option } from "../option.js";
import { GDP_CITATION, type VectorMechanism } from "./gdp-gaussian.js";

const laplaceMu = option.mu.min(1e-6).max(30);

/** The largest epsilon of Laplace noise that is mu-Gaussian DP. */
export function gdpLaplaceEpsilon(mu: number, calibration: "l1" | "pure-dp" = "l1"): number {
  const tail = normalCdf(-mu / 2);
  return (calibration === "l1" ? -2 * Math.log(2 * tail) : Math.log((1 - tail) / tail)) * (1 - 1e-9);
}

/**
 * Laplace noise that is mu-Gaussian DP for a vector of the given L1 sensitivity. No shift is easier to detect than one
 * along a single axis, so `l1` holds in every dimension; `pure-dp` goes through epsilon-DP and adds more noise.
 */
export const gdpLaplace = defineMethod({
  id: "gdp-laplace",
  kind: "mechanism",
  summary: "Laplace noise calibrated to Gaussian DP.",
  citation: GDP_CITATION,
  options: z.strictObject({
    sensitivity: option.sensitivity,
    mu: laplaceMu,
    calibration: z.enum(["l1", "pure-dp"]).default("l1").describe("pure-dp is looser."),
  }),
  create({ sensitivity, mu, calibration }) {
    const epsilon = gdpLaplaceEpsilon(mu, calibration);
    const cost = bareCost({ mechanism: "laplace", noiseMultiplier: 1 / epsilon });
    return laplaceNoise(sensitivity / epsilon, sensitivity, cost);
  },
  audit: (epsilon) => [{ options: { sensitivity: 1, mu: Math.min(30, epsilon) }, pairs: [[0, 1]] }],
});

/** The largest move of a cell, if at most two cells move. */
function tableDistance(first: Vector, second: Vector): number {
  const moves = subtract(first, second).filter((move) => move !== 0);
  return first.length === second.length && moves.length <= 2 ? Math.max(0, ...moves.map(Math.abs)) : Infinity;
}

/**
 * Laplace noise for a table of counts under replace-one, where two cells move by one each. Give `mu` for the least
 * scale that is mu-Gaussian DP, or `scale` to learn its mu. Both are exact for this continuous noise only.
 */
export const gdpLaplaceTable = defineMethod({
  id: "gdp-laplace-table",
  kind: "mechanism",
  summary: "The least Laplace noise that makes a table of counts Gaussian DP.",
  citation: GDP_CITATION,
  options: z.strictObject({
    mu: laplaceMu.optional(),
    scale: z.number().min(0.01).max(1e6).optional().describe("the Laplace scale, in place of mu."),
  }),
  create(options): VectorMechanism & { readonly mu: number } {
    if ((options.mu === undefined) === (options.scale === undefined)) {
      throw new InputError("mu", "give exactly one of mu and scale.");
    }
    const scale = options.scale ?? laplaceTableScale(Number(options.mu));
    const cost = bareCost({ mechanism: "laplaceTable", noiseMultiplier: scale });
    const noise = laplaceNoise(scale, 1, { ...cost, neighbours: "replace-one" });
    const mu = options.mu ?? laplaceTradeoff({ scale, shift: [1, -1] }).mu;
    return { ...onVectors(noise), distance: tableDistance, scale: noise.scale, mu };
  },
  audit: (epsilon) => [
    {
      options: { scale: 2 / epsilon },
      pairs: [
        [
          [3, 1, 0],
          [2, 2, 0],
        ],
      ],
    },
  ],
});
