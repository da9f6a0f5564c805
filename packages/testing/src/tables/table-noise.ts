import { laplaceTableScale } from "@hushstat/accounting";
import { InputError, parseWith, type Cost, type RandomSource } from "@hushstat/core";
import { gaussianStrength, option, resolveMu, type NoiseLaw } from "@hushstat/mechanisms";
import {
  gaussianOnly,
  gdpLaplaceEpsilon,
  processVariant,
  pureStrength,
  requireWork,
  workOptions,
  type GaussianVariant,
  type Strength,
} from "@hushstat/mechanisms/internal";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";

export const TABLE_CITATION =
  'Lee, Kim, Kwak and Jung, "Differentially Private Multivariate Statistics with an Application to Contingency Table Analysis", 2022';

const MECHANISMS = [
  "gdp-gaussian",
  "rank-deficient-gaussian",
  "james-stein-zero",
  "james-stein-mean",
  "rank-deficient-james-stein",
  "gdp-laplace",
  "gdp-laplace-table",
  "laplace",
] as const;
type MechanismName = (typeof MECHANISMS)[number];

/** The options that both tests on tables share. */
export const tableOptions = z.strictObject({
  ...gaussianStrength,
  delta: option.optionalDelta,
  neighbours: option.neighbours,
  alpha: option.alpha,
  replicates: z.int().positive().max(1e6).default(5000).describe("how many tables to simulate under the null."),
  ...workOptions,
  mechanism: z
    .enum(MECHANISMS)
    .optional()
    .describe("the noise on the counts; by default gdp-gaussian, or laplace for an epsilon with no delta."),
  statistic: z
    .enum(["projected", "pearson"])
    .optional()
    .describe("projected allows for the noise, and is the default wherever it applies."),
  allowNegative: z.boolean().optional().describe("keep negative noisy counts; by default, for projected alone."),
  levels: option.levels.optional(),
  bounds: option.bounds.optional().describe("in place of levels: the public range of a numeric column."),
  bins: z.int().min(2).max(1e6).default(10).describe("how many equal bins the bounds are cut into."),
  missing: option.level.optional().describe("what a blank counts as; by default it is left out."),
});

/** The noise on a table of counts, and what is done to the noisy table. */
export interface TableNoise {
  readonly name: MechanismName;
  readonly strength: Strength;
  /** The point that the noise was calibrated to, if one was given. */
  readonly stated: Cost["stated"];
  /** Whether the statistic allows for the noise, which must then stay as it was drawn. */
  readonly isProjected: boolean;
  /** It uses the number of rows, so that must be public. */
  readonly needsSize: boolean;
  /** The processing of a noisy table whose public total is `rows`. */
  process(law: NoiseLaw, rows: number): (noisy: Float64Array) => Float64Array;
}

/** Adds noise to a table of the test's own, and processes it as the real one was. */
export function simulator(
  noise: TableNoise,
  law: NoiseLaw,
  rows: number,
): (counts: Vector, random: RandomSource) => Float64Array {
  const process = noise.process(law, rows);
  return (counts, random) => process(law.simulate(counts, random));
}

/** Drawing one cell, adding its noise and fitting it take about this many nanoseconds. */
const STEPS_A_CELL = 500;

/** Refuses a bootstrap that could not finish. */
export function requireBootstrapWork(cells: number, options: z.output<typeof tableOptions>): void {
  requireWork(STEPS_A_CELL * cells * options.replicates, options, "Lower replicates, or use fewer categories");
}

/** Beyond these, the calibration of Laplace noise to Gaussian DP loses its precision. */
const laplaceMu = z.object({ mu: option.mu.min(1e-6).max(30) });

function strengthOf(name: MechanismName, given: Parameters<typeof resolveMu>[0]): Strength {
  if (!name.includes("laplace")) return gaussianOnly(given);
  const draws = [{ kind: name === "gdp-laplace-table" ? "table" : "sums", share: 1 }] as const;
  if (name === "laplace") return pureStrength(Number(given.epsilon), { draws });
  const { mu } = parseWith(laplaceMu, resolveMu(given));
  return pureStrength(name === "gdp-laplace" ? gdpLaplaceEpsilon(mu) : 2 / laplaceTableScale(mu), { draws });
}

/** Mechanisms that use the total, or the shape of a replacement's move, need replace-one. */
export function tableNoise(options: z.output<typeof tableOptions>): TableNoise {
  const canProject = options.allowNegative !== false && !options.mechanism?.includes("stein");
  const isProjected = options.statistic ? options.statistic === "projected" : canProject;
  if (isProjected && !canProject) {
    throw new InputError("statistic", "projected needs counts that are not shrunk and may be negative. Use pearson.");
  }
  const truncates = !(options.allowNegative ?? isProjected);
  const { epsilon, mu, rho, neighbours } = options;
  const strength = { epsilon, delta: options.delta || undefined, mu, rho };
  const isPure = epsilon !== undefined && !strength.delta && mu === undefined && rho === undefined;
  const name = options.mechanism ?? (isPure ? "laplace" : "gdp-gaussian");
  if (name === "laplace" && !isPure)
    throw new InputError("mechanism", "laplace takes an epsilon alone. Give just that.");
  if (neighbours === "add-remove" && /^rank-deficient|table$/.test(name)) {
    throw new InputError("mechanism", `${name} needs a public number of rows. Use gdp-gaussian under add-remove.`);
  }
  return {
    name,
    strength: strengthOf(name, strength),
    stated: name === "laplace" ? { epsilon: Number(epsilon), delta: 0 } : resolveMu(strength).stated,
    isProjected,
    needsSize: name.startsWith("rank-deficient"),
    process(law, total) {
      const shaped = name.includes("laplace")
        ? (noisy: Float64Array) => noisy
        : processVariant(name as GaussianVariant, { total }, law.variance);
      return (noisy) => (truncates ? shaped(noisy).map((count) => Math.max(0, count)) : shaped(noisy));
    },
  };
}
