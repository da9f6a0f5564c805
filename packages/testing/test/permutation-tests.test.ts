import { auditMethod } from "@hushstat/audit";
import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { permutationDecision, permutationPValue } from "@hushstat/mechanisms";
import { normalCdf } from "@hushstat/numeric";
import {
  dpHsic,
  dpIpmTest,
  dpMmd,
  dpMmdU,
  dpPermutationNaive,
  dpPermutationTest,
  independenceTest,
  twoSampleTest,
} from "@hushstat/testing";
import { average, expectLaw, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";
import { expectRate, releasesOf } from "./expectations.js";
import { normals, perturbedUniform, rejectionRate } from "./samples.js";

const alike = (random) => ({ x: normals(random, 20), y: normals(random, 20) });
const meanGap = {
  statistic: (x, y) => Math.abs(average(x.map(Math.tanh)) - average(y.map(Math.tanh))),
  sensitivity: 0.11,
};

test.each([
  ["dp-mmd", dpMmd, { epsilon: 5 }],
  ["dp-mmd under Gaussian DP", dpMmd, { mu: 5 }],
  ["dp-hsic", dpHsic, { epsilon: 20 }],
  ["dp-ipm-test", dpIpmTest, { epsilon: 5 }],
  ["dp-permutation-test", dpPermutationTest, { epsilon: 5, ...meanGap }],
  ["dp-permutation-naive", dpPermutationNaive, { epsilon: 50, ...meanGap }],
])("%s has exact level", async (_name, method, options) => {
  await expectRate(method({ ...options, permutations: 9, alpha: 0.2 }), 1200, alike, 0.2);
});

test("exactLevel fills the gap that too few permutations leave", async () => {
  const options = { epsilon: 1, permutations: 4, alpha: 0.35 };
  await expectRate(dpIpmTest(options), 2000, alike, 0.2);
  await expectRate(dpIpmTest({ ...options, exactLevel: true }), 2000, alike, 0.35);
});

test.each([
  [0.1, 0.18],
  [1, 0.83],
])("dp-mmd at epsilon %f has power %f on the perturbed uniform", async (epsilon, power) => {
  const makeData = (random) => ({ x: perturbedUniform(random, 500, 0), y: perturbedUniform(random, 500, 0.3) });
  await expectRate(dpMmd({ epsilon, bandwidth: 0.25, permutations: 199 }), 100, makeData, power);
});

test("the unbiased and naive baselines miss what dp-mmd finds", async () => {
  const makeData = (random) => ({ x: normals(random, 100), y: normals(random, 100, 1.2) });
  const rateOf = (method) => rejectionRate(method({ epsilon: 0.5, permutations: 99 }), 40, makeData);
  expect(await rateOf(dpMmd)).toBeGreaterThan(0.85);
  expect(await rateOf(dpMmdU)).toBeLessThan(0.75);
  expect(await rateOf(dpPermutationNaive)).toBeLessThan(0.3);
});

test("the noise has scale 2Δ/ε or 2Δ/μ, and (B + 1)Δ/ε for a p-value", () => {
  const random = insecureSeededRandom(1);
  const shared = { sensitivity: 0.5, permutations: 1 };
  // Two Laplace draws differ by more than their scale with probability 3/(4e).
  const laplaceLoses = 3 / (4 * Math.E);
  for (const [mechanism, lead, loses] of [
    [permutationDecision({ ...shared, alpha: 0.5, epsilon: 0.25 }), 4, laplaceLoses],
    [permutationDecision({ ...shared, alpha: 0.5, mu: 0.25 }), 4, normalCdf(-Math.SQRT1_2)],
  ]) {
    expectLaw(
      repeat(20_000, () => Number(mechanism.sample([lead, 0], random))),
      [loses, 1 - loses],
    );
  }
  const naive = permutationPValue({ ...shared, permutations: 3, epsilon: 0.25 });
  const ranks = repeat(20_000, () => 4 * naive.sample([8, 0, -1e9, -1e9], random) - 1);
  expectLaw(ranks, [1 - laplaceLoses, laplaceLoses]);
});

test.each([
  ["mean", { bounds: [-1, 4] }, 0.25, 5 / 2],
  ["wasserstein", { bounds: [-1, 4] }, 0.75, 5 / 2],
  ["kolmogorov", {}, 0.5, 1 / 2],
  ["total-variation", { levels: [0, 1, 2, 3, 4] }, 1.5, 2 / 2],
])("the %s distance and its sensitivity are right on tied data", async (metric, column, distance, sensitivity) => {
  const estimator = dpIpmTest({ epsilon: 1, metric, columns: [column] });
  const [{ mechanism, value }] = await releasesOf(estimator, { x: [0, 1, 4, 4], y: [3, 1] });
  expect(value[0]).toBeCloseTo(distance, 12);
  expectRelative(mechanism.sensitivity, sensitivity, 1e-12);
});

test.each([dpMmd, dpIpmTest, dpPermutationTest, twoSampleTest].map((method) => [method.id, method]))(
  "the auditor finds the sensitivity of %s tight",
  async (_id, method) => {
    const { worstShare, violated } = await auditMethod(method, { runs: 100, trials: 150 });
    expect(violated).toBe(false);
    expect(worstShare).toBeGreaterThan(0.95);
  },
);

test("a statistic may sort its input or throw, and its sensitivity may follow from the sizes", async () => {
  const statistic = (x) => (x.includes(null) ? x.fail() : x.sort().pop());
  const estimator = dpPermutationTest({ epsilon: 1, permutations: 99, statistic, sensitivity: (n, m) => n * m });
  const [{ mechanism, value }] = await releasesOf(estimator, { x: [7, 5], y: [null, 6, 5] });
  expect([value[0], mechanism.sensitivity, new Set(value)]).toEqual([7, 6, new Set([0, 5, 6, 7])]);
});

test("the tasks find an effect in numeric, categorical and mixed columns, and release the decision alone", async () => {
  const random = insecureSeededRandom(2);
  const [age, kind] = [
    { name: "age", bounds: [-4, 6] },
    { name: "kind", levels: ["a", "b"] },
  ];
  const rows = (shift) => normals(random, 400, shift).map((cell) => ({ age: cell, kind: cell > 0.5 ? "b" : "a" }));
  const [x, y] = [rows(0), rows(1)];
  for (const [task, options, data, method] of [
    [twoSampleTest, { columns: [age] }, { x, y }, "dp-ipm-test"],
    [twoSampleTest, { columns: [kind] }, { x, y }, "dp-ipm-test"],
    [twoSampleTest, { columns: [age], bandwidth: 2 }, { x, y }, "dp-mmd"],
    [twoSampleTest, { columns: [age, kind] }, { x, y }, "dp-mmd"],
    [independenceTest, { xColumns: [age], yColumns: [kind] }, { x, y: x }, "dp-hsic"],
  ]) {
    const release = await runSeededForTests(task({ epsilon: 1, permutations: 199, ...options }), data, 1);
    expect(release).toEqual({ value: { reject: true }, method, guarantee: null });
  }
});

test("the default bandwidths do not depend on a column's units", async () => {
  const random = insecureSeededRandom(3);
  const [x, y] = repeat(2, () => repeat(20, () => [random.uniform(), random.uniform()]));
  const [plain, stretched] = await Promise.all(
    [1, 1024].map(async (unit) => {
      const [first, second] = [x, y].map((rows) => rows.map(([one, other]) => [one, other * unit]));
      const estimator = dpMmd({ epsilon: 1, permutations: 19, columns: [{ bounds: [0, 1] }, { bounds: [0, unit] }] });
      return (await releasesOf(estimator, { x: first, y: second }))[0].value;
    }),
  );
  expect(stretched).toEqual(plain);
});

test.each([
  [() => dpMmd({ epsilon: 1, permutations: 18 }), "Use at least 19"],
  [() => dpHsic({ epsilon: 1, permutations: 18, alpha: 0.03 }), "Use at least 33"],
  [() => dpMmd({ epsilon: 1, mu: 1 }), "exactly one of epsilon"],
  [() => dpMmd({ epsilon: 1, columns: [{ bounds: [0, 1], levels: [1] }] }), "either bounds"],
  [() => dpMmd({ epsilon: 1, columns: [{}], bandwidth: [1, 2] }), "2 entries for 1 columns"],
  [() => dpMmd({ epsilon: 1 }).check({ x: [], y: [1] }), "no rows"],
  [() => dpMmdU({ epsilon: 1 }).check({ x: [1], y: [1, 2] }), "at least 2"],
  [() => dpHsic({ epsilon: 1 }).check({ x: [1, 2], y: [1] }), "one y for each x"],
  [() => dpIpmTest({ epsilon: 1, metric: "wasserstein" }), "one numeric column with bounds"],
  [() => dpPermutationTest({ epsilon: 1, statistic: () => 0 }), "sensitivity: is required"],
  [() => twoSampleTest({ epsilon: 1 }).check({ x: [[1, 2]], y: [[1, 2]] }), "columns: is required"],
  [() => independenceTest({ epsilon: 1 }), '"x" has no bounds or levels'],
])("bad setting %# is refused with its fix", (make, message) => {
  expect(make).toThrow(message);
});

test("long work stops when it is aborted", () => {
  const context = { random: insecureSeededRandom(1), signal: AbortSignal.abort() };
  for (const method of [dpMmd, dpHsic]) {
    expect(() => method({ epsilon: 1 }).estimate(alike(context.random), context)).toThrow("aborted");
  }
});
