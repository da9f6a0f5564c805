// Boolean operations on bits after randomised response. Each result is again randomised response, at a higher noise.
// They are post-processing. Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023, chapter 1.
import { InputError, type RandomSource } from "@hushstat/core";
import { randomBits, type FlippedBits, type FlipVariant } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";

/** The flip probability of a union. In both variants, 1 - e^-epsilon multiplies. */
export function unionNoise(variant: FlipVariant, flipProbabilities: readonly number[]): number {
  const oddsOf = (flip: number): number => (variant === "xor" ? 2 * flip : flip / (1 - flip));
  const odds = 0 - Math.expm1(total(flipProbabilities.map((flip) => Math.log1p(-oddsOf(flip)))));
  return odds / (variant === "xor" ? 2 : 1 + odds);
}

/** Refuses a noise so close to a fair coin that double precision cannot find the signal. */
export function requireSignal(flipProbability: number, path: string): void {
  if (flipProbability < 0.5 - 1e-7) return;
  throw new InputError(path, "combined, they are pure noise. Combine fewer, or release each with a larger epsilon.");
}

export function noisyNot({ words, flipProbability }: FlippedBits): FlippedBits {
  return { words: words.map((word) => ~word), flipProbability };
}

/** XOR of symmetric bits, and OR of the xor variant's: the noise follows the same rule. */
export function noisyXor(first: FlippedBits, second: FlippedBits): FlippedBits {
  const [one, other] = [first.flipProbability, second.flipProbability];
  return {
    words: first.words.map((word, at) => word ^ second.words[at]),
    flipProbability: one + other - 2 * one * other,
  };
}

/** OR of symmetric bits. Two zeros give 0, and each other pair gives 1 with a chance that evens out the noise. */
export function noisyOr(first: FlippedBits, second: FlippedBits, random: RandomSource): FlippedBits {
  const [one, other] = [first.flipProbability, second.flipProbability];
  const [onlyFirst, onlySecond, both] = [1 - other, 1 - one, 1 - one - other].map((chance) =>
    randomBits(first.words.length, Math.min(1, chance / (1 - 2 * one * other)), random),
  );
  const words = first.words.map((left, at) => {
    const right = second.words[at];
    return (left & ~right & onlyFirst[at]) | (~left & right & onlySecond[at]) | (left & right & both[at]);
  });
  return { words, flipProbability: unionNoise("symmetric", [one, other]) };
}
