// Which noise the shares of a plan get.
import { analyticGaussianSigma } from "@hushstat/accounting";
import { createRegistry } from "@hushstat/core";
import { plugin } from "@hushstat/statistics";
import { expectRelative, repeat } from "#support";
import { expect, test } from "vitest";
import { runPlan } from "../src/index.js";
import { prepare } from "../src/internal.js";
import { fillBudget } from "../src/plan/fill-budget.js";
import { varianceOf } from "../src/plan/grants.js";

const registry = createRegistry().use(plugin);
const names = repeat(20, (place) => `x${place}`);
const columns = Object.fromEntries(names.map((name) => [name, { bounds: [0, 1] }]));
const SIGMA = analyticGaussianSigma(1, 1e-6);
const COUNT = { method: "count" };

async function allocated(analyses, delta = 1e-6) {
  const { allocation } = await prepare({ columns, budget: { epsilon: 1, delta }, analyses }, async () => registry);
  expect(allocation.spent.epsilon).toBeLessThanOrEqual(1);
  expect(allocation.spent.delta).toBeLessThanOrEqual(delta);
  const noises = allocation.estimators.map(({ cost }) => cost.events[0].mechanism);
  return { noises, deviations: allocation.estimators.map((each) => Math.sqrt(varianceOf(each))) };
}

test("many counts get the least Gaussian noise that the budget allows, in inverse proportion to their shares", async () => {
  const { deviations } = await allocated([{ ...COUNT, share: 2 }, ...repeat(96, () => COUNT)]);
  expectRelative(deviations[0], 5 * SIGMA, 1e-3);
  expectRelative(deviations[1], 10 * SIGMA, 1e-3);
});

test("a few counts keep Laplace noise, and so do many without a delta", async () => {
  expect(new Set((await allocated(repeat(3, () => COUNT))).noises)).toEqual(new Set(["pure"]));
  expect(
    new Set(
      (
        await allocated(
          repeat(50, () => COUNT),
          0,
        )
      ).noises,
    ),
  ).toEqual(new Set(["pure"]));
});

test("a wide analysis gets the delta, all of it if it is alone", async () => {
  const matrix = { method: "covariance", x: names };
  expect((await allocated([matrix, COUNT])).noises[0]).toBe("gaussian");
  const [deviation] = (await allocated([matrix])).deviations;
  expect(deviation).toBeLessThan(1.01 * SIGMA * Math.sqrt(2 * 210));
});

test("a selection and a fixed cost keep what they had beside Gaussian shares", async () => {
  const { noises } = await allocated([
    { method: "quantile", x: "x0" },
    { ...COUNT, epsilon: 0.05 },
    ...repeat(60, () => COUNT),
  ]);
  expect(noises.slice(0, 3)).toEqual(["boundedRange", "pure", "gaussian"]);
});

test("a share that is too small for its method is refused under the budget's key", async () => {
  const plan = { budget: { epsilon: 1e-6 }, analyses: [COUNT, { ...COUNT, share: 1e-9 }] };
  await expect(prepare(plan, async () => registry)).rejects.toThrow(
    /^budget.epsilon: .*analyses\[1\] an epsilon of 1e-15/,
  );
});

test.each([
  ["grows with the root of the shares", (scale) => ({ epsilon: 0.1 * scale + 0.01 * scale ** 2, delta: 1e-6 }), 6.1803],
  ["has a fixed part", (scale) => ({ epsilon: 0.7 + 0.05 * scale, delta: 1e-6 }), 6],
  ["gains nothing over its plain sum", (scale) => ({ epsilon: scale, delta: scale > 1 ? 1e-6 : 0 }), 1],
])("the search fills a budget in few trials where the cost %s", (_, spentAt, scale) => {
  let trials = 0;
  const best = fillBudget((own) => (trials++, { own, spent: spentAt(own) }), { epsilon: 1, delta: 1e-6 }, 1);
  expectRelative(best.own, scale, 5e-4);
  expect([best.spent.epsilon <= 1, trials <= 7]).toEqual([true, true]);
});

test("a result warns of the rows that its automatic bounds have cut off", async () => {
  // No bounds reach beyond 2^64, so these rows stay outside.
  const data = { claim: repeat(500, (row) => (row < 40 ? 1e30 : 5)) };
  const plan = {
    columns: { claim: { bounds: "auto" } },
    budget: { epsilon: 1e4 },
    analyses: [{ method: "sum", x: "claim" }],
  };
  const { results } = await runPlan(plan, { data, plugins: [plugin], onNotes() {} });
  expect(results[0].warnings).toEqual([expect.stringMatching(/^In "claim": About 40 rows lie outside/)]);
});
