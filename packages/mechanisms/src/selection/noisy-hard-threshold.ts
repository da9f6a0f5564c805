import { defineMethod, InputError, type Cost, type Mechanism, type RandomSource } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { gaussianOptions } from "../additive/gaussian.js";
import { bareCost, requireVector, vectorDistance } from "../additive/shared.js";
import { resolveRho } from "../additive/strength.js";
import { NoisyScore } from "../exact/noisy-score.js";
import { addGaussian } from "../exact/rounded-gaussian.js";
import { addLaplace } from "../exact/rounded-laplace.js";
import { WIDEN } from "../margin.js";
import { bestScores } from "./best-scores.js";
import { exactTop } from "./pick-best.js";

/** The coordinates that were kept, ascending, and their noisy values. */
export interface SparseVector {
  readonly indices: number[];
  readonly values: Float64Array;
}

const thresholdOptions = gaussianOptions.omit({ mu: true }).extend({
  sparsity: z.int().positive().describe("how many coordinates to select."),
  keep: z
    .array(z.int().nonnegative())
    .default([])
    .describe("coordinates kept without selection, such as an intercept."),
  calibration: z.enum(["default", "paper"]).default("default").describe("paper: Laplace peeling as published."),
});

interface Calibration {
  readonly cost: Cost;
  readonly scale: number;
  readonly addNoise: typeof addLaplace;
  select(vector: Vector, random: RandomSource): number[];
}

/** A pick has range 2λ/b, so it costs λ²/(2b²) of zCDP, the same as one Gaussian value of deviation b. */
function gumbelCalibration({
  sensitivity,
  sparsity,
  keep,
  ...strength
}: z.output<typeof thresholdOptions>): Calibration {
  const { rho, stated } = resolveRho(strength);
  const multiplier = Math.sqrt((2 * sparsity + keep.length) / (2 * rho));
  const scale = sensitivity * multiplier * WIDEN;
  const picks = { mechanism: "boundedRange", epsilon: 2 / multiplier, count: sparsity } as const;
  const values = { mechanism: "gaussian", noiseMultiplier: multiplier, count: sparsity + keep.length } as const;
  return {
    cost: bareCost([picks, values], stated),
    scale,
    addNoise: addGaussian,
    select: (vector, random) =>
      bestScores(vector.length, sparsity, (index) =>
        keep.includes(index) ? undefined : new NoisyScore(Math.abs(vector[index]), scale, "gumbel", random),
      ),
  };
}

function peelingCalibration(options: z.output<typeof thresholdOptions>): Calibration {
  const { sensitivity, sparsity, keep } = options;
  const { stated } = resolveRho(options);
  if (!stated || stated.epsilon > -0.41 * Math.log(stated.delta)) {
    throw new InputError("calibration", '"paper" is proved only for epsilon up to 0.41 ln(1/delta). Use the default.');
  }
  const multiplier = (2 * Math.sqrt(-3 * (sparsity + keep.length) * Math.log(stated.delta))) / stated.epsilon;
  const scale = sensitivity * multiplier * WIDEN;
  const picks = { mechanism: "pure", epsilon: 2 / multiplier, count: sparsity } as const;
  const values = { mechanism: "laplace", noiseMultiplier: multiplier, count: sparsity + keep.length } as const;
  return {
    cost: bareCost([picks, values], stated),
    scale,
    addNoise: addLaplace,
    select(vector, random) {
      const taken = new Set(keep);
      const noisyAt = (index: number): NoisyScore | undefined =>
        taken.has(index) ? undefined : new NoisyScore(Math.abs(vector[index]), scale, "laplace", random);
      for (let round = 0; round < sparsity; round++)
        bestScores(vector.length, 1, noisyAt).forEach((pick) => taken.add(pick));
      return [...taken];
    },
  };
}

/**
 * Keeps the `sparsity` coordinates of largest size and releases them with fresh noise. `sensitivity` bounds the move
 * of any one coordinate.
 */
export const noisyHardThreshold = defineMethod({
  id: "noisy-hard-threshold",
  kind: "mechanism",
  summary: "The largest coordinates of a vector, with noise that grows with their number and not the dimension.",
  citation: 'Cai, Wang and Zhang, "The Cost of Privacy in Generalized Linear Models", 2020',
  options: thresholdOptions,
  create(options): Mechanism<Vector, SparseVector> & { readonly scale: number } {
    const { sensitivity, sparsity, keep } = options;
    const { cost, scale, addNoise, select } = (
      options.calibration === "paper" ? peelingCalibration : gumbelCalibration
    )(options);
    const gather = (vector: Vector, picks: number[]): SparseVector => {
      const indices = [...new Set([...keep, ...picks])].sort((first, second) => first - second);
      return { indices, values: Float64Array.from(indices, (index) => vector[index]) };
    };
    return {
      name: "noisy-hard-threshold",
      cost,
      sensitivity,
      scale,
      distance: (first, second) => vectorDistance(first, second, "max"),
      check(vector) {
        requireVector(vector);
        const needed = Math.max(sparsity + new Set(keep).size, ...keep.map((index) => index + 1));
        if (vector.length < needed)
          throw new InputError("sparsity", `and keep need ${needed} coordinates. Lower them.`);
      },
      sample(vector, random) {
        const { indices, values } = gather(vector, select(vector, random));
        return { indices, values: addNoise(values, scale, random) };
      },
      withoutNoise: (vector) =>
        gather(
          vector,
          exactTop(
            Array.from(vector, (entry, at) => (keep.includes(at) ? -1 : Math.abs(entry))),
            sparsity,
          ),
        ),
    };
  },
  audit: (epsilon) => [
    {
      options: { sensitivity: 1, sparsity: 1, keep: [0], epsilon, delta: 1e-3 },
      pairs: [
        [
          [0, 1, 0, 0],
          [1, 0, 1, -1],
        ],
      ],
    },
    {
      options: { sensitivity: 1, sparsity: 2, epsilon, delta: Math.exp(-3 * epsilon - 3), calibration: "paper" },
      pairs: [
        [
          [1, 1, 0, 0],
          [0, 0, 1, -1],
        ],
      ],
    },
  ],
});
