import { defineMethod, type Cost, type Level, type Mechanism, type Method } from "@hushstat/core";
import * as z from "zod";
import { postProcess } from "../additive/shared.js";
import { option } from "../option.js";
import { numberChannel, type LocalNumberProtocol } from "./number.js";
import { localChannel, type LocalMechanismName, type LocalProtocol, type LocalReport } from "./protocol.js";

/** Randomises one user's category. It is epsilon-DP between any two values, whoever sees the report. */
export interface LocalMechanism extends Mechanism<unknown, LocalReport> {
  /** What `localRandomizer` and `estimateFrequencies` take. */
  readonly protocol: LocalProtocol;
}

const localCost = (epsilon: number): Cost => ({
  events: [{ mechanism: "pure", epsilon }],
  neighbours: "replace-one",
  trust: "local",
});

/** The mechanism that a protocol describes, for simulating its clients. */
export function localMechanism(protocol: LocalProtocol): LocalMechanism {
  const { mechanism, placeOf, randomize } = localChannel(protocol);
  return {
    name: mechanism,
    protocol,
    cost: localCost(protocol.epsilon),
    sensitivity: 1,
    distance: (first, second) => Number(placeOf(first) !== placeOf(second)),
    sample: (value, random) => randomize(placeOf(value), random),
  };
}

const localOptions = z.strictObject({
  levels: z.union([z.int(), option.levels]).describe("the public categories, or their number."),
  epsilon: option.epsilon,
});

function defineLocal(
  id: LocalMechanismName,
  summary: string,
  citation = 'Mun, Kwak and Kim, "Minimax Optimal Two-Sample Testing under Local Differential Privacy", 2024',
): Method<Omit<LocalProtocol, "mechanism" | "name">, LocalMechanism> {
  return defineMethod({
    id,
    kind: "mechanism",
    summary,
    citation,
    options: localOptions,
    create: (options) => localMechanism({ mechanism: id, ...options }),
    audit: (epsilon) => [
      { options: { levels: 2, epsilon }, pairs: [[NaN, 1]] },
      { options: { levels: [..."abcdefg"], epsilon }, pairs: [["b", "g"]] },
    ],
  });
}

/** Flips each bit of the one-hot vector with probability 1 / (e^(epsilon/2) + 1). */
export const ldpRappor = defineLocal("ldp-rappor", "A category as one noisy bit for each level.");

/** √k times the one-hot vector plus Laplace noise of scale 2 / epsilon. */
export const ldpLaplace = defineLocal("ldp-laplace", "A category as one noisy real for each level.");

/** The one-hot vector plus integer noise. The published form scales the vector first, and is not private. */
export const ldpDiscreteLaplace = defineLocal(
  "ldp-discrete-laplace",
  "A category as one noisy integer for each level.",
);

/** Reports the true index with probability e^epsilon / (e^epsilon + k - 1), else another one. */
export const ldpGenrr = defineLocal("ldp-genrr", "A category as one index, which may be a lie.");

/** Reports a set of about k / (e^epsilon + 1) indices that is more likely to hold the true one. */
export const ldpSubsetSelection = defineLocal(
  "ldp-subset-selection",
  "A category as a random set of levels; the most accurate local randomiser.",
  'Ye and Barg, "Optimal Schemes for Discrete Distribution Estimation under Locally Differential Privacy", 2018',
);

/**
 * Reports a bounded number as the index of one of a few points, which may be a lie. Choose it for a mean over devices that
 * trust nobody. A page calls it through `openLocalClient`, and this form serves simulations and audits.
 *
 * @example
 * ```ts
 * import { secureRandom } from "@hushstat/core";
 * import { ldpNumber, openTally } from "@hushstat/mechanisms";
 *
 * const minutes = ldpNumber({ bounds: [0, 120], epsilon: 2 });
 * const tally = openTally(minutes.protocol);
 * for (let user = 0; user < 1000; user++) tally.add(minutes.sample(user % 60, secureRandom()));
 * console.log(tally.estimate());
 * ```
 */
export const ldpNumber = defineMethod({
  id: "ldp-number",
  kind: "mechanism",
  summary: "A bounded number as one of a few points, for a mean over devices.",
  citation: 'Duchi, Jordan and Wainwright, "Minimax Optimal Procedures for Locally Private Estimation", 2018',
  options: z.strictObject({ bounds: option.bounds, epsilon: option.epsilon }),
  create(protocol): Mechanism<unknown, number> & { readonly protocol: LocalNumberProtocol } {
    const { positionOf, randomize } = numberChannel(protocol);
    return {
      name: "ldp-number",
      protocol,
      cost: localCost(protocol.epsilon),
      sensitivity: 1,
      distance: (first, second) => Number(positionOf(first) !== positionOf(second)),
      sample: (value, random) => randomize(positionOf(value), random),
    };
  },
  audit: (epsilon) => [
    {
      options: { bounds: [-1, 3] as const, epsilon },
      pairs: [
        [-Infinity, 1e300],
        [NaN, 2.9],
      ] as const,
    },
  ],
});

/** {@link ldpGenrr} that answers with a level, by default `false` or `true`. */
export const randomizedResponse = defineMethod({
  id: "randomized-response",
  kind: "mechanism",
  summary: "Answers a yes-or-no or multiple-choice question, lying with a known probability.",
  citation: 'Warner, "Randomized Response: A Survey Technique for Eliminating Evasive Answer Bias", 1965',
  options: z.strictObject({ levels: option.levels.default([false, true]), epsilon: option.epsilon }),
  create({ levels, epsilon }): Mechanism<unknown, Level> {
    const respond = postProcess(ldpGenrr({ levels, epsilon }), (place) => levels[place as number]);
    // With the default levels, 0 and 1 are the usual way to write the answers.
    const isBinary = levels[0] === false && levels[1] === true && levels.length === 2;
    const read = (value: unknown): unknown => (isBinary && value === 1 ? true : value);
    return {
      ...respond,
      distance: (first, second) => respond.distance(read(first), read(second)),
      sample: (value, random) => respond.sample(read(value), random),
    };
  },
  audit: (epsilon) => [{ options: { epsilon }, pairs: [[false, true]] }],
});
