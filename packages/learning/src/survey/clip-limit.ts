// Where to clip a size, such as a row's norm or a residual. A low limit biases a sum, and a high one adds noise to it.
import type { Expression } from "@hushstat/core";
import { measurePolynomials, type RowStep, type Steps } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { binsOf, scratchColumn } from "./columns.js";
import { APART, type Purse } from "./purse.js";
import { furthestSeen } from "./sketch.js";

/** How many rows have each size. Where the noise hides that, the number is a guess. */
export type Sizes = readonly { readonly size: number; readonly rows: number; readonly isGuess?: boolean }[];

const [GROWTH, BINS_EACH_SIDE] = [Math.SQRT2, 16];
/**
 * Beyond the last bin that stands out from the noise, each is taken to hold this part of the one before. An estimate does
 * best with a likely tail, while an interval must allow for a heavy one.
 */
const HIDDEN_DECAY = { likely: [0.22, 0.35], heavy: [0.35, 0.46] };
/**
 * A tail thins out at the second, slower rate if it is seen this many bins beyond the fullest, and its last two still hold
 * over this part of the two before.
 */
const [LONG_TAIL, SLOW_TAIL] = [8, 0.4];

/** A size, and what is known of it. */
interface SizesRequest {
  readonly size: Expression;
  /** The bins lie around this, and it is the answer if the noise hides them all. */
  readonly guess: number;
  /** What rows beyond the last bin are taken to have, if there clearly are some. */
  readonly most: number;
  readonly tail?: keyof typeof HIDDEN_DECAY;
}

/** Measures the sizes on a scale of ratios. */
export function* measureSizes(
  { size, guess, most, tail = "likely" }: SizesRequest,
  rows: readonly RowStep[],
  purse: Purse,
  share: number,
): Steps<Sizes> {
  const threshold = purse.threshold(share);
  const guessed = [{ size: guess, rows: purse.rows, isGuess: true }];
  if (threshold > purse.rows / 4) return guessed;
  const cuts = Array.from({ length: 2 * BINS_EACH_SIDE + 1 }, (_, at) => guess * GROWTH ** (at - BINS_EACH_SIDE));
  const column = scratchColumn("size", [0, cuts[cuts.length - 1]]);
  const { totals: counts } = yield* measurePolynomials({
    rows: [...rows, { derive: column, as: size }],
    cells: [binsOf(column, cuts)],
    share: purse.take(share),
  });
  const mode = counts.indexOf(Math.max(...counts));
  if (counts[mode] < APART * threshold) return guessed;
  const last = furthestSeen(counts, (bins) => purse.threshold(share, bins), mode, 1);
  const pairAt = (bin: number): number => counts[bin] + counts[bin - 1];
  const decay = HIDDEN_DECAY[tail][Number(last - mode >= LONG_TAIL && pairAt(last) > SLOW_TAIL * pairAt(last - 2))];
  return Array.from(counts, (count, bin) => {
    const middle = cuts[0] * GROWTH ** (bin - 0.5);
    if (bin > last) return { size: middle, rows: threshold * decay ** (bin - last), isGuess: true };
    return { size: bin === cuts.length ? Math.max(middle, most) : middle, rows: Math.max(0, count) };
  });
}

/** The total of `size ** power` that a limit cuts off. */
export const clippedOff = (sizes: Sizes, limit: number, power: number): number =>
  total(sizes.map(({ size, rows }) => rows * Math.max(0, size ** power - limit ** power)));

/** The part of the total of squares that a limit cuts off, among the rows that were seen. */
export function seenLoss(sizes: Sizes, limit: number): number {
  const seen = sizes.filter(({ isGuess }) => !isGuess);
  return clippedOff(seen, limit, 2) / clippedOff(seen, 0, 2) || 0;
}

/** The limit with the least squared error in a total of `size ** power`, whose noise is `deviation * limit ** power`. */
export function bestLimit(sizes: Sizes, deviation: number, power: number): number {
  const errorAt = (limit: number): number => Math.hypot(clippedOff(sizes, limit, power), deviation * limit ** power);
  // A bin's rows reach up to its upper end. Below the median, a limit would change what the total means.
  const half = total(sizes.map(({ rows }) => rows)) / 2;
  let below = 0;
  const limits = sizes.filter(({ rows }) => (below += rows) >= half).map(({ size }) => size * Math.sqrt(GROWTH));
  return limits.reduce((best, limit) => (errorAt(limit) < errorAt(best) ? limit : best));
}
