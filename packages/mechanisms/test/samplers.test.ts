import { insecureSeededRandom, RandomSource } from "@hushstat/core";
import { discreteGaussian, discreteLaplace, gaussian, laplace } from "@hushstat/mechanisms";
import { normalCdf, total } from "@hushstat/numeric";
import { expectCdf, expectLaw, expectMean, expectRelative, repeat } from "#support";
import { describe, expect, test } from "vitest";
import { exactlyAccepts, sampleBernoulli } from "../src/exact/discrete.js";
import { gridStep } from "../src/exact/grid.js";
import { LazyUniform } from "../src/exact/lazy-uniform.js";
import { NoisyScore } from "../src/exact/noisy-score.js";
import { addGaussian, exactPolarPair } from "../src/exact/rounded-gaussian.js";
import { addLaplace, exactExponentialFloor, exponentialFloor } from "../src/exact/rounded-laplace.js";

const DRAWS = 400_000;
const mirrored = (cuts) => [...cuts.map((cut) => -cut).reverse(), 0, ...cuts];

/** Gives these words first, and seeded ones after. */
function rigged(words) {
  const rest = insecureSeededRandom(1);
  const queue = [...words];
  return new RandomSource((buffer) => (buffer[0] = queue.shift() ?? rest.uint32()), 1);
}

describe.each([0.003, 1, 70])("at scale %d", (scale) => {
  const values = new Float64Array(DRAWS).fill(0.1);
  const standardized = (noisy) => noisy.map((value) => (value - 0.1) / scale);

  test("Laplace noise follows its law, tails included", () => {
    const noisy = laplace({ sensitivity: scale / 2, epsilon: 0.5 }).sample(values, insecureSeededRandom(1));
    const cdf = (x) => (x < 0 ? Math.exp(x) / 2 : 1 - Math.exp(-x) / 2);
    expectCdf(standardized(noisy), cdf, mirrored([0.01, 0.5, 1, 2, 4, 6, 9]));
  });

  test.each([100, DRAWS])(
    "Gaussian noise on vectors of %d follows its law, tails included, independently",
    (length) => {
      const [mechanism, random] = [gaussian({ sensitivity: scale * 2, mu: 2 }), insecureSeededRandom(2)];
      const noisy = new Float64Array(DRAWS);
      for (let at = 0; at < DRAWS; at += length) noisy.set(mechanism.sample(values.subarray(0, length), random), at);
      const noise = standardized(noisy);
      expectCdf(noise, normalCdf, mirrored([0.01, 0.5, 1, 2, 3, 3.9]));
      expectMean(
        repeat(DRAWS / 2, (pair) => (noise[2 * pair] * noise[2 * pair + 1]) ** 2),
        1,
      );
    },
  );
});

test.each([0.6, 3.7])(
  "integer noise of scale %d follows its exact law, and reports its variance and error",
  (scale) => {
    for (const [mechanism, weight, reach] of [
      [
        discreteLaplace({ sensitivity: 1, epsilon: 1 / scale }),
        (k) => Math.exp(-Math.abs(k) / scale),
        Math.floor(8 * scale),
      ],
      [
        discreteGaussian({ sensitivity: 1, rho: 0.5 / scale ** 2 }),
        (k) => Math.exp(-(k * k) / (2 * scale ** 2)),
        Math.floor(3.5 * scale),
      ],
    ]) {
      const support = repeat(801, (index) => index - 400);
      const mass = (keep) => total(support.filter(keep).map(weight)) / total(support.map(weight));
      const noise = mechanism.sample(new Float64Array(DRAWS), insecureSeededRandom(3));
      expectCdf(
        noise,
        (cut) => mass((k) => k <= cut),
        repeat(2 * reach, (index) => index - reach),
      );
      expectRelative(
        mechanism.variance,
        total(support.map((k) => k * k * weight(k))) / total(support.map(weight)),
        1e-9,
      );
      expect(mass((k) => Math.abs(k) <= mechanism.errorBound(0.95))).toBeGreaterThanOrEqual(0.95);
    }
  },
);

test("releases of different values lie on one grid, so their low bits say nothing", () => {
  const random = insecureSeededRandom(4);
  for (const [mechanism, length] of [
    [laplace({ sensitivity: 1, epsilon: 1 }), 6000],
    [gaussian({ sensitivity: 1, mu: 1 }), 6000],
    [gaussian({ sensitivity: 1, mu: 1 }), 60],
  ]) {
    const values = repeat(length, (index) => [0, 1, Math.PI][index % 3]);
    const noisy = repeat(6000 / length, () => [...mechanism.sample(values, random)]).flat();
    const steps = noisy.map((value) => value / gridStep(mechanism.scale));
    expect(steps.every(Number.isInteger)).toBe(true);
    expectLaw(
      steps.map((step) => step & 3),
      [0.25, 0.25, 0.25, 0.25],
    );
  }
});

test("every position gets noise, the last of an odd vector too, and any input gives a finite output", () => {
  const random = insecureSeededRandom(5);
  for (const addNoise of [addLaplace, addGaussian]) {
    expect([...addNoise(new Float64Array(7), 1, random)]).not.toContain(0);
    expect(addNoise([NaN, Infinity, -Infinity, 1e308, 5e-324], 1e-100, random).every(Number.isFinite)).toBe(true);
  }
  expect(Number.isInteger(discreteLaplace({ sensitivity: 1, epsilon: 1 }).sample(0.123, random))).toBe(true);
});

test("the floating-point decisions are those of exact arithmetic", () => {
  const random = insecureSeededRandom(6);
  for (let trial = 0; trial < 500; trial++) {
    const [offset, factor, prefix] = [2 * random.uniform() - 1, (random.uniform() - 0.5) * 2 ** 22, random.uniform()];
    expect(exactExponentialFloor(offset, 0.5, factor, prefix, random)).toBe(
      exponentialFloor(offset, 0.5, factor, prefix, random),
    );

    const replay = insecureSeededRandom(trial);
    let exact = null;
    while (!exact) exact = exactPolarPair([offset, 0], 1.5 * 2 ** 20, [replay.uniform(), replay.uniform()], random);
    const fast = addGaussian([offset * 2 ** -20, 0], 1.5, insecureSeededRandom(trial));
    expect([...fast].map((value) => value * 2 ** 20)).toEqual(exact);

    expect(exactlyAccepts(3, 2.5, 2, new LazyUniform(prefix, random))).toBe(-Math.log(prefix) > 1.75 ** 2 / 5);
    const law = ["gumbel", "laplace", "exponential"][trial % 3];
    const [one, other] = [new NoisyScore(offset, 0.7, law, random, 3), new NoisyScore(0, 1.1, law, random)];
    expect(one.exactlyExceeds(other)).toBe(one.exceeds(other));
  }
});

test("a draw that 53 bits cannot decide is settled by further bits, in the right proportion", () => {
  const random = insecureSeededRandom(7);
  // U lies in [1/2, 1/2 + 2^-53), so -ln U crosses the double nearest ln 2 at 2.319e-17 / 2^-52 of the way.
  const above = 2.3190468138462996e-17 / 2 ** -52;
  expectLaw(
    repeat(4000, () => exponentialFloor(-Math.LN2, 0, 1, 0.5, random) + 1),
    [1 - above, above],
  );
});

test("the tails go on beyond the reach of a floating-point sampler", () => {
  expect(addLaplace([0], 1, rigged([0, 0, 0, 0, 0]))[0]).toBeGreaterThan(149 * Math.LN2);
  expect(Math.hypot(...addGaussian([0, 0], 1, rigged([2 ** 31, 0, 2 ** 31, 0, 0, 0])))).toBeGreaterThan(15);
});

test("a coin can have a probability far below 2^-53", () => {
  expect(sampleBernoulli(2 ** -100, rigged([0, 0, 0, 2 ** 28 - 1]))).toBe(true);
  expect(sampleBernoulli(2 ** -100, rigged([0, 0, 0, 2 ** 28]))).toBe(false);
});

test("Gaussian noise is calibrated analytically, and needs a delta", () => {
  expectRelative(gaussian({ sensitivity: 1, epsilon: 20, delta: 1e-8 }).scale, 0.3437766670053083, 1e-9);
  expect(() => gaussian({ sensitivity: 1, epsilon: 1 })).toThrow(/delta: Gaussian noise needs a delta/);
  expect(() => gaussian({ sensitivity: 1, mu: 1, rho: 1 })).toThrow(/exactly one/);
});
