import { openBudget } from "@hushstat/accounting";
import { insecureSeededRandom, runWithoutNoiseForTests } from "@hushstat/core";
import * as mechanisms from "@hushstat/mechanisms";
import { chiSquareSurvival, norm, subtract, symmetricEigen } from "@hushstat/numeric";
import { expectAllClose, expectCdf, expectMean, expectRelative, repeat, seededRuns } from "#support";
import { expect, test } from "vitest";
import { compensatedResidual } from "../src/multivariate/compensated-residual.js";

const { gaussianL2Cost, gdpLaplace, gdpLaplaceTable, rankDeficientGaussian, rankDeficientJamesStein } = mechanisms;
const [plain, table] = [
  { sensitivity: Math.SQRT2, mu: 1 },
  { total: 36, mu: 1 },
];
const noisy = [12, 7, -1, 3, 9, 6];
const draws = (mechanism, input, count = 20_000) => {
  const random = insecureSeededRandom(1);
  return repeat(count, () => mechanism.sample(input, random));
};

test("shrinkage gives the published values, and leaves short vectors alone", () => {
  expectAllClose(
    mechanisms.jamesSteinZero(plain).withoutNoise(noisy),
    noisy.map((entry) => 0.975 * entry),
    1e-6,
  );
  expectAllClose(
    mechanisms.jamesSteinMean(plain).withoutNoise(noisy),
    [11.653846, 6.942308, -0.596154, 3.173077, 8.826923, 6],
    1e-6,
  );
  expectAllClose(
    rankDeficientJamesStein(table).withoutNoise(noisy),
    [11.903362, 6.994842, -0.656173, 3.100017, 8.763942, 5.89401],
    1e-6,
  );
  expectAllClose(mechanisms.jamesSteinMean(plain).withoutNoise([1, 2]), [1, 2], 1e-12);
});

test.each([
  ["gdp-gaussian", mechanisms.gdpGaussian, 2000],
  ["rank-deficient-gaussian", rankDeficientGaussian, 1800],
  ["james-stein-zero", mechanisms.jamesSteinZero, 1131.15],
  ["james-stein-mean", mechanisms.jamesSteinMean, 822.56],
  ["rank-deficient-james-stein", rankDeficientJamesStein, 644.31],
])("%s has the published squared error, by formula and by simulation", (id, create, expected) => {
  const truth = repeat(10, (index) => 2 * index + 2);
  const options = id.startsWith("rank") ? { total: 110, mu: 0.1 } : { ...plain, mu: 0.1 };
  expect(Math.abs(gaussianL2Cost(id, truth, options) - expected)).toBeLessThan(0.01);
  expectMean(
    draws(create(options), truth).map((release) => norm(subtract(release, truth)) ** 2),
    expected,
  );
});

test("the part outside a subspace comes from the public offset, never from the data", () => {
  const mechanism = rankDeficientGaussian({ ...plain, basis: [[1, 0]], offset: [5, 7] });
  expect(mechanism.sample([1, 1234], insecureSeededRandom(1))[1]).toBe(7);
  expect(() => rankDeficientGaussian({ ...plain, basis: [[1, 1]] })).toThrow(/orthonormal/);
});

test("a release that reveals the total is refused under add-remove", async () => {
  const budget = openBudget({ epsilon: 9, delta: 1e-6, neighbours: "add-remove", filter: "zcdp" });
  await expect(budget.run(rankDeficientGaussian(table), noisy)).rejects.toThrow(/does not imply add-remove/);
});

test.each([
  [0.1, [25.06343, 24.57334, 15.4891]],
  [1, [2.478421, 2.071403, 1.358905]],
])("Laplace scales at mu %d are the published ones", (mu, expected) => {
  const scales = [
    gdpLaplace({ sensitivity: 2, mu, calibration: "pure-dp" }),
    gdpLaplace({ sensitivity: 2, mu }),
    gdpLaplaceTable({ mu }),
  ];
  scales.forEach(({ scale }, index) => expectRelative(scale, expected[index], 1e-5));
  expectRelative(gdpLaplaceTable({ scale: expected[2] }).mu, mu, 1e-5);
});

test("Gaussian noise beats l1 Laplace noise on tables up to mu 6.13", () => {
  const ratio = (mu) => gdpLaplace({ sensitivity: 2, mu }).variance / (2 / mu ** 2);
  expect([ratio(6.12) > 1, ratio(6.14) > 1]).toEqual([true, false]);
});

test("truncate clamps a vector, or each release of a mechanism at the same cost", () => {
  expect([...mechanisms.truncate(noisy, [0, 8])]).toEqual([8, 7, 0, 3, 8, 6]);
  const inner = mechanisms.gdpGaussian(plain);
  const truncated = mechanisms.truncate(inner, [
    [0, Infinity],
    [-1, 1],
  ]);
  expect([...truncated.withoutNoise([-5, 5])]).toEqual([0, 1]);
  expect(truncated.cost).toEqual(inner.cost);
  expect(() => truncated.check(noisy)).toThrow(/2 ranges for 6/);
});

test("matrix noise is symmetric, √2 bound² / (mu n) wide, and floored", async () => {
  const rows = [
    [2, 0],
    [0, 20],
    [NaN, 1],
    [1, 1],
  ];
  const options = { dimension: 2, rowNorm: 2, mu: 1 };
  expect(() => mechanisms.matrixGaussian(options).check({ columns: [[1]] })).toThrow(/has 1 columns/);
  const unfloored = mechanisms.matrixGaussian({ ...options, floor: "none" });
  expectAllClose(
    (await runWithoutNoiseForTests(unfloored, rows)).value.flatMap((row) => [...row]),
    [1.25, 0.25, 0.25, 1.25],
    1e-5,
  );
  expectMean(
    (await seededRuns(unfloored, rows, 5000)).map(({ value }) => (value[0][1] - 0.25) * (value[1][0] - 0.25)),
    2,
  );
  for (const { value } of await seededRuns(mechanisms.matrixGaussian(options), rows, 20)) {
    expect(symmetricEigen(value).values[0]).toBeGreaterThan(Math.SQRT2);
  }
});

test("Mahalanobis noise has the given covariance", () => {
  const releases = draws(
    mechanisms.mahalanobisGaussian({
      covariance: [
        [4, 2],
        [2, 2],
      ],
      sensitivity: 1,
      mu: 0.5,
    }),
    [1, -1],
  );
  expectMean(
    releases.map(([x]) => (x - 1) ** 2),
    16,
  );
  expectMean(
    releases.map(([x, y]) => (x - 1) * (y + 1)),
    8,
  );
  expect(() =>
    mechanisms.mahalanobisGaussian({
      covariance: [
        [1, 2],
        [2, 1],
      ],
      ...plain,
    }),
  ).toThrow(/positive definite/);
});

test("the gauge of L2 and K-norm noise is gamma in the dimension, and the guarantee admits the inexact sampler", () => {
  const cube = {
    gauge: (vector) => norm(vector, "max"),
    sampleBody: (random) => repeat(3, () => 2 * random.uniform() - 1),
  };
  for (const [mechanism, gauge] of [
    [mechanisms.l2Gamma({ sensitivity: 1, epsilon: 0.5 }), (vector) => norm(vector)],
    [mechanisms.kNorm({ sensitivity: 1, epsilon: 0.5, dimension: 3, ...cube }), cube.gauge],
  ]) {
    expectCdf(draws(mechanism, [0, 0, 0]).map(gauge), (size) => 1 - chiSquareSurvival(size, 6), [1, 3, 5, 8, 12, 20]);
    expect(mechanism.cost.notes[0]).toMatch(/not exact/);
  }
});

test("an asymmetric body is measured in both orders of a pair", () => {
  const gauge = ([x]) => Math.max(x, -5 * x);
  const mechanism = mechanisms.kNorm({ sensitivity: 1, epsilon: 1, dimension: 1, gauge, sampleBody: () => [0] });
  expect([mechanism.distance([1], [0]), mechanism.distance([0], [1])]).toEqual([5, 5]);
});

test("a compensated residual survives cancellation", () => {
  expect(compensatedResidual(1, [1 + 2 ** -30], [1 - 2 ** -30], 1)).toBe(2 ** -60);
});
