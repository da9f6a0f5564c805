import { insecureSeededRandom } from "@hushstat/core";
import { noisyMajority } from "@hushstat/mechanisms";
import { sarrm, testOfTests } from "@hushstat/testing";
import { expectAllClose, expectLaw, repeat } from "#support";
import { expect, test } from "vitest";
import { calibrateSarrm } from "../src/subsample/sarrm.js";
import { noisyCountPValue } from "../src/subsample/test-of-tests.js";
import { expectRate, releasesOf } from "./expectations.js";
import { draws, normals, rejectionRate } from "./samples.js";

const methods = [testOfTests, sarrm].map((method) => [method.id, method]);

test("the calibrations have the reference values", () => {
  const { parts, majority, partAlpha } = calibrateSarrm(1, 0.05);
  expectAllClose([parts, 1 - majority.flip, partAlpha], [7, 0.816324, 0.065827], 1e-5);
  expect(noisyCountPValue(5.3, 10, 0.25, 1)).toBeCloseTo(0.0748344558, 9);
});

test.each([
  [1, 1],
  [7, 1],
  [41, 0.1],
  [5, 6],
])("a majority of %i loses exactly epsilon %f at worst", (voters, epsilon) => {
  const mechanism = noisyMajority({ voters, epsilon });
  const carries = repeat(voters + 1, (ayes) => {
    let law = [1];
    for (let voter = 0; voter < voters; voter++) {
      const chance = voter < ayes ? 1 - mechanism.flip : mechanism.flip;
      law = [...law, 0].map((mass, count) => mass * (1 - chance) + (law[count - 1] ?? 0) * chance);
    }
    return law.slice((voters + 1) / 2).reduce((sum, mass) => sum + mass);
  });
  const loss = Math.max(...carries.slice(1).map((chance, ayes) => Math.log(chance / carries[ayes])));
  expect(loss).toBeLessThanOrEqual(epsilon);
  expect(loss).toBeGreaterThan(epsilon * (1 - 1e-6));

  const [random, ayes] = [insecureSeededRandom(1), (voters - 1) / 2];
  const votes = repeat(voters, (voter) => voter < ayes);
  expectLaw(
    repeat(5000, () => Number(mechanism.sample(votes, random))),
    [1 - carries[ayes], carries[ayes]],
  );
});

test.each(methods)("%s has exact level around an exact test", async (_id, method) => {
  const estimator = method({ epsilon: 1, alpha: 0.1, design: "one-sample", test: ([first]) => first });
  await expectRate(estimator, 4000, (random) => ({ x: draws(30, () => random.uniform()) }), 0.1);
});

test.each(methods)("%s finds a difference and a dependence with its default tests", async (_id, method) => {
  const options = { epsilon: 2, permutations: 99 };
  const shifted = (random) => ({ x: normals(random, 150), y: normals(random, 170, 2) });
  const related = (random) => ((x) => ({ x, y: x.map((cell) => cell ** 2) }))(normals(random, 200));
  expect(await rejectionRate(method(options), 20, shifted)).toBeGreaterThan(0.7);
  expect(await rejectionRate(method({ ...options, design: "paired" }), 20, related)).toBeGreaterThan(0.7);
});

test("each record is in one part, pairs stay together, and a failing test does not reject", async () => {
  const [seen, outcomes] = [[], [() => 0.01, () => true, () => NaN, () => null, () => JSON.parse("{")]];
  const spy = (x, y) => outcomes[seen.push(x.map((cell, row) => [cell, y[row]])) - 1]();
  const x = repeat(23, (row) => row);
  const [{ value }] = await releasesOf(testOfTests({ epsilon: 1, design: "paired", test: spy }), { x, y: x });
  expect(value).toBe(2);
  expect(seen.map(({ length }) => length)).toEqual([5, 5, 5, 4, 4]);
  expect(seen.flat().sort(([one], [other]) => one - other)).toEqual(x.map((row) => [row, row]));
});

test("too few rows for the parts are refused with the least that works", () => {
  expect(() => sarrm({ epsilon: 1 }).check({ x: [1, 2, 3], y: repeat(9, Number) })).toThrow("at least 7 rows in each");
  expect(() => sarrm({ epsilon: 1, permutations: 9 }).check({ x: repeat(9, Number), y: repeat(9, Number) })).toThrow(
    "Use at least 15",
  );
});
