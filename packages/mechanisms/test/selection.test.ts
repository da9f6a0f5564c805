import { openBudget } from "@hushstat/accounting";
import { insecureSeededRandom } from "@hushstat/core";
import * as mechanisms from "@hushstat/mechanisms";
import {
  exponentialOverRuns,
  noisyMajority,
  permutationDecision,
  permutationPValue,
  resampledLaplace,
} from "@hushstat/mechanisms";
import { normalCdf, total } from "@hushstat/numeric";
import { expectLaw, expectMean, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";

const draws = (mechanism, input, count = 40_000) => {
  const random = insecureSeededRandom(1);
  return repeat(count, () => mechanism.sample(input, random));
};
const normalized = (weights) => weights.map((weight) => weight / total(weights));

test("the exponential mechanism has its exact law, with weights and on huge scores", () => {
  const mechanism = mechanisms.exponential({ sensitivity: 2, epsilon: 1, weights: [3, 1, 1] });
  const law = normalized([3, Math.exp(1), Math.exp(-2)]);
  expectLaw(draws(mechanism, [0, 4, -8]), law);
  expectLaw(draws(mechanism, [1e15, 1e15 + 4, 1e15 - 8]), law);
});

test("the exponential mechanism over runs weighs each run by its length", () => {
  const picks = draws(exponentialOverRuns({ sensitivity: 1, epsilon: 2 }), {
    ends: [1, 1, 4],
    scores: [1, 9, 0],
  });
  expectLaw(picks, normalized([Math.E, 1, 1, 1]));
});

test("permute-and-flip has the law of its definition", () => {
  const [second, third] = [Math.exp(-0.5), Math.exp(-1)];
  const law = [second * (1 / 2 - third / 6), third * (1 / 2 - second / 6)];
  expectLaw(draws(mechanisms.permuteAndFlip({ sensitivity: 1, epsilon: 1 }), [0, -1, -2]), [1 - total(law), ...law]);
});

test("the Gumbel minimum at rho 1/8 has the published probabilities, and only Gumbel gets the low price", () => {
  const options = { sensitivity: 1, rho: 1 / 8, monotone: true, minimize: true };
  expectLaw(draws(mechanisms.noisyMax(options), [0, 1, 2]), normalized([0.6652, 0.2447, 0.09]));
  expect(mechanisms.noisyMax({ ...options, noise: "laplace" }).cost.events).toMatchObject([
    { mechanism: "pure", epsilon: 0.5 },
  ]);
});

test("hard thresholding selects by size with the published probability and noise", () => {
  const picks = draws(mechanisms.noisyHardThreshold({ sensitivity: 1, sparsity: 2, rho: 2 }), [3, -2, 1, 0]);
  const best = picks.filter(({ indices }) => String(indices) === "0,1");
  expectLaw(
    picks.map(({ indices }) => Number(String(indices) === "0,1")),
    [1 - 0.62824, 0.62824],
  );
  // Reusing the selection's noise would bias the values of the chosen.
  expectMean(
    best.map(({ values }) => values[1]),
    -2,
  );
  expectMean(
    best.map(({ values }) => (values[1] + 2) ** 2),
    1,
  );
  expectRelative(
    mechanisms.noisyHardThreshold({ sensitivity: 5e-4, sparsity: 10, rho: 0.0087397 / 5 }).scale,
    0.037819,
    1e-3,
  );
});

test("published peeling is refused outside its proof", () => {
  const options = { sensitivity: 1, sparsity: 3, delta: 0.01, calibration: "paper" };
  expectRelative(
    mechanisms.noisyHardThreshold({ ...options, epsilon: 1 }).scale,
    2 * Math.sqrt(9 * Math.log(100)),
    1e-9,
  );
  expect(() => mechanisms.noisyHardThreshold({ ...options, epsilon: 100 })).toThrow(/proved only/);
});

test("the sparse vector can answer (below, above) on both orders, and stops at its cutoff", () => {
  const mechanism = mechanisms.aboveThreshold({ threshold: 0, sensitivity: 1, epsilon: 1 });
  for (const queries of [
    [0, 1],
    [1, 0],
  ])
    expect(draws(mechanism, queries, 200)).toContainEqual([false, true]);
  // A query 4 below passes when Laplace(4) - Laplace(2) exceeds 4.
  const passes = (16 * Math.exp(-1) - 4 * Math.exp(-2)) / 24;
  expectLaw(
    draws(mechanism, [-4]).map(([passed]) => Number(passed)),
    [1 - passes, passes],
  );
  const session = openBudget({ epsilon: 1 }).open(mechanism);
  expect([session.ask(-1e6), session.ask(1e6), session.done]).toEqual([false, true, true]);
  expect(() => session.ask(0)).toThrow(/every answer paid for/);
});

test("an interactive search is charged its worst case and reports the loss where it stopped", () => {
  const budget = openBudget({ epsilon: 5 });
  const options = { threshold: 0, sensitivity: 1, epsilon: 1, prefixEpsilons: [0.25, 0.5, 4] };
  const session = budget.open(mechanisms.interactiveAboveThreshold(options));
  expect([session.ask(-1e6), session.ask(1e6)]).toEqual([
    { index: 0, passed: false },
    { index: 1, passed: true },
  ]);
  expect(session.guarantee).toMatchObject({ type: "ex-post", epsilon: 1.5, worstCaseEpsilon: 5 });
  expect(budget.spent.epsilon).toBe(5);
});

test("a permutation decision has exact level on exchangeable statistics, and needs enough permutations", () => {
  const options = { sensitivity: 1, epsilon: 1, permutations: 19 };
  expectLaw(draws(permutationDecision(options), new Float64Array(20), 10_000).map(Number), [0.95, 0.05]);
  expect(() => permutationDecision({ ...options, permutations: 18 })).toThrow(/at least 19/);
});

/** The chance that the difference of two standard Laplace variables exceeds `gap`. */
const overtakes = (gap) => ((2 + gap) * Math.exp(-gap)) / 4;
const expectChance = (outcomes, chance) => expectLaw(outcomes.map(Number), [1 - chance, chance]);

test.each([
  [{ epsilon: 1 }, overtakes(1.5)],
  [{ mu: 1 }, normalCdf(-1.5 / Math.SQRT2)],
])("a permutation decision at %o adds noise for twice the sensitivity", (strength, chance) => {
  const decision = permutationDecision({ sensitivity: 1, permutations: 1, alpha: 0.5, ...strength });
  expectChance(draws(decision, [0, 3], 10_000), chance);
});

test("a permutation p-value adds noise for the whole list of statistics", () => {
  const pValue = permutationPValue({ sensitivity: 1, epsilon: 1, permutations: 2 });
  expectChance(
    draws(pValue, [0, 3, -1e9], 10_000).map((value) => value < 0.5),
    overtakes(1),
  );
});

test("one vote moves a noisy majority by e^epsilon at most, and by that where the others agree", () => {
  const majority = noisyMajority({ voters: 3, epsilon: 0.5 });
  const { flip } = majority;
  const [none, one] = [flip, 1 - flip].map((own) => flip ** 2 + 2 * flip * (1 - flip) * own);
  expectRelative(Math.log(one / none), 0.5, 1e-7);
  expectChance(draws(majority, [false, false, false], 10_000), none);
});

test("resampled noise spends half of epsilon on each draw, and seldom keeps one that is not acceptable", () => {
  const releases = draws(
    resampledLaplace({ sensitivity: 1, epsilon: 1 }, ([draw]) => draw > 0),
    [0],
    10_000,
  );
  expectMean(
    releases.map(([draw]) => Math.abs(draw)),
    2,
  );
  expectChance(
    releases.map(([draw]) => draw < 0),
    1 / 257,
  );
});

test.each([1, 2, 7, 60])("the top %d of far-apart scores come best first, in any order of the scores", (count) => {
  const [top, random] = [mechanisms.noisyTopK({ sensitivity: 1, epsilon: 1e6, count }), insecureSeededRandom(1)];
  const rising = repeat(50, (score) => score);
  for (const scores of [rising, rising.toReversed(), random.shuffle([...rising])]) {
    expect(top.sample(scores, random).map((index) => scores[index])).toEqual(rising.toReversed().slice(0, count));
  }
});
