import { compareWithoutPrivacy, dcaBayesLinear, dcaSecureSum, decentralizedWorSgd, dpNorm } from "@hushstat/federated";
import { linearModel } from "@hushstat/optim";
import { expectAllClose, expectRelative, repeat } from "#support";
import { expect, test } from "vitest";

const sum = { columns: [{ bounds: [0, 10] }], rho: 1 };
const means = {
  federated: dcaSecureSum({ ...sum, parties: ["a", "b", "c"] }),
  baseline: () => dcaSecureSum({ ...sum, trust: "central" }),
  data: [1, 1, 1, 9, 5],
  sites: [[0, 1, 2], [3], [4]],
  score: ({ mean }) => mean[0],
};

test("a baseline without noise gives the pooled mean and each site's own, with no guarantee", async () => {
  const { pooled, alone, guarantee } = await compareWithoutPrivacy({ ...means, baselineNoise: false });
  expectAllClose([pooled.mean, pooled.standardError, ...alone.map(({ score }) => score.mean)], [3.4, 0, 1, 9, 5], 1e-6);
  expect(alone.map(({ name, rows }) => name + rows)).toEqual(["a3", "b1", "c1"]);
  expect(guarantee).toBeNull();
});

test("the standard errors are those of the noise, with half as much variance again between three sites", async () => {
  const runs = 400;
  const { federated, pooled, alone } = await compareWithoutPrivacy({ ...means, runs });
  // Five standard errors of a standard deviation from 400 runs.
  expectRelative(pooled.standardError, Math.sqrt(50 / runs) / 5, 0.18);
  expectRelative(federated.standardError, Math.sqrt(75 / runs) / 5, 0.18);
  expectRelative(alone[1].score.standardError, Math.sqrt(50 / runs), 0.18);
});

test("peers' own models are scored", async () => {
  const options = { model: linearModel({ inputs: 1, intercept: false }), epsilon: 500, delta: 1e-6, clip: 9 };
  const { federated, alone } = await compareWithoutPrivacy({
    federated: dpNorm({ ...options, parties: 2, dualPenalty: 0 }),
    baseline: () => decentralizedWorSgd({ ...options, parties: 1 }),
    data: { x: new Float64Array(2000).fill(1), y: repeat(2000, (row) => (row < 1000 ? 1 : 3)) },
    sites: [repeat(1000, (row) => row), repeat(1000, (row) => 1000 + row)],
    score: ({ parameters }) => parameters[0],
    runs: 2,
  });
  expectAllClose([alone[0].score.mean, alone[1].score.mean], [1, 3], 0.1);
  expectAllClose([federated.mean], [2], 0.1);
});

test("a site too small for the baseline has no score", async () => {
  const { alone } = await compareWithoutPrivacy({ ...means, baseline: () => dcaSecureSum(sum) });
  expect(alone.map(({ score }) => score === null)).toEqual([false, true, true]);
});

test.each([
  [{ sites: [[0], [0], [1]] }, /repeats row 0/],
  [{ sites: [[0], [1], [5]] }, /row 5/],
  [{ sites: [[0], [1]] }, /3 parties/],
  [{ federated: dcaBayesLinear }, /must be a federated method/],
  [{ score: undefined }, /score/],
  [{ score: () => undefined }, /score: gave undefined/],
  [{ baseline: () => dcaSecureSum }, /must return an estimator/],
  [{ data: [{ x: [1], y: [1] }] }, /must be one table/],
])("refuses %j", async (changes, message) => {
  await expect(compareWithoutPrivacy({ ...means, ...changes })).rejects.toThrow(message);
});
