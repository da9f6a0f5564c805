import { createContext, insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import {
  combineSiteReleases,
  federatedMleAverage,
  infembler,
  infemblerCopies,
  infemblerEm,
  infemblerSiteRelease,
  inProcess,
  parseSiteRelease,
  runProtocol,
} from "@hushstat/federated";
import { normalVariate, sigmoid } from "@hushstat/numeric";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectAllClose, expectMean, expectRelative, repeat, seededRuns } from "../../../test/support/index.js";

const estimates = ({ coefficients }) => coefficients.map(({ estimate }) => estimate);
const columns = { features: [{ name: "dose", bounds: [0, 10] }], target: { bounds: [0, 40] } };
const line = (intercept) => {
  const x = repeat(110, (at) => at % 11);
  return { x, y: x.map((dose) => intercept + 2 * dose) };
};
const exactRelease = async (rows, changes) =>
  (await runWithoutNoiseForTests(infemblerSiteRelease({ ...columns, mu: 1e6, ...changes }), rows)).value;

describe("infemblerEm", () => {
  const input = {
    centre: { estimate: [1], information: [[10]], rows: 10 },
    sites: [{ copies: [[1], [2], [3]], inflation: 2, rows: 20 }],
  };

  test.each([
    [1, [1.40038685, 0.66028226], false],
    [500, [1.30563915, 0.54175696], true],
  ])("has the known values within %i iterations", (maxIterations, expected, converged) => {
    const fit = infemblerEm({ ...input, maxIterations });
    expectAllClose([fit.estimate[0], fit.information[0][0]], expected, 1e-7);
    expect(fit.converged).toBe(converged);
  });

  test("refuses input of the wrong shape", () => {
    expect(() => infemblerEm({ ...input, centre: { ...input.centre, information: [[0]] } })).toThrow(
      /positive definite/,
    );
    expect(() => infemblerEm({ ...input, sites: [{ ...input.sites[0], copies: [[1, 2]] }] })).toThrow(/1 coefficients/);
  });
});

describe("infemblerCopies", () => {
  const fit = {
    estimate: [1, -1],
    information: [
      [2, 1],
      [1, 1],
    ],
    source: "raw-simulation",
  };

  test("have the inflated inverse information as their covariance, and no guarantee", () => {
    const { copies, guarantee } = infemblerCopies({ ...fit, copies: 5000, inflation: 3 }, insecureSeededRandom(1));
    expectMean(
      copies.map(([first]) => (first - 1) ** 2),
      3,
    );
    expectMean(
      copies.map(([first, second]) => (first - 1) * (second + 1)),
      -3,
    );
    expect(guarantee).toBeNull();
  });

  test("refuse an epsilon, and an unstated source", () => {
    expect(() => infemblerCopies({ ...fit, epsilon: 1 })).toThrow(/no inflation makes copies private/);
    expect(() => infemblerCopies({ ...fit, source: undefined })).toThrow(/source/);
  });
});

describe("infemblerSiteRelease", () => {
  test.each([
    ["add-remove", 1, 1],
    ["replace-one", 2, Math.SQRT2],
  ])("has the calibrated noise under %s", async (neighbours, scoreFactor, hessianFactor) => {
    const method = infemblerSiteRelease({ ...columns, mu: 2, rowNorm: 3, residualBound: 10, neighbours });
    const releases = (await seededRuns(method, { x: [], y: [] }, 2000)).map(({ value }) => value);
    const [scoreNoise, hessianNoise] = [(scoreFactor * 1.5) / (2 * 0.8 ** 0.5), (hessianFactor * 9) / (2 * 0.2 ** 0.5)];
    expectRelative(releases[0].scoreNoise, scoreNoise, 1e-4);
    expectRelative(releases[0].hessianNoise, hessianNoise, 1e-4);
    expectMean(
      releases.map(({ score }) => score[1] ** 2),
      scoreNoise ** 2,
    );
    expectMean(
      releases.map(({ hessian }) => hessian[1][1] ** 2),
      hessianNoise ** 2,
    );
    expectMean(
      releases.map(({ hessian }) => hessian[0][1] ** 2),
      hessianNoise ** 2 / 2,
    );
  });

  test("gives a huge row no more than its bounds", async () => {
    const { score, hessian } = await exactRelease({ x: [1e9], y: [1e9] }, { rowNorm: 0.5 });
    expectAllClose(score, [0.125, 0.125], 1e-6);
    expectAllClose(hessian.flat(), [0.125, 0.125, 0.125, 0.125], 1e-5);
  });

  test("takes a score and Hessian in code", async () => {
    const rowTerms = (_, x, y) => ({
      score: x.map((entry) => entry * y),
      hessian: x.map((row) => x.map((entry) => row * entry)),
    });
    const [custom, builtIn] = [await exactRelease(line(3), { rowTerms }), await exactRelease(line(3))];
    expectAllClose([...custom.score, ...custom.hessian.flat()], [...builtIn.score, ...builtIn.hessian.flat()], 1e-3);
  });
});

describe("the centre", () => {
  test("recovers a line from stored releases", async () => {
    const fit = combineSiteReleases([JSON.stringify(await exactRelease(line(3))), await exactRelease(line(3))]);
    expectAllClose(estimates(fit), [3, 2], 5e-3);
    expect(fit.centreProtected).toBe(true);
  });

  test("reads a release of version 1, which is what a site still writes", async () => {
    const stored = readFileSync(new URL("fixtures/site-release-v1.json", import.meta.url), "utf8");
    expectAllClose(estimates(combineSiteReleases([stored])), [3, 2], 5e-3);
    const fresh = JSON.parse(JSON.stringify(await exactRelease(line(3))));
    expect(Object.keys(fresh)).toEqual(Object.keys(parseSiteRelease(stored)));
    expect(fresh.model).toEqual(JSON.parse(stored).model);
  });

  test("says when its own raw rows went in", async () => {
    const fit = combineSiteReleases([await exactRelease(line(5))], { unprotectedCentre: line(3), residualVariance: 1 });
    expectAllClose(estimates(fit), [4, 2], 1e-3);
    expectRelative(fit.covariance[1][1], 1 / 2200, 1e-3);
    expect(fit.centreProtected).toBe(false);
  });

  test("averages the sites' estimates by nominal size", async () => {
    const releases = [await exactRelease(line(3)), await exactRelease(line(7))];
    expectAllClose(estimates(federatedMleAverage(releases, { rows: [300, 100] })), [4, 2], 1e-3);
    expect(() => federatedMleAverage(releases, { rows: [1] })).toThrow(/a list of 2/);
  });

  test("refuses damaged and mismatched releases", async () => {
    const release = await exactRelease(line(3));
    const other = await exactRelease(line(3), { target: { bounds: [0, 50] } });
    for (const [releases, message] of [
      [[], /at least one/],
      [[null], /expected object/],
      [[JSON.stringify(release).slice(0, -9)], /cut short/],
      [[JSON.stringify(release).replace("dose", "d\uFFFDse")], /UTF-8/],
      [[{ ...release, version: 2 }], /Upgrade/],
      [[{ ...release, score: [1] }], /damaged/],
      [
        [
          {
            ...release,
            hessian: [
              [1, 2],
              [3, 4],
            ],
          },
        ],
        /damaged/,
      ],
      [[{ ...release, score: [1, NaN] }], /score/],
      [[release, other], /another model/],
    ]) {
      expect(() => combineSiteReleases(releases)).toThrow(message);
    }
  });
});

describe("infembler", () => {
  test.each([{}, { combiner: "em", residualVariance: 0.01 }, { neighbours: "add-remove" }])(
    "fits a line with %j",
    async (changes) => {
      const { value } = await runSeededForTests(infembler({ ...columns, mu: 1e5, ...changes }), line(3), 1);
      expectAllClose(estimates(value), [3, 2], 0.02);
    },
  );

  test("needs a guess at the rows for em only where they are secret", () => {
    const options = { ...columns, mu: 1, combiner: "em", neighbours: "add-remove" };
    expect(() => infembler(options)).toThrow(/^rows: is required/);
    expect(() => infembler({ ...options, rows: 100 })).not.toThrow();
  });

  test("undoes the shrinkage of one logistic step in later rounds", async () => {
    const ones = Math.round(1000 * sigmoid(1.5));
    const rows = { x: repeat(1000, () => 1), y: repeat(1000, (at) => Number(at < ones)) };
    const options = { features: [{ bounds: [0, 1] }], target: { levels: [0, 1] }, intercept: false, mu: 1e6 };
    const slope = async (rounds) =>
      estimates((await runWithoutNoiseForTests(infembler({ ...options, rounds }), rows)).value);
    expectAllClose(await slope(1), [4 * (ones / 1000 - 0.5)], 1e-3);
    expectAllClose(await slope(), [Math.log(ones / (1000 - ones))], 1e-3);
  });

  test("names a missing site, or fits the rest", async () => {
    const run = (dropouts) => {
      const method = infembler({
        ...columns,
        mu: 1e5,
        parties: ["a", "b"],
        combiner: "em",
        rows: 220,
        residualVariance: 0.01,
        dropouts,
      });
      return runProtocol(method.protocol({ id: "run", sizes: [110, 110] }), {
        data: new Map(Object.entries({ a: line(9), b: line(3) })),
        context: createContext(insecureSeededRandom(1)),
        transport: inProcess(({ from }) => from === "a"),
      });
    };
    await expect(run(0)).rejects.toThrow(/came from a /);
    expectAllClose(estimates((await run(1)).get("(server)")), [3, 2], 0.02);
  });
});

test.each([
  ["linear", 1],
  ["linear", 8],
  ["logistic", 1],
  ["logistic", 8],
])("the intervals of a %s fit cover the truth at epsilon %d", async (family, epsilon) => {
  const random = insecureSeededRandom(5);
  const [target, truth] = family === "linear" ? [{ bounds: [0, 60] }, [10, 2]] : [{ levels: [0, 1] }, [-2, 0.4]];
  const estimator = infembler({ ...columns, target, epsilon, delta: 1e-6 });
  const covered = [0, 0];
  for (let run = 0; run < 100; run++) {
    const x = repeat(3000, () => 10 * random.uniform());
    const y = x
      .map((dose) => truth[0] + truth[1] * dose)
      .map((mean) =>
        family === "linear" ? mean + 3 * normalVariate(random) : Number(random.uniform() < sigmoid(mean)),
      );
    const { coefficients } = (await runSeededForTests(estimator, { x, y }, run)).value;
    coefficients.forEach(({ interval: [low, high] }, at) => (covered[at] += low <= truth[at] && truth[at] <= high));
  }
  // True 95% intervals fall below this once in 7,000 times.
  expect(Math.min(...covered)).toBeGreaterThanOrEqual(86);
});
