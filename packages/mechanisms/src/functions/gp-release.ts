import { defineMethod, InputError, interactive, type InteractiveMechanism, type Session } from "@hushstat/core";
import { kernel as namedKernel, norm, type Kernel, type Vector } from "@hushstat/numeric";
import * as z from "zod";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import { gaussianOptions } from "../additive/gaussian.js";
import { vectorDistance } from "../additive/shared.js";
import { THESIS_CITATION } from "../multivariate/shaped-noise.js";
import { maxNormOption, normLimit } from "../multivariate/whitening.js";
import { option } from "../option.js";
import {
  DENSE_ROUNDING,
  denseConditioner,
  markovConditioner,
  markovRounding,
  MOST_DENSE_POINTS,
  type Conditioner,
} from "./conditioning.js";

/** A public point and the private function's exact value there. */
export interface FunctionQuery {
  readonly point: number | Vector;
  readonly value: number;
}

/**
 * Releases one function at any points for one cost: all at once by `budget.run`, or online by `budget.open`. A session
 * holds exact values and stays with the curator; publish its answers.
 */
export interface FunctionMechanism extends InteractiveMechanism<FunctionQuery, number> {
  /** The noise at x has standard deviation `scale * sqrt(K(x, x))`. */
  readonly scale: number;
}

const processOptions = gaussianOptions.extend({
  dimension: z.int().positive().default(1).describe("the length of a point."),
  maxQueries: z
    .int()
    .positive()
    .max(2 ** 20)
    .default(MOST_DENSE_POINTS)
    .describe("how many points may be asked."),
  maxNorm: maxNormOption,
});

function processRelease(
  options: z.output<typeof processOptions>,
  rounding: number,
  createConditioner: () => Conditioner,
): FunctionMechanism {
  const limit = normLimit(options);
  const noise = gaussianNoise(options.sensitivity + rounding * limit, options);
  const pointOf = (query: FunctionQuery): Vector => {
    const point = typeof query?.point === "number" ? [query.point] : query?.point;
    if (point?.length === options.dimension && Array.from(point).every(Number.isFinite)) return point;
    throw new InputError("point", `must be ${options.dimension} finite number(s). Set dimension to its length.`);
  };
  const start = (perturb: (whitened: number) => number): Session<FunctionQuery, number> => {
    const conditioner = createConditioner();
    let asked = 0;
    return {
      get done() {
        return asked === options.maxQueries;
      },
      ask(query) {
        const answer = conditioner.answer(pointOf(query), query.value, perturb);
        asked++;
        return answer;
      },
    };
  };
  const whitenAll = (queries: readonly FunctionQuery[]): number[] => {
    const values: number[] = [];
    const session = start((whitened) => values.push(whitened));
    for (const query of queries) session.ask(query);
    return values;
  };
  const mechanism = interactive<FunctionQuery, number>({
    name: "Gaussian process noise",
    cost: noise.cost,
    sensitivity: noise.sensitivity,
    distance(first, second) {
      const samePoints = String(first.map(pointOf)) === String(second.map(pointOf));
      const pair = [first, second].map(whitenAll);
      return samePoints && pair.every((each) => norm(each) <= limit) ? vectorDistance(pair[0], pair[1], 2) : Infinity;
    },
    check(queries) {
      if (!Array.isArray(queries) || queries.length > options.maxQueries) {
        throw new InputError(
          "queries",
          `must be a list of at most ${options.maxQueries} { point, value } (maxQueries).`,
        );
      }
      queries.forEach(pointOf);
    },
    open: (random) => start((whitened) => noise.sample(whitened, random) as number),
    openWithoutNoise: () => start((whitened) => whitened),
  });
  return { ...mechanism, scale: noise.scale };
}

function denseRelease(
  options: z.output<typeof processOptions>,
  kernel: Kernel,
  kernelBound: number,
): FunctionMechanism {
  if (options.maxQueries > MOST_DENSE_POINTS) {
    throw new InputError("maxQueries", `can be at most ${MOST_DENSE_POINTS} for this kernel.`);
  }
  return processRelease(options, DENSE_ROUNDING, () => denseConditioner(kernel, kernelBound));
}

/** A bump of RKHS norm 1 beside the zero function, at points out of order and with a repeat. */
function bumpPair(kernel: Kernel): [FunctionQuery[], FunctionQuery[]] {
  const sampled = (height: number): FunctionQuery[] =>
    [0.5, 0, 1, 0.4, 0].map((point) => ({ point, value: height * kernel([point], [0.4]) }));
  return [sampled(0), sampled(1)];
}

/**
 * Adds a Gaussian process with covariance `kernel` to a function whose neighbours differ by at most `sensitivity` in
 * the RKHS of that same kernel. Later points are conditioned on the earlier noise.
 */
export const rkhsGpRelease = defineMethod({
  id: "rkhs-gp-release",
  kind: "mechanism",
  summary: "A whole function under Gaussian-process noise, at points given at once or one by one.",
  citation: THESIS_CITATION,
  options: processOptions.extend({
    kernel: option.callback<Kernel>().describe("a positive semidefinite kernel."),
    kernelBound: option.sensitivity.default(1).describe("the largest K(x, x)."),
  }),
  create: ({ kernel, kernelBound, ...options }) => denseRelease(options, kernel, kernelBound),
  audit(epsilon) {
    const kernel = namedKernel("gaussian", 0.5);
    return [{ options: { kernel, sensitivity: 1, epsilon, delta: 1e-3 }, pairs: [bumpPair(kernel)] }];
  },
});

/**
 * {@link rkhsGpRelease} with the kernel exp(-rate |x - y|₁), whose RKHS holds every function with square-integrable
 * mixed first derivatives. On a line the squared norm is ∫ (f'² + rate² f²) / (2 rate), and each point costs a search.
 */
export const sobolevRelease = defineMethod({
  id: "sobolev-release",
  kind: "mechanism",
  summary: "Any function of bounded Sobolev sensitivity under Ornstein-Uhlenbeck noise.",
  citation: THESIS_CITATION,
  options: processOptions.extend({ rate: option.sensitivity.describe("how fast the noise decorrelates.") }),
  create: ({ rate, ...options }) =>
    options.dimension === 1
      ? processRelease(options, markovRounding(options.maxQueries), () => markovConditioner(rate))
      : denseRelease(options, namedKernel("laplace", 1 / rate), 1),
  audit: (epsilon) => [
    { options: { rate: 2, sensitivity: 1, epsilon, delta: 1e-3 }, pairs: [bumpPair(namedKernel("laplace", 0.5))] },
  ],
});
