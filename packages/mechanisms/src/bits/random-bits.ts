import type { RandomSource } from "@hushstat/core";

/** The binary digits of a double in [0, 1), up to its last 1. Doubling and subtracting 1 are exact. */
function binaryDigits(probability: number): Uint8Array {
  const digits: number[] = [];
  for (let rest = 2 * probability; rest > 0; rest = 2 * (rest % 1)) digits.push(Math.floor(rest));
  return Uint8Array.from(digits);
}

/**
 * Words of independent bits, each 1 with exactly this probability. Every lane of a word compares its own uniform real
 * with the probability, one binary digit at a time, so 32 bits take about six random words.
 */
export function randomBits(wordCount: number, probability: number, random: RandomSource): Uint32Array {
  if (!(probability >= 0 && probability <= 1)) throw new RangeError(`${probability} is not a probability.`);
  const words = new Uint32Array(wordCount);
  if (probability === 1) return words.fill(0xffffffff);
  const digits = binaryDigits(probability);
  for (let index = 0; index < wordCount; index++) {
    let below = 0;
    for (let place = 0, tied = -1; tied !== 0 && place < digits.length; place++) {
      // A lane that departs from the probability at a digit 1 is below it, and at a digit 0 above it.
      const departs = tied & random.uint32();
      below |= departs & -digits[place];
      tied ^= departs;
    }
    words[index] = below;
  }
  return words;
}
