import { openBudget } from "@hushstat/accounting";
import { insecureSeededRandom } from "@hushstat/core";
import * as mechanisms from "@hushstat/mechanisms";
import { refineEstimate } from "@hushstat/mechanisms";
import { expectAllClose, expectCdf, expectLaw, expectMean, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";
import { keepOrJump } from "../src/streams/noise-reduction.js";
import { strategySensitivity } from "../src/streams/strategy.js";

const { binaryTreeMechanism, matrixFactorizationNoise, matrixFactorizationStrategy, noiseReduction } = mechanisms;
const zeros = (steps, dimension) => repeat(steps, () => new Float64Array(dimension));

test("noise reduction gives Laplace copies, and each coordinate keeps its value by its own coin", () => {
  const mechanism = noiseReduction({ sensitivity: 1, dimension: 2, epsilons: [0.5, 2] });
  const random = insecureSeededRandom(1);
  const runs = repeat(60_000, () => mechanism.sample(zeros(2, 2), random).map(({ value }) => value));
  const cdf = (x) => (x < 0 ? Math.exp(x) / 2 : 1 - Math.exp(-x) / 2);
  expectCdf(
    runs.map(([first]) => first[0] * 0.5),
    cdf,
    [-5, -2, -0.5, 0, 0.5, 2, 5],
  );
  expectCdf(
    runs.map(([, last]) => last[1] * 2),
    cdf,
    [-5, -2, -0.5, 0, 0.5, 2, 5],
  );
  expectLaw(
    runs.map(([first, last]) => (first[0] === last[0]) + (first[1] === last[1])),
    [225 / 256, 30 / 256, 1 / 256],
  );
  expectAllClose(Object.values(keepOrJump(2, 0.5)), [0.0462045, 1 - 0.0462045], 1e-7);
});

test("stopping noise reduction early lowers the ex-post loss and not the charge", () => {
  const budget = openBudget({ epsilon: 2 });
  const session = budget.open(noiseReduction({ sensitivity: 1, dimension: 1, epsilons: [0.1, 0.5, 2] }));
  expect([session.ask([3]).epsilon, session.ask([3]).epsilon]).toEqual([0.1, 0.5]);
  expect(session.guarantee).toMatchObject({ type: "ex-post", epsilon: 0.5, worstCaseEpsilon: 2 });
  expect(budget.spent.epsilon).toBe(2);
});

test("averaging weights readings by rho, reaches the variance of one release, and respects its cap", () => {
  expect([...refineEstimate([1, 2], 1, [5, -2], 3)]).toEqual([4, -1]);
  const mechanism = mechanisms.zcdpGradientAveraging({ sensitivity: 3, rho: 4 });
  const queries = [0.5, 0.6, 1, 2, 2.5, 3].map((rho) => ({ value: new Float64Array(50_000), rho }));
  expectMean(
    mechanism
      .sample(queries, insecureSeededRandom(1))
      .at(-1)
      .map((entry) => entry ** 2),
    9 / 6,
  );
  expect(() => mechanism.check([{ value: [0], rho: 4.1 }])).toThrow(/cap of 4/);
});

/** The summed squared error of all prefix sums, for each coordinate. */
const summedSquares = (prefixes) =>
  prefixes[0].map((_, axis) => prefixes.reduce((sum, prefix) => sum + prefix[axis] ** 2, 0));

test.each([
  [2, 4],
  [16, 165],
  [120, 2856],
])("the tree over %d steps has total variance %d", (steps, variance) => {
  const tree = binaryTreeMechanism({ steps, sensitivity: 1, mu: 1 });
  expectMean(summedSquares(tree.sample(zeros(steps, 5000), insecureSeededRandom(1))), variance);
  expect(tree.withoutNoise(repeat(steps, (step) => [step])).map(([sum]) => sum)).toEqual(
    repeat(steps, (step) => (step * (step + 1)) / 2),
  );
  expect(() => tree.check(zeros(steps + 1, 1))).toThrow(/steps/);
});

test.each([
  [1, 2, [2.618034, 2.8125, 3]],
  [1, 16, [45.66536, 51.65667, 136]],
  [2, 3, [25.09748, 27.32514, 42]],
])(
  "strategies for %d epochs of %d batches have the published variances, and so does their noise",
  (epochs, batchesPerEpoch, expected) => {
    ["optimal", "banded-root", "identity"].forEach((factorization, index) => {
      const strategy = matrixFactorizationStrategy({ epochs, batchesPerEpoch, factorization });
      expectRelative(strategy.totalVariance(), expected[index], 1e-4);
      const mechanism = matrixFactorizationNoise({ strategy, sensitivity: 1, mu: 1 });
      const noises = mechanism.sample(zeros(epochs * batchesPerEpoch, 10_000), insecureSeededRandom(1));
      noises.slice(1).forEach((noise, step) => noise.forEach((_, axis) => (noise[axis] += noises[step][axis])));
      expectMean(summedSquares(noises), expected[index]);
      const stream = repeat(epochs * batchesPerEpoch, (step) => [Math.cos(step)]);
      expectAllClose(
        mechanism.withoutNoise(stream).map(([entry]) => entry),
        stream.flat(),
        1e-12,
      );
    });
  },
);

test("a single-epoch strategy reused for six epochs is priced at its true sensitivity", () => {
  const { rows } = matrixFactorizationStrategy({ batchesPerEpoch: 120 });
  expect(strategySensitivity({ rows, batchesPerEpoch: 20 })).toBeCloseTo(3.49, 2);
});

test.each([
  ["a tree", binaryTreeMechanism({ steps: 12, sensitivity: 1, mu: 1 })],
  ...["optimal", "banded-root", "identity"].map((factorization) => {
    const strategy = matrixFactorizationStrategy({ batchesPerEpoch: 4, epochs: 3, factorization });
    return [`the ${factorization} strategy`, matrixFactorizationNoise({ strategy, sensitivity: 1, mu: 1 })];
  }),
])("a session of %s that breaks off at any step goes on as if it had not", (_, mechanism) => {
  const queries = repeat(12, (step) => Float64Array.of(step, Math.sin(step)));
  const whole = mechanism.sample(queries, insecureSeededRandom(1));
  for (let steps = 0; steps < 12; steps++) {
    const random = insecureSeededRandom(1);
    const exchanges = mechanism
      .sample(queries.slice(0, steps), random)
      .map((answer, at) => ({ query: queries[at], answer }));
    const rest = mechanism.after({ steps, recent: exchanges.slice(Math.max(0, steps - mechanism.memory)) });
    expect(rest.sample([...queries.slice(steps), queries[0]], random)).toEqual(whole.slice(steps));
  }
  expect(() => mechanism.after({ steps: 13, recent: [] })).toThrow(/history: /);
});

test("a stream holds each input to the norm that its bound on rounding assumes", () => {
  const tree = binaryTreeMechanism({ steps: 3, sensitivity: 1, mu: 1, maxNorm: 10 });
  expectAllClose(
    tree
      .withoutNoise([
        [3e20, 4e20],
        [NaN, 1],
        [1, 0],
      ])
      .at(-1),
    [7, 8],
    1e-12,
  );
});
