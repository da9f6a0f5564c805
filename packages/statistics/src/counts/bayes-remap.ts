import { total, type Vector } from "@hushstat/numeric";
import type { CountProblem, Remap } from "./risk.js";

/** The answer of least posterior risk: the median, the rounded mean or the mode. No prior is the uniform one. */
export function bayesRemap({ rows, epsilon, loss }: CountProblem, prior?: Vector): Remap {
  return (noisy) => {
    const logWeights = new Float64Array(rows + 1).map(
      (_, truth) => (prior ? Math.log(prior[truth]) : 0) - epsilon * Math.abs(noisy - truth),
    );
    const largest = logWeights.reduce((most, weight) => Math.max(most, weight));
    if (loss === "zero-one") return [[logWeights.indexOf(largest), 1]];
    const weights = logWeights.map((weight) => Math.exp(weight - largest));
    const mass = total(weights);
    if (loss === "squared") return [[Math.round(total(weights.map((weight, truth) => weight * truth)) / mass), 1]];
    let passed = 0;
    return [[weights.findIndex((weight) => (passed += weight) >= mass / 2), 1]];
  };
}
