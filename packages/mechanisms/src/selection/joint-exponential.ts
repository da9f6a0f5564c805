import type { Mechanism } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import { exponentialOverRuns, type ScoreRuns } from "./exponential-over-runs.js";

/**
 * One pick from each of several ranges, for one cost. Independent picks at one temperature are the exponential mechanism
 * on the product of the ranges with the scores added, so `sensitivity` bounds the sum of each range's largest move.
 */
export function jointExponential(options: {
  readonly sensitivity: number;
  readonly epsilon: number;
}): Mechanism<readonly ScoreRuns[], number[]> {
  const single = exponentialOverRuns(options);
  return {
    name: "joint exponential over runs",
    cost: single.cost,
    sensitivity: single.sensitivity,
    distance: (first, second) =>
      first.length === second.length ? total(first.map((runs, at) => single.distance(runs, second[at]))) : Infinity,
    sample: (ranges, random) => ranges.map((runs) => single.sample(runs, random)),
    withoutNoise: (ranges) => ranges.map((runs) => Number(single.withoutNoise?.(runs))),
  };
}
