import { InputError, type Mechanism } from "@hushstat/core";
import { popcount } from "@hushstat/numeric";
import { FLOAT_ERROR } from "../exact/lazy-uniform.js";
import { WIDEN } from "../margin.js";
import { randomBits } from "./random-bits.js";

/** `symmetric` flips every bit with one probability. `xor` replaces a set bit by a fair coin. */
export type FlipVariant = "symmetric" | "xor";

/** The settings of {@link bitFlip}. */
export interface BitFlipOptions {
  readonly epsilon: number;
  /** The number of bits in which neighbours can differ; 1 by default. */
  readonly sensitivity?: number;
  readonly variant?: FlipVariant;
}

/** Noisy bits, 32 to a word. */
export interface FlippedBits {
  readonly words: Uint32Array;
  /** The chance that a clear bit was reported as set. */
  readonly flipProbability: number;
}

/** Randomised response on every bit of a list of words. */
export interface BitFlip extends Mechanism<Uint32Array, FlippedBits> {
  readonly flipProbability: number;
}

function hammingDistance(first: Uint32Array, second: Uint32Array): number {
  if (first.length !== second.length) return Infinity;
  return first.reduce((sum, word, index) => sum + popcount(word ^ second[index]), 0);
}

/**
 * Reports each bit as 1 with probability p if it is set and q if not. With e = epsilon / sensitivity, the symmetric
 * variant has q = 1 - p = 1 / (1 + exp(e)), and the xor variant p = 1/2 and q = exp(-e) / 2. In both, p / q and
 * (1 - q) / (1 - p) are at most exp(e), and bits are independent, so inputs within the Hamming distance `sensitivity`
 * are epsilon-indistinguishable. q is rounded up, never to 0, and sampled exactly.
 *
 * Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023.
 */
export function bitFlip({ epsilon, sensitivity = 1, variant = "symmetric" }: BitFlipOptions): BitFlip {
  if (!(Number.isInteger(sensitivity) && sensitivity >= 1)) {
    throw new InputError("sensitivity", "must be a whole number of bits, at least 1.");
  }
  if (variant !== "symmetric" && variant !== "xor") throw new InputError("variant", 'must be "symmetric" or "xor".');
  const odds = Math.exp(-Math.min(epsilon / sensitivity, 700) / WIDEN);
  const flipProbability = (odds / (variant === "xor" ? 2 : 1 + odds)) * (1 + FLOAT_ERROR);
  if (!(Number.isFinite(epsilon) && flipProbability < 0.5)) {
    throw new InputError("epsilon", "must be a finite number, large enough to leave some signal in a bit, such as 1.");
  }
  return {
    name: `bit-flip (${variant})`,
    cost: { events: [{ mechanism: "pure", epsilon }], neighbours: "any", trust: "central" },
    sensitivity,
    flipProbability,
    distance: hammingDistance,
    sample(bits, random) {
      const words = randomBits(bits.length, flipProbability, random);
      for (let index = 0; index < words.length; index++) {
        const set = bits[index];
        words[index] = variant === "xor" ? (words[index] & ~set) | (random.uint32() & set) : words[index] ^ set;
      }
      return { words, flipProbability };
    },
    // The xor variant hides half of the set bits at any epsilon, so it has no noiseless form.
    ...(variant === "symmetric" && { withoutNoise: (bits) => ({ words: bits.slice(), flipProbability: 0 }) }),
  };
}
