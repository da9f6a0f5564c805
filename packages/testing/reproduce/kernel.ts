// Kim and Schrab, "Differentially Private Permutation Tests: Applications to Kernel Methods", 2024.
import type { RandomSource } from "@hushstat/core";
import { dpHsic, dpHsicU, dpMmd, dpMmdU, type TwoSamples } from "@hushstat/testing";
import type { Cases, Check } from "../../../bench/cases.js";
import { guardedRoot, squareErrorAt } from "../src/kernel/embedding.js";
import { calibrateSarrm } from "../src/subsample/sarrm.js";
import { noisyCountPValue } from "../src/subsample/test-of-tests.js";
import { observedStatistic, perturbedUniform, rejectionRate } from "../test/samples.js";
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
  async *"Kim and Schrab 2024: exact statistics and calibrations"() {
    const options = { epsilon: 1, bandwidth: 1, permutations: 19 };
    const samples = { x: [0, 1, 2], y: [1, 3] };
    const paired = { x: [0, 1, 2, 3, 4], y: [0, 2, 1, 4, 4] };
    const offset = guardedRoot(squareErrorAt(5)).root(0);
    const note =
      "The tests add 2.4e-7 under the root, which keeps rounding from being magnified. It is taken off here.";
    for (const [name, test, data, expected] of [
      ["MMD of 3 + 2 points", dpMmd(options), samples, 0.5501855546],
      ["HSIC of 5 pairs", dpHsic(options), paired, 0.3614040065],
    ] as const) {
      const ours = Math.sqrt((await observedStatistic(test, data)) ** 2 - offset ** 2);
      yield { name, ours, expected, tolerance: 1e-9, note };
    }
    const { parts, majority, partAlpha } = calibrateSarrm(1, 0.05);
    for (const [name, ours, expected, tolerance] of [
      ["unbiased squared MMD", await observedStatistic(dpMmdU(options), samples), -0.4376853114, 1e-9],
      ["unbiased squared HSIC", await observedStatistic(dpHsicU(options), paired), 0.0480161866, 1e-9],
      ["sarrm at epsilon 1: parts", parts, 7, 0],
      ["sarrm: chance that a vote is kept", 1 - majority.flip, 0.816324, 1e-5],
      ["sarrm: level on each part", partAlpha, 0.065827, 1e-5],
      ["test-of-tests: p-value of 5.3 noisy rejections in 10", noisyCountPValue(5.3, 10, 0.25, 1), 0.0748344558, 1e-9],
    ] as const) {
      yield { name, ours, expected, tolerance };
    }
  },
  async *"Kim and Schrab 2024: power on a perturbed uniform density"() {
    for (const [size, amplitude, epsilon, expected] of [
      [1000, 0.1, 1, 0.27],
      [3000, 0.2, 0.0732, 0.85],
      [500, 0.3, 0.1, 0.18],
      [500, 0.3, 0.3, 0.63],
      [500, 0.3, 1, 0.83],
    ]) {
      const ours = await rejectionRate(dpMmd({ ...settings, epsilon }), 400, twoSamples(size, amplitude));
      const name = `dp-mmd, ${size} rows a group, amplitude ${amplitude}, epsilon ${epsilon}`;
      yield { name, ours, expected, tolerance: 0.08 };
    }
    yield {
      name: "the last setting with 100 blocks",
      ours: await rejectionRate(dpMmd({ ...settings, epsilon: 1, blocks: 100 }), 400, twoSamples(500, 0.3)),
      expected: 0.83,
      tolerance: 0.08,
      note: "The expected value and the tolerance are those without blocks.",
    };
    const ours = await rejectionRate(dpHsic({ ...settings, epsilon: 1 }), 400, pairs(1000, 0.2));
    yield { name: "dp-hsic, 1000 pairs, amplitude 0.2, epsilon 1", ours, expected: 0.27, tolerance: 0.08 };
  },
  async *"Kim and Schrab 2024: rejections of a true null at level 0.05"() {
    const level = { expected: 0.05, tolerance: 0.015 };
    for (const epsilon of [0.1, 1]) {
      const ours = await rejectionRate(dpMmd({ ...settings, epsilon }), 2000, twoSamples(500, 0));
      yield { name: `dp-mmd, 500 rows a group, epsilon ${epsilon}`, ours, ...level };
    }
    const ours = await rejectionRate(dpHsic({ ...settings, epsilon: 1 }), 2000, pairs(200, 0));
    yield { name: "dp-hsic, 200 pairs, epsilon 1", ours, ...level, note: "This setting is ours." };
  },
  async *"Kim and Schrab 2024: doctor visits in the RAND experiment"() {
    const [data, test] = [visitsByPlan(Math.log1p), dpMmd({ bandwidth: 1, epsilon: 0.05 })];
    const mmd = await observedStatistic(test, data);
    yield { name: "MMD between free and paid care", ours: mmd, expected: 0.231981, tolerance: 1e-5 };
    const power = await rejectionRate(test, 400, () => data);
    yield { name: "power of dp-mmd at epsilon 0.05", ours: power, expected: 0.89, tolerance: 0.06 };
  },
} satisfies Cases<Check>;
