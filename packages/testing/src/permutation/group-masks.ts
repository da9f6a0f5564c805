import { InputError, type RandomSource } from "@hushstat/core";
import { lowBits, popcount, type Masks } from "@hushstat/numeric";

const MOST_MASK_BITS = 2 ** 33;
/** Moving one point into or out of a mask costs about as much as this many random words. */
const REPAIR_COST = 8;

/** Refuses more masks than fit in memory. */
export function requireMaskRoom(size: number, permutations: number): void {
  const most = Math.floor(MOST_MASK_BITS / size);
  if (permutations > most) {
    throw new InputError("permutations", `do not fit in memory at this size. Use at most ${most}.`);
  }
}

/** Whether a mask holds a point. */
export function holds({ count, words }: Masks, mask: number, point: number): boolean {
  return ((words[(point >> 5) * count + mask] >>> (point & 31)) & 1) === 1;
}

/** The fraction `numerator / 2^digits` near `share` that makes drawing and repairing a mask cheapest. */
function cheapestChance(share: number): { numerator: number; digits: number } {
  let best = { numerator: 0, digits: 0, cost: REPAIR_COST * share };
  for (let digits = 1; digits <= 12; digits++) {
    const numerator = Math.round(share * 2 ** digits) | 1;
    const excess = numerator / 2 ** digits - share;
    // A repair tries points until it meets one that can move.
    const cost = digits / 32 + REPAIR_COST * (excess > 0 ? excess / share : -excess / (1 - share));
    if (numerator < 2 ** digits && cost < best.cost) best = { numerator, digits, cost };
  }
  return best;
}

/**
 * Mask 0 holds the first `members` of `size` points; each further mask holds a uniformly random set of as many. Points
 * first join independently, 32 at a time, and random ones then join or leave until the number is right. Both steps
 * treat all points alike, so every set is exactly as likely.
 */
export function drawGroupMasks(size: number, members: number, permutations: number, random: RandomSource): Masks {
  const count = permutations + 1;
  const masks = { count, words: new Uint32Array(Math.ceil(size / 32) * count) };
  const { words } = masks;
  const held = new Int32Array(count);
  const { numerator, digits } = cheapestChance(members / size);
  for (let first = 0; first < size; first += 32) {
    const [start, present] = [(first / 32) * count, lowBits(size - first)];
    words[start] = lowBits(members - first);
    for (let mask = 1; mask < count; mask++) {
      let word = 0;
      for (let digit = 0; digit < digits; digit++) {
        word = (numerator >> digit) & 1 ? word | random.uint32() : word & random.uint32();
      }
      words[start + mask] = word & present;
      held[mask] += popcount(word & present);
    }
  }
  for (let mask = 1; mask < count; mask++) {
    const isCrowded = held[mask] > members;
    for (let left = Math.abs(held[mask] - members); left > 0;) {
      const point = random.below(size);
      if (holds(masks, mask, point) !== isCrowded) continue;
      words[(point >> 5) * count + mask] ^= 1 << (point & 31);
      left--;
    }
  }
  return masks;
}
