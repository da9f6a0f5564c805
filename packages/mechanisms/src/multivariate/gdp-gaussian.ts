import { defineMethod, InputError, parseWith, type Mechanism, type Method } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { gaussianOptions } from "../additive/gaussian.js";
import { onVectors, postProcess } from "../additive/shared.js";
import { option } from "../option.js";
import { shrink, shrinkageRisk } from "./james-stein.js";
import { fixedTotal, spannedBy, type Subspace } from "./subspace.js";

export const GDP_CITATION =
  'Lee, Kim, Kwak and Jung, "Differentially Private Multivariate Statistics with an Application to Contingency Table Analysis", 2022';

/** Gaussian noise on a vector, followed by processing that lowers its error. */
export interface VectorMechanism extends Mechanism<Vector, Float64Array> {
  /** The scale of the noise before any processing. */
  readonly scale: number;
}

const shrinkOptions = {
  positivePart: z.boolean().default(false).describe("never shrink past the centre, which lowers the error further."),
};

const subspaceOptions = {
  sensitivity: option.sensitivity.optional().describe("in L2; √2 by default for a table with a total."),
  total: z.number().optional().describe("the public total of a table of counts."),
  basis: z.array(option.vector).min(1).optional().describe("orthonormal vectors that span the statistic's moves."),
  offset: option.vector.optional().describe("a public point of the subspace; 0 by default."),
};

const allOptions = gaussianOptions.extend({ ...shrinkOptions, ...subspaceOptions });
type Settings = Partial<z.output<typeof allOptions>>;

const VARIANTS = {
  "gdp-gaussian": { projects: false, towards: undefined },
  "rank-deficient-gaussian": { projects: true, towards: undefined },
  "james-stein-zero": { projects: false, towards: "zero" },
  "james-stein-mean": { projects: false, towards: "mean" },
  "rank-deficient-james-stein": { projects: true, towards: "mean" },
} as const;

/** The ids of the Gaussian vector mechanisms. */
export type GaussianVariant = keyof typeof VARIANTS;

function subspaceOf({ total, basis, offset }: Settings): Subspace {
  if (total !== undefined && !basis && !offset) return fixedTotal(total);
  if (basis && total === undefined) return spannedBy(basis, offset);
  throw new InputError("total", "give either the public total of a table, or a basis with an optional offset.");
}

/** Noise goes on every coordinate before the projection, so a wrong subspace costs accuracy and never privacy. */
/** What a variant does to a vector after Gaussian noise of this variance. It sees no data. */
export function processVariant(
  id: GaussianVariant,
  settings: Settings,
  variance: number,
): (noisy: Float64Array) => Float64Array {
  const { projects, towards } = VARIANTS[id];
  const subspace = projects ? subspaceOf(settings) : undefined;
  return (noisy) => {
    const coordinates = subspace?.coordinates(noisy) ?? noisy;
    const shrunk = towards ? shrink(coordinates, variance, towards, settings.positivePart ?? false) : coordinates;
    return subspace?.point(shrunk) ?? shrunk;
  };
}

function createVariant(variant: GaussianVariant, settings: Settings): VectorMechanism {
  const isTable = VARIANTS[variant].projects && settings.total !== undefined;
  if (VARIANTS[variant].projects) subspaceOf(settings);
  const sensitivity = settings.sensitivity ?? (isTable ? Math.SQRT2 : undefined);
  if (sensitivity === undefined)
    throw new InputError("sensitivity", "is required. Add the statistic's L2 sensitivity.");
  const noise = gaussianNoise(sensitivity, settings);
  const processed = postProcess(
    onVectors(noise, settings.basis?.[0].length),
    processVariant(variant, settings, noise.variance),
  );
  // The total is the number of rows, which only replace-one makes public.
  const cost = isTable ? { ...noise.cost, neighbours: "replace-one" as const, public: ["the total"] } : noise.cost;
  return { ...processed, cost, scale: noise.scale };
}

function defineVariant<Options>(
  id: GaussianVariant,
  summary: string,
  options: z.ZodType<Settings, Options>,
): Method<Options, VectorMechanism> {
  const shape = VARIANTS[id].projects ? { total: 15 } : { sensitivity: Math.SQRT2 };
  return defineMethod({
    id,
    kind: "mechanism",
    summary,
    citation: GDP_CITATION,
    options,
    create: (settings) => createVariant(id, settings),
    audit: (epsilon) => [
      {
        options: { ...shape, epsilon, delta: 1e-3 } as Options,
        pairs: [
          [
            [1, 2, 3, 4, 5],
            [2, 2, 3, 4, 4],
          ],
        ],
      },
    ],
  });
}

/** Adds noise of deviation `sensitivity / mu` to each coordinate, which is mu-Gaussian DP. */
export const gdpGaussian = defineVariant(
  "gdp-gaussian",
  "Gaussian noise on a vector under Gaussian DP.",
  gaussianOptions,
);

/** {@link gdpGaussian} projected onto a public subspace, such as the tables with a known total. */
export const rankDeficientGaussian = defineVariant(
  "rank-deficient-gaussian",
  "Gaussian noise projected onto a public subspace.",
  gaussianOptions.extend(subspaceOptions),
);

/** {@link gdpGaussian} shrunk towards 0. It has less error from 3 coordinates on. */
export const jamesSteinZero = defineVariant(
  "james-stein-zero",
  "Gaussian noise, then James-Stein shrinkage towards 0.",
  gaussianOptions.extend(shrinkOptions),
);

/** {@link gdpGaussian} shrunk towards the mean of its coordinates. It has less error from 4 coordinates on. */
export const jamesSteinMean = defineVariant(
  "james-stein-mean",
  "Gaussian noise, then James-Stein shrinkage towards the mean.",
  gaussianOptions.extend(shrinkOptions),
);

/** Projects, then shrinks. The error depends on the public order of the cells, and is least on monotone tables. */
export const rankDeficientJamesStein = defineVariant(
  "rank-deficient-james-stein",
  "Gaussian noise, projected onto a public subspace and shrunk.",
  allOptions,
);

/**
 * The exact expected squared error of a variant without `positivePart`, if the true vector were `truth` and lay in
 * the subspace. It adds no noise, so give it a hypothetical vector and never the real one.
 */
export function gaussianL2Cost(variant: GaussianVariant, truth: Vector, options: z.input<typeof allOptions>): number {
  parseWith(z.object({ variant: z.enum(Object.keys(VARIANTS)), truth: option.vector }), { variant, truth });
  const settings = parseWith(allOptions, options);
  if (settings.positivePart)
    throw new InputError("positivePart", "has no closed form. Leave it out for an upper bound.");
  const { projects, towards } = VARIANTS[variant];
  const variance = createVariant(variant, settings).scale ** 2;
  const coordinates = projects ? subspaceOf(settings).coordinates(truth) : truth;
  return towards ? shrinkageRisk(coordinates, variance, towards) : coordinates.length * variance;
}
