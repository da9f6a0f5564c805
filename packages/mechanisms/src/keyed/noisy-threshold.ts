// Noise on the totals of the keys that occur, and a threshold on each key's noisy count.
//
// Keys that both neighbours have are released as the noise alone would release them, and the threshold only processes
// that. Any other key is held by the one owner who differs, so its exact count is small, and the threshold is set so that
// all such keys stay hidden with probability 1 - delta. Under replace-one that holds for each neighbour's own keys. Korolova,
// Kenthapadi, Mishra and Ntoulas, "Releasing Search Queries and Clicks Privately", 2009; Gopi, Gulhane, Kulkarni, Shen,
// Shokouhi and Yekhanin, "Differentially Private Set Union", 2020.
import type { Mechanism } from "@hushstat/core";
import { leastPositive, normalQuantile, total, type Vector } from "@hushstat/numeric";
import { bareCost, type AdditiveMechanism } from "../additive/shared.js";
import { gridStep } from "../exact/grid.js";
import { inKeyOrder } from "./counts.js";

/** The totals of each key that occurs. */
export type KeyTotals = readonly [key: string, totals: Vector][];

/** Releases the keys whose noisy count passes, in order, with their noisy totals. */
export interface NoisyThreshold extends Mechanism<KeyTotals, [key: string, totals: Float64Array][]> {
  /** A key is released if its noisy count is above this. */
  readonly threshold: number;
}

/** The options of {@link noisyThreshold}. */
export interface ThresholdOptions {
  /** The noise on all keys' totals together. Its sensitivity counts an absent key's totals as zeros. */
  readonly noise: AdditiveMechanism;
  /** The places of the one or two totals that add up to a key's count. */
  readonly counted: readonly number[];
  readonly delta: number;
  /** The most keys that one owner holds. */
  readonly mostKeys: number;
  /** The most that an owner of at least so many keys adds to the count of one. It must not rise with their number. */
  mostCount(keys: number): number;
}

/** Covers the rounding of an exact count, and of the formulas for the tails. */
const ROUNDING = 1 + 2 ** -20;

/** A number that one draw of the noise, or the sum of two, exceeds with at most this chance. */
function upperTail({ name, scale }: AdditiveMechanism, draws: number, chance: number): number {
  const isWhole = name === "discrete-laplace";
  // Integer noise is at least k with probability r^k / (1 + r), where r = exp(-1 / scale).
  if (isWhole && draws === 1) return Math.ceil(-scale * ROUNDING * Math.log(chance * (1 + Math.exp(-1 / scale)))) - 1;
  // It is also the difference of two exponential variables that are rounded down, and so within 1 of real Laplace noise.
  const rounding = draws * (isWhole ? 1 : gridStep(scale));
  if (name === "gaussian") return rounding - scale * Math.sqrt(draws) * normalQuantile(chance);
  const tail = (scales: number): number => ((draws === 1 ? 2 : 2 + scales) / 4) * Math.exp(-scales);
  return rounding + scale * leastPositive((scales) => tail(scales) <= chance);
}

/** An owner of t keys has each pass with chance at most delta / t. One step covers all t from a power of two to the next. */
function thresholdOf({ noise, counted, delta, mostKeys, mostCount }: ThresholdOptions): number {
  let threshold = 0;
  for (let keys = 1; keys <= mostKeys; keys *= 2) {
    const chance = Math.min(1 / 2, delta / Math.min(mostKeys, 2 * keys - 1));
    threshold = Math.max(threshold, mostCount(keys) + Math.max(0, upperTail(noise, counted.length, chance)));
  }
  return threshold * ROUNDING;
}

/** It costs what its noise costs, and `delta`. */
export function noisyThreshold(options: ThresholdOptions): NoisyThreshold {
  const { noise, counted, delta, mostKeys, mostCount } = options;
  const threshold = thresholdOf(options);
  const countOf = (totals: Vector): number => total(counted.map((place) => totals[place]));
  const joined = (lists: readonly Vector[]): number[] => lists.flatMap((totals) => Array.from(totals));
  const passing = (given: KeyTotals, addNoise: (all: number[]) => Float64Array): [string, Float64Array][] => {
    const entries = inKeyOrder(given);
    const noisy = addNoise(joined(entries.map(([, totals]) => totals)));
    return entries.flatMap(([key, { length }], place): [string, Float64Array][] => {
      const totals = noisy.slice(place * length, (place + 1) * length);
      return countOf(totals) > threshold ? [[key, totals]] : [];
    });
  };
  const hidesOwnKeys = (own: KeyTotals, other: ReadonlyMap<string, Vector>): boolean => {
    const alone = own.filter(([key]) => !other.has(key));
    return alone.length <= mostKeys && alone.every(([, all]) => countOf(all) <= mostCount(alone.length) * ROUNDING);
  };
  return {
    name: "noisy threshold",
    cost: bareCost([...noise.cost.events, { mechanism: "approximate", epsilon: 0, delta }]),
    sensitivity: noise.sensitivity,
    threshold,
    distance(first, second) {
      const [one, other] = [new Map(first), new Map(second)];
      if (!hidesOwnKeys(first, other) || !hidesOwnKeys(second, one)) return Infinity;
      const all = [...new Map([...first, ...second])];
      const spread = (own: ReadonlyMap<string, Vector>): number[] =>
        joined(all.map(([key, { length }]) => own.get(key) ?? new Float64Array(length)));
      return noise.distance(spread(one), spread(other));
    },
    sample: (given, random) => passing(given, (all) => noise.sample(all, random) as Float64Array),
    withoutNoise: (given) => passing(given, (all) => Float64Array.from(all)),
  };
}
