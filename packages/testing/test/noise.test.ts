// The noise that each estimator draws is the noise that its cost states.
import { sensitivitySearch } from "@hushstat/audit";
import {
  dpIpmTest,
  dpPermutationNaive,
  dpPermutationTest,
  ldpAdaptiveDensityTest,
  ldpL2Test,
  sarrm,
  testOfTests,
} from "@hushstat/testing";
import { repeat } from "#support";
import { expect, test } from "vitest";
import { releasesOf } from "./expectations.js";

const rows = repeat(16, (row) => row % 2);
const data = { x: rows, y: rows };
const own = { epsilon: 1, permutations: 19, statistic: () => 0, sensitivity: 3 };
const binned = { epsilon: 1, columns: [{ bounds: [0, 1] }], scales: 2 };

test.each([
  ["dp-permutation-test", dpPermutationTest(own), 1, 3],
  ["dp-permutation-naive", dpPermutationNaive(own), 1, 3],
  ["test-of-tests", testOfTests({ epsilon: 1, test: () => 1 }), 1, 1],
  ["sarrm", sarrm({ epsilon: 1, test: () => 1 }), 1, 1],
  ["ldp-l2-test", ldpL2Test({ epsilon: 1, levels: 2 }), 32, 1],
  ["ldp-adaptive-density-test", ldpAdaptiveDensityTest(binned), 32, 1],
])("%s draws once for each record at most, at its stated cost", async (_id, estimator, calls, sensitivity) => {
  const drawn = (await releasesOf(estimator, data)).map(({ mechanism }) => [
    mechanism.cost.events,
    mechanism.sensitivity,
  ]);
  expect(drawn).toEqual(repeat(calls, () => [estimator.cost.events, sensitivity]));
});

test.each(["mean", "wasserstein"])(
  "an outlier moves the %s distance by its sensitivity and no more",
  async (metric) => {
    const estimator = dpIpmTest({ epsilon: 1, permutations: 19, metric, columns: [{ bounds: [0, 1] }] });
    const pair = [0, 50].map((cell) => ({ x: [0, 0, cell], y: [0, 0, 0, 0] }));
    expect((await sensitivitySearch(estimator, { pairs: [pair] })).worstShare).toBeCloseTo(1, 9);
  },
);
