// A standard deviation from noisy squares. Bounds that are wide beside the spread bury the squares in noise, but hardly
// touch the quartiles, so those stand in as far as the squares say nothing.
import type { NoisySquares } from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";

/** A standard deviation on a scale from 0 to 1. */
export interface Spread {
  readonly sd: number;
  /** The noise leaves it uncertain by more than about a fifth. */
  readonly isRough: boolean;
}

/** The distance between a normal law's quartiles, in standard deviations. */
const QUARTILES_APART = 1.349;
/** Squares of so many deviations of their noise need no help, and squares of fewer than the second number are rough. */
const [CLEAR, ROUGH] = [20, 5];
const CANDIDATES = 400;

/**
 * How plausible it is, before the squares are seen, that the logarithm of the variance lies this far above that of a normal
 * law with the same quartiles. Little lies below, and long tails can put it far above.
 */
const plausibility = (above: number): number => (above < 0 ? Math.exp(-4 * above ** 2) : 1 / (1 + 2 * above ** 2));

export function spreadOf({ value, deviation }: NoisySquares, count: number, betweenQuartiles: number): Spread {
  const rows = Math.max(1, count - 1);
  const isRough = value < ROUGH * deviation;
  if (value >= CLEAR * deviation) return { sd: Math.sqrt(Math.min(1 / 2, value / rows)), isRough };

  // Ties can put both quartiles at one value, and then they only say that the spread is not large.
  const guess = Math.log(betweenQuartiles > 0 ? rows * (betweenQuartiles / QUARTILES_APART) ** 2 : deviation);
  const most = Math.log(Math.min(rows / 4, Math.max(0, value) + 8 * deviation));
  const least = Math.min(guess, most) - 2;
  const logs = Array.from({ length: CANDIDATES }, (_, step) => least + ((most - least) * (step + 1)) / CANDIDATES);
  const weights = logs.map(
    (log) =>
      plausibility(log - Math.min(guess, most)) *
      Math.exp(-(((Math.exp(log) - Math.max(0, value)) / deviation) ** 2) / 2),
  );
  let rest = total(weights) / 2;
  const median = rest > 0 ? (logs.find((_, step) => (rest -= weights[step]) <= 0) ?? most) : most;
  return { sd: Math.sqrt(Math.exp(median) / rows), isRough };
}
