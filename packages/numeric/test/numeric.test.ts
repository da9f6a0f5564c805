import { insecureSeededRandom } from "@hushstat/core";
import * as numeric from "@hushstat/numeric";
import betainc from "@stdlib/math-base-special-betainc";
import erfc from "@stdlib/math-base-special-erfc";
import gammainc from "@stdlib/math-base-special-gammainc";
import { expectAllClose, expectCdf, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";

const random = insecureSeededRandom(1);

test("the normal CDF and quantile keep relative precision deep in the tail", () => {
  for (let x = -30; x < 5; x += 0.0625) {
    expectRelative(numeric.normalCdf(x), erfc(-x / Math.SQRT2) / 2, 6e-15 + 4e-16 * x * x);
    expect(numeric.normalQuantile(numeric.normalCdf(x))).toBeCloseTo(x, 9);
  }
});

test("incomplete gamma and beta functions agree with an independent library", () => {
  for (const shape of [0.5, 3, 40]) {
    for (const ratio of [0.1, 0.9, 1.1, 2]) {
      expectRelative(
        numeric.chiSquareSurvival(2 * shape * ratio, 2 * shape),
        gammainc(shape * ratio, shape, true, true),
        1e-10,
      );
      expectRelative(numeric.incompleteBeta(0.5 + ratio / 5, shape, 7), betainc(0.5 + ratio / 5, shape, 7), 1e-10);
    }
  }
});

test("the incomplete gamma function matches an exact Poisson sum at a large shape", () => {
  expectRelative(numeric.chiSquareSurvival(3600, 1800), 1.53020682885e-122, 1e-10);
});

test("gamma and binomial variates follow their laws", () => {
  for (const shape of [0.5, 4]) {
    expectCdf(
      repeat(20_000, () => numeric.gammaVariate(random, shape)),
      (x) => gammainc(x, shape),
      [0.5, 1, 2, 4, 6],
    );
  }
  const draws = repeat(20_000, () => numeric.binomialVariate(random, 1000, 0.3));
  expectCdf(draws, (count) => betainc(0.7, 1000 - count, count + 1), [270, 290, 299, 300, 310, 330]);
});

test("the simplex projection keeps the total and clears negatives", () => {
  expectAllClose(numeric.projectOntoSimplex([12, 7, -1, 3, 9, 6], 36), [11.8, 6.8, 0, 2.8, 8.8, 5.8], 1e-12);
});

test("norms survive overflow", () => {
  expectRelative(numeric.norm([3e200, 4e200]), 5e200, 1e-15);
  expectRelative(numeric.norm([3e-200, 4e-200]), 5e-200, 1e-15);
});

test.each([
  ["gaussian", 131, 1],
  ["laplace", 70, 3],
  ["imq", 33, 2],
  ["gaussian", 200, 0],
])("SIMD masked sums equal the plain sums of the rounded %s kernel on %d points", (name, size, spread) => {
  const points = repeat(size, () => repeat(3, () => spread * numeric.normalVariate(random)));
  const members = repeat(5, (mask) => points.map(() => mask === 0 || random.uniform() < 0.5));
  const words = new Uint32Array(Math.ceil(size / 32) * 5);
  members.forEach((list, mask) =>
    list.forEach((isIn, point) => (words[(point >> 5) * 5 + mask] |= isIn << (point & 31))),
  );
  const kernel = numeric.kernel(name, 1);
  const rounded = points.map((one) => points.map((other) => Math.round(kernel(one, other) * 2 ** 20) / 2 ** 20));

  const { within, margins } = numeric.maskedKernelSums(
    { size: points.length, axes: numeric.transpose(points), categories: [] },
    name,
    { count: 5, words },
  );
  expect([...margins]).toEqual(rounded.map(numeric.total));
  expect([...within]).toEqual(members.map((mask) => numeric.dot(mask, numeric.multiplyVector(rounded, mask))));
});
