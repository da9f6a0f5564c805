import * as mechanisms from "@hushstat/mechanisms";
import { refineEstimate } from "@hushstat/mechanisms";
import type { Cases, Check } from "../../../bench/cases.js";
import { keepOrJump } from "../src/streams/noise-reduction.js";
import { draws, meanOf, relative, within } from "./checks.js";

const { binaryTreeMechanism, matrixFactorizationStrategy, noiseReduction, zcdpGradientAveraging } = mechanisms;

/** Prefix t adds one node for each set bit of t. */
function treeVariance(steps: number): number {
  const nodes = Array.from({ length: steps }, (_, step) => (step + 1).toString(2).replaceAll("0", "")).join("").length;
  return nodes * binaryTreeMechanism({ steps, sensitivity: 1, mu: 1 }).scale ** 2;
}

export default {
  *"Ligett and others 2017: noise reduction from epsilon 0.5 to 2"() {
    const mechanism = noiseReduction({ sensitivity: 1, dimension: 2, epsilons: [0.5, 2] });
    const runs = draws(mechanism, new Array(2).fill([0, 0]), 100_000).map((copies) => copies.map(({ value }) => value));
    yield relative(
      "the variance of the first copy",
      meanOf(runs, ([first]) => first[0] ** 2),
      8,
      0.03,
    );
    const kept = runs.map(([first, last]) => Number(first[0] === last[0]) + Number(first[1] === last[1]));
    yield within(
      "the chance that a coordinate stays as it is",
      meanOf(kept, (count) => count / 2),
      1 / 16,
      0.001,
    );
    yield within(
      "the chance that both do",
      meanOf(kept, (count) => count === 2),
      1 / 256,
      0.001,
    );
    yield within("the chance that integer noise stays, on a grid of 1", keepOrJump(2, 0.5).keep, 0.0462045, 1e-7);
  },
  *"Lee and Kifer 2018: refining a noisy gradient"() {
    const [first, second] = refineEstimate([1, 2], 1, [5, -2], 3);
    yield within(
      "(1, 2) at rho 1 and (5, -2) at rho 3: the distance from (4, -1)",
      Math.hypot(first - 4, second + 1),
      0,
      0,
    );
    const queries = [0.5, 0.6, 1, 2, 2.5, 3].map((rho) => ({ value: new Float64Array(100_000), rho }));
    const [answers] = draws(zcdpGradientAveraging({ sensitivity: 3, rho: 3 }), queries, 1);
    yield relative(
      "the variance after five refinements to rho 3",
      meanOf(answers[5], (entry) => entry ** 2),
      1.5,
      0.03,
    );
  },
  *"Choquette-Choo, Ganesh and Thakurta 2024: total variance of noisy running sums"() {
    for (const [epochs, batchesPerEpoch, ...expected] of [
      [1, 2, 2.618034, 2.8125, 3],
      [1, 16, 45.66536, 51.65667, 136],
      [2, 3, 25.09748, 27.32514, 42],
    ]) {
      for (const [index, factorization] of (["optimal", "banded-root", "identity"] as const).entries()) {
        const ours = matrixFactorizationStrategy({ epochs, batchesPerEpoch, factorization }).totalVariance();
        yield relative(`${factorization}, ${epochs} × ${batchesPerEpoch} steps`, ours, expected[index], 1e-4);
      }
    }
    yield within("optimal, 120 steps", matrixFactorizationStrategy({ batchesPerEpoch: 120 }).totalVariance(), 630, 1);
    for (const [steps, expected] of [
      [2, 4],
      [16, 165],
      [120, 2856],
    ]) {
      yield relative(`the binary tree, ${steps} steps`, treeVariance(steps), expected, 1e-4);
    }
  },
} satisfies Cases<Check>;
