// The local randomisers. This file stays free of schemas and accounting, so that a web page can load it alone.
import { InputError, suggest, type Level, type RandomSource } from "@hushstat/core";
import { levelIndexer } from "@hushstat/data/internal";
import { sampleBernoulli, sampleDiscreteLaplace } from "../exact/discrete.js";
import { addLaplace } from "../exact/rounded-laplace.js";
import { WIDEN } from "../margin.js";

/** The ways to randomise one category. */
export type LocalMechanismName =
  "ldp-rappor" | "ldp-laplace" | "ldp-discrete-laplace" | "ldp-genrr" | "ldp-subset-selection";

/** What clients and server agree on, as plain JSON. */
export interface LocalProtocol {
  /** Tells this question from others that have the same levels. */
  readonly name?: string;
  /** `ldp-subset-selection` by default, which is the most accurate. */
  readonly mechanism?: LocalMechanismName;
  /** The categories, or their number k for 0..k-1. Any other value counts as the first. */
  readonly levels: number | readonly Level[];
  readonly epsilon: number;
}

/** One user's message, as plain JSON: an index for `ldp-genrr`, ascending indices for a subset, else one number a category. */
export type LocalReport = number | number[];

/** How reports come about. The mean of coordinate j is `base + gain * [the category is j]`. */
export interface LocalChannel {
  readonly mechanism: LocalMechanismName;
  readonly levels: readonly Level[];
  readonly base: number;
  readonly gain: number;
  /** The variance that additive noise gives each coordinate. Reports of bits have none. */
  readonly noiseVariance?: number;
  /** The Laplace scale of that noise. */
  readonly noiseScale?: number;
  /** How many categories a report of indices names. */
  readonly subsetSize?: number;
  placeOf(value: unknown): number;
  randomize(place: number, random: RandomSource): LocalReport;
}

type Law = Omit<LocalChannel, "mechanism" | "levels" | "placeOf">;

/** The index of the levels holds up to two keys for each, and a Map at most 2^24. */
const MOST_LEVELS = 2 ** 22;

/** The chance of the outcome with these odds against e^epsilon, rounded up. It never underflows to 0. */
function chanceOfLie(odds: number, epsilon: number): number {
  const weight = odds * Math.exp(-Math.min(epsilon, 700) / WIDEN);
  return (weight / (1 + weight)) * (1 + 2 ** -50);
}

function oneHot(size: number, place: number): number[] {
  const vector = new Array<number>(size).fill(0);
  vector[place] = 1;
  return vector;
}

/** Every set that holds the true category is e^epsilon times as likely as every set that does not. */
function subsetLaw(size: number, epsilon: number, subsetSize: number): Law {
  const omit = chanceOfLie((size - subsetSize) / subsetSize, epsilon);
  const base = (subsetSize - 1 + omit) / (size - 1);
  return {
    base,
    gain: 1 - omit - base,
    subsetSize,
    randomize(place, random) {
      const omitted = sampleBernoulli(omit, random);
      // Floyd's sampling without replacement from the other categories.
      const others = new Set<number>();
      for (let top = size - 1 - (omitted ? subsetSize : subsetSize - 1); top < size - 1; top++) {
        const pick = random.below(top + 1);
        others.add(others.has(pick) ? top : pick);
      }
      const chosen = [...others].map((other) => (other < place ? other : other + 1));
      // The order of drawing would reveal the true category.
      return (omitted ? chosen : [...chosen, place]).sort((first, second) => first - second);
    },
  };
}

// Two one-hot vectors differ in two coordinates, so each coordinate gets half of epsilon.
const LAWS: Record<LocalMechanismName, (size: number, epsilon: number) => Law> = {
  "ldp-subset-selection": (size, epsilon) =>
    subsetLaw(size, epsilon, Math.max(1, Math.round(size / (Math.exp(epsilon) + 1)))),
  "ldp-genrr"(size, epsilon) {
    const law = subsetLaw(size, epsilon, 1);
    return { ...law, randomize: (place, random) => (law.randomize(place, random) as number[])[0] };
  },
  "ldp-rappor"(size, epsilon) {
    const flip = chanceOfLie(1, epsilon / 2);
    return {
      base: flip,
      gain: 1 - 2 * flip,
      randomize: (place, random) => oneHot(size, place).map((bit) => bit ^ Number(sampleBernoulli(flip, random))),
    };
  },
  "ldp-laplace"(size, epsilon) {
    const [scale, gain] = [(2 / epsilon) * WIDEN, Math.sqrt(size)];
    return {
      base: 0,
      gain,
      noiseVariance: 2 * size * scale ** 2,
      noiseScale: gain * scale,
      randomize: (place, random) => Array.from(addLaplace(oneHot(size, place), scale, random), (noisy) => gain * noisy),
    };
  },
  // Unscaled: beside integer noise, a shift of √k would mark the true category.
  "ldp-discrete-laplace"(size, epsilon) {
    const scale = (2 / epsilon) * WIDEN;
    return {
      base: 0,
      gain: 1,
      noiseVariance: 0.5 / Math.sinh(0.5 / scale) ** 2,
      noiseScale: scale,
      randomize: (place, random) => oneHot(size, place).map((bit) => bit + sampleDiscreteLaplace(scale, random)),
    };
  },
};

export function requireEpsilon(epsilon: number): void {
  if (!(typeof epsilon === "number" && epsilon >= 1e-9 && epsilon <= 1e9)) {
    throw new InputError("epsilon", "must be a number from 1e-9 to 1e9, such as 1.");
  }
}

/** Validates a protocol and derives the law of its reports. */
export function localChannel({ mechanism = "ldp-subset-selection", levels, epsilon }: LocalProtocol): LocalChannel {
  if (!Object.hasOwn(LAWS, mechanism)) {
    throw new InputError("mechanism", `is unknown. ${suggest(String(mechanism), Object.keys(LAWS))}`);
  }
  requireEpsilon(epsilon);
  const size = Array.isArray(levels) ? levels.length : (levels as number);
  if (!(Number.isInteger(size) && size >= 2 && size <= MOST_LEVELS)) {
    throw new InputError("levels", `must be a list of 2 to ${MOST_LEVELS} categories, or their number.`);
  }
  const list = typeof levels === "number" ? Array.from({ length: size }, (_, index) => index) : levels;
  if (new Set(list.map(String)).size < size) throw new InputError("levels", "lists a level twice. List each once.");
  return { mechanism, levels: list, placeOf: levelIndexer(list, 0), ...LAWS[mechanism](size, epsilon) };
}
