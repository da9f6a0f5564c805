// How keys are chosen when a share is paid for that choice alone, from the number of owners who hold each key.
import type { Context } from "@hushstat/core";
import { normalCdf } from "@hushstat/numeric";
import { gaussianNoise } from "../additive/gaussian-noise.js";
import type { AdditiveMechanism } from "../additive/shared.js";
import type { KeyCounts } from "../keyed/counts.js";
import { noisyThreshold } from "../keyed/noisy-threshold.js";
import { partitionSelection } from "../keyed/partition-selection.js";
import type { OwnerBound } from "./sensitivity.js";
import type { Strength } from "./strength.js";

/** A way to choose keys. */
export interface KeyChoice {
  /** A key of about this many owners has an even chance. */
  readonly needed: number;
  readonly isGaussian: boolean;
  keepProbability(owners: number): number;
  choose(holders: KeyCounts<string>, context: Context): string[];
}

/** With `isWeighted`, an owner of few keys adds `keyWeight` to the holders of each, and not just 1. */
type Holding = Pick<OwnerBound, "neighbours" | "groups"> & { readonly isWeighted?: boolean };

/**
 * What an owner of so many keys adds to each. Their whole part then has a length of at most √groups, as that of an owner of
 * the most keys has without weights. It is rounded down to 2^-10, so that sums of weights are exact.
 */
export const keyWeight = (keys: number, groups: number): number =>
  Math.floor(Math.sqrt(groups / keys) * 1024 * (keys < groups ? 1 - 2 ** -50 : 1)) / 1024;

/** A neighbour changes the number of holders of each of an owner's keys by one, and a replacement does so twice. */
const keysTouched = ({ neighbours, groups }: Holding): number => (neighbours === "add-remove" ? 1 : 2) * groups;

function byOptimalRule(epsilon: number, delta: number, holding: Holding): KeyChoice {
  const keys = keysTouched(holding);
  const selection = partitionSelection({ epsilon, delta, keysTouched: keys });
  const each = Math.min(700, epsilon / keys);
  return {
    // Up to one half, the chance is a geometric series that starts at a key's part of delta.
    needed: Math.ceil(Math.log1p((Math.expm1(each) * keys) / (2 * delta)) / each),
    isGaussian: false,
    keepProbability: selection.keepProbability,
    choose: (holders, context) => context.release(selection, holders),
  };
}

function byGaussian(noise: AdditiveMechanism, delta: number, { groups, isWeighted }: Holding): KeyChoice {
  const mostCount = (keys: number): number => (isWeighted ? Math.sqrt(groups / keys) : 1);
  const mechanism = noisyThreshold({ noise, counted: [0], delta, mostKeys: groups, mostCount });
  return {
    needed: Math.ceil(mechanism.threshold),
    isGaussian: true,
    keepProbability: (owners) => (owners > 0 ? normalCdf((owners - mechanism.threshold) / noise.scale) : 0),
    choose(holders, context) {
      const counts = Array.from(holders, ([key, count]): [string, number[]] => [key, [count]]);
      return context.release(mechanism, counts).map(([key]) => key);
    },
  };
}

/**
 * The choice that a share and the allowance's delta pay for. With an epsilon, the optimal rule for one key needs fewer
 * owners while each has few keys. Gaussian noise grows only with the root of their number, and takes over from about four.
 */
export function keyChoice(strength: Strength, share: number, holding: Holding): KeyChoice {
  const { measure, keysDelta: delta } = strength.allowance;
  const move = { l1: keysTouched(holding), l2: Math.sqrt(keysTouched(holding)) };
  if (measure !== "epsilon") return byGaussian(strength.noise("sums", share, move), delta, holding);
  const epsilon = strength.epsilonOf("keys", share);
  const optimal = byOptimalRule(epsilon, delta, holding);
  const gaussian = byGaussian(gaussianNoise(move.l2, { epsilon, delta: delta / 2 }), delta / 2, holding);
  return gaussian.needed < optimal.needed ? gaussian : optimal;
}
