// Which noise the shares of a plan get.
import { analyticGaussianSigma } from "@hushstat/accounting";
import { createRegistry } from "@hushstat/core";
import { plugin } from "@hushstat/statistics";
import { expectRelative, repeat } from "#support";
import { expect, test } from "vitest";
import { prepare } from "../src/internal.js";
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
