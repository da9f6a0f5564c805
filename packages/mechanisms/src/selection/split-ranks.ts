// The exponential mechanism on where to split some ranges, so that a given share of each range's rows lies below the split.
import type { Mechanism, RandomSource } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import { bareCost } from "../additive/shared.js";
import { NoisyScore } from "../exact/noisy-score.js";
import { WIDEN } from "../margin.js";
import { bestScores } from "./best-scores.js";

/** The rows below each whole number, as a curve that never falls. It is straight between its points, whose `at` rise. */
export interface RankCurve {
  readonly at: Float64Array;
  readonly ranks: Float64Array;
}

/** The whole numbers from `from` to `to`, both included, and the share `q` of the rows between them that should lie below. */
export interface Split {
  readonly curve: RankCurve;
  readonly from: number;
  readonly to: number;
  readonly q: number;
}

/** The last place, short of the very last, whose entry in an ascending list is at most `value`; or 0. */
function pieceOf(list: Float64Array, value: number): number {
  let low = 0;
  for (let high = list.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (list[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** Reads a curve from one axis to the other. Each operation rounds monotonically, so the result never falls. */
function follow(from: Float64Array, to: Float64Array, value: number): number {
  const piece = pieceOf(from, value);
  const part = Math.min(1, Math.max(0, (value - from[piece]) / (from[piece + 1] - from[piece]) || 0));
  return to[piece] + (to[piece + 1] - to[piece]) * part;
}

export const rankAt = ({ at, ranks }: RankCurve, point: number): number => follow(at, ranks, point);

/**
 * The rank to aim for, and how far above it a point lies. A row whose whole weight is in the range moves that by at most
 * max(q, 1 - q), so in those units it moves it by at most 1.
 */
function aimOf({ curve, from, to, q }: Split): { target: number; unit: number; gapAt(point: number): number } {
  const first = rankAt(curve, from);
  const [target, unit] = [first + q * (rankAt(curve, to) - first), Math.max(q, 1 - q)];
  return { target, unit, gapAt: (point) => (rankAt(curve, point) - target) / unit };
}

/** Proposals come from bands of gaps that are two scales wide, out to where a point's odds are negligible. */
const [BAND, BANDS] = [2, 32];
/** Less noise than this changes no pick, and would make proposals rarely accepted. More noise is always private. */
const LEAST_SCALE = 2 ** -8;

/**
 * A point with probability proportional to exp(-|gap| / scale), exactly, by rejection. The range is cut into runs. A run is
 * proposed by its length and its least gap, which is at one of its ends or is 0, and a point in it is accepted with the
 * odds that it has lost against that least gap. Where the cuts fall affects only the number of tries.
 */
function sampleSplit(split: Split, scale: number, random: RandomSource): number {
  const { curve, from, to } = split;
  const { target, unit, gapAt } = aimOf(split);
  const cuts = new Set([from, to + 1]);
  for (let band = -BANDS; band <= BANDS; band++) {
    const point = Math.floor(follow(curve.ranks, curve.at, target + band * BAND * scale * unit));
    if (point >= from && point <= to) cuts.add(point + 1).add(point);
  }
  const starts = Float64Array.from(cuts).sort();
  const lengths = starts.slice(1).map((end, run) => end - starts[run]);
  const least = lengths.map((length, run) => Math.max(0, gapAt(starts[run]), -gapAt(starts[run] + length - 1)));
  for (;;) {
    const [run] = bestScores(
      lengths.length,
      1,
      (at) => new NoisyScore(-least[at], scale, "gumbel", random, lengths[at]),
    );
    const point = starts[run] + random.below(lengths[run]);
    const score = new NoisyScore(-Math.abs(gapAt(point)), scale, "exponential", random);
    if (score.exceeds(new NoisyScore(-least[run], 0, "exponential", random))) return point;
  }
}

/** The middle of the points that are nearest to the target. */
function exactSplit(split: Split): number {
  const [{ curve, from, to }, { target }] = [split, aimOf(split)];
  const [first, last] = [-1, 1].map((side) => follow(curve.ranks, curve.at, target + side * 2 ** -16));
  return Math.min(to, Math.max(from, Math.floor((first + last) / 2)));
}

/** Both gaps are straight between the points of the two curves, so they are farthest apart at one of those. */
function largestMove(first: Split, second: Split): number {
  if (first.from !== second.from || first.to !== second.to || first.q !== second.q) return Infinity;
  const [one, other] = [aimOf(first), aimOf(second)];
  return [first.from, first.to, ...first.curve.at, ...second.curve.at]
    .filter((point) => point >= first.from && point <= first.to)
    .reduce((most, point) => Math.max(most, Math.abs(one.gapAt(point) - other.gapAt(point))), 0);
}

/** One point from each range, for one cost. `sensitivity` bounds the sum of the largest move of each range's gaps. */
export function splitRanks({
  sensitivity,
  epsilon,
}: {
  readonly sensitivity: number;
  readonly epsilon: number;
}): Mechanism<readonly Split[], number[]> {
  const scale = Math.max(LEAST_SCALE, ((2 * sensitivity) / epsilon) * WIDEN);
  return {
    name: "exponential over splits",
    cost: bareCost({ mechanism: "boundedRange", epsilon }, { epsilon, delta: 0 }),
    sensitivity,
    distance: (first, second) =>
      first.length === second.length ? total(first.map((split, at) => largestMove(split, second[at]))) : Infinity,
    sample: (splits, random) => splits.map((split) => sampleSplit(split, scale, random)),
    withoutNoise: (splits) => splits.map(exactSplit),
  };
}
