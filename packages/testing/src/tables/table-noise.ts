import { InputError, type Cost, type Mechanism } from "@hushstat/core";
import {
  gaussianStrength,
  gdpGaussian,
  gdpLaplace,
  gdpLaplaceTable,
  jamesSteinMean,
  jamesSteinZero,
  laplace,
  option,
  postProcess,
  rankDeficientGaussian,
  rankDeficientJamesStein,
  resolveMu,
  type AdditiveMechanism,
} from "@hushstat/mechanisms";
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
  missing: option.level.optional().describe("what a blank counts as; by default the first level, or the middle."),
});

/** The noise on a table of counts. */
export interface TableNoise {
  readonly name: MechanismName;
  readonly cost: Cost;
  /** Whether the statistic allows for the noise, which must then stay as it was drawn. */
  readonly isProjected: boolean;
  /** The variance on one cell before any processing. */
  readonly variance: number;
  /** The mechanism for a table whose public total is `rows`. */
  forTotal(rows: number): Mechanism<Vector, Float64Array>;
}

/**
 * Replacing a record moves two cells by one each, and adding one moves a single cell. Mechanisms that use the total
 * or the shape of that move need replace-one.
 */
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
  const moved = neighbours === "replace-one" ? 2 : 1;
  const gaussian = { ...strength, sensitivity: Math.sqrt(moved) };
  const builders: Record<MechanismName, (total: number) => Mechanism<Vector, unknown> & { scale: number }> = {
    "gdp-gaussian": () => gdpGaussian(gaussian),
    "rank-deficient-gaussian": (total) => rankDeficientGaussian({ ...gaussian, total }),
    "james-stein-zero": () => jamesSteinZero(gaussian),
    "james-stein-mean": () => jamesSteinMean(gaussian),
    "rank-deficient-james-stein": (total) => rankDeficientJamesStein({ ...gaussian, total }),
    "gdp-laplace": (): AdditiveMechanism => gdpLaplace({ sensitivity: moved, mu: resolveMu(strength).mu }),
    "gdp-laplace-table": () => gdpLaplaceTable({ mu: resolveMu(strength).mu }),
    laplace: (): AdditiveMechanism => laplace({ sensitivity: moved, epsilon: Number(epsilon) }),
  };
  const prototype = builders[name](0);
  const { cost, scale } = prototype;
  const stated = cost.stated ?? resolveMu(strength).stated;
  return {
    name,
    isProjected,
    cost: { events: cost.events, ...(stated && { stated }), neighbours, trust: "central" },
    variance: (name.includes("laplace") ? 2 : 1) * scale ** 2,
    forTotal: (rows) =>
      postProcess(name.startsWith("rank-deficient") ? builders[name](rows) : prototype, (noisy) =>
        truncates ? (noisy as Float64Array).map((count) => Math.max(0, count)) : (noisy as Float64Array),
      ),
  };
}
