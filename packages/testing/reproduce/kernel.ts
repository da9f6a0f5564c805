// Kim and Schrab, "Differentially Private Permutation Tests: Applications to Kernel Methods", 2024.
import { createContext, insecureSeededRandom, type RandomSource } from "@hushstat/core";
import { dpHsic, dpMmd, type TwoSamples } from "@hushstat/testing";
import type { Cases, Check } from "../../../bench/cases.js";
import { perturbedUniform, rejectionRate } from "../test/samples.js";
import { visitsByPlan } from "./rand-hie.js";

const settings = { bandwidth: 0.25, permutations: 199 };

const twoSamples =
  (size: number, amplitude: number) =>
  (random: RandomSource): TwoSamples => ({
    x: perturbedUniform(random, size, 0),
    y: perturbedUniform(random, size, amplitude),
  });

const pairs =
  (size: number, amplitude: number) =>
  (random: RandomSource): TwoSamples => {
    const points = perturbedUniform(random, size, amplitude, 2);
    return { x: points.map(([first]) => first), y: points.map(([, second]) => second) };
  };

export default {
  async *power() {
    for (const [size, amplitude, epsilon, expected] of [
      [1000, 0.1, 1, 0.27],
      [3000, 0.2, 0.0732, 0.85],
      [500, 0.3, 0.1, 0.18],
      [500, 0.3, 0.3, 0.63],
      [500, 0.3, 1, 0.83],
    ]) {
      const ours = await rejectionRate(dpMmd({ ...settings, epsilon }), 400, twoSamples(size, amplitude));
      yield { name: `MMD, n ${size}, amplitude ${amplitude}, epsilon ${epsilon}`, ours, expected, tolerance: 0.08 };
    }
    const ours = await rejectionRate(dpHsic({ ...settings, epsilon: 1 }), 400, pairs(1000, 0.2));
    yield { name: "HSIC, n 1000, amplitude 0.2, epsilon 1", ours, expected: 0.27, tolerance: 0.08 };
  },
  async *level() {
    for (const epsilon of [0.1, 1]) {
      const ours = await rejectionRate(dpMmd({ ...settings, epsilon }), 2000, twoSamples(500, 0));
      yield { name: `MMD, epsilon ${epsilon}`, ours, expected: 0.05, tolerance: 0.015 };
    }
    const ours = await rejectionRate(dpHsic({ ...settings, epsilon: 1 }), 2000, pairs(200, 0));
    yield { name: "HSIC, epsilon 1", ours, expected: 0.05, tolerance: 0.015 };
  },
  async *"rand-hie"() {
    const [data, test] = [visitsByPlan(Math.log1p), dpMmd({ bandwidth: 1, epsilon: 0.05 })];
    let statistic = NaN;
    await test.estimate(data, {
      ...createContext(insecureSeededRandom(1)),
      release(_mechanism, values) {
        statistic = (values as Float64Array)[0];
        return false as never;
      },
    });
    yield { name: "MMD", ours: statistic, expected: 0.231981, tolerance: 1e-5 };
    yield {
      name: "power at epsilon 0.05",
      ours: await rejectionRate(test, 400, () => data),
      expected: 0.89,
      tolerance: 0.06,
    };
  },
} satisfies Cases<Check>;
