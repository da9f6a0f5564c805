// Intervals for the population, over fresh samples of it.
import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import {
  cdf,
  count,
  covariance,
  groupBy,
  histogram,
  mean,
  oneWayMargins,
  quantile,
  sum,
  variance,
} from "@hushstat/statistics";
import { average, rateTolerance, repeat } from "#support";
import { expect, test } from "vitest";

const [ROWS, RUNS] = [400, 300];
const bounds = [0, 10];
/** The square of a uniform number, times 4, has the mean 4/3 and the median 1. */
const draw = (random) => 4 * random.uniform() ** 2;
const levels = ["all"];
const grouped = (x) => ({ x, group: x.map(() => "all") });
const fourEach = (x) => ({ x: x.flatMap((own) => [own, own, own, own]), unit: x.flatMap((_, id) => [id, id, id, id]) });

test.each([
  ["a mean", mean, {}, (x) => x, ({ interval }) => interval, 4 / 3],
  ["a mean at a low epsilon", mean, { epsilon: 0.5 }, (x) => x, ({ interval }) => interval, 4 / 3],
  ["a mean of people whose rows agree", mean, { unit: { maxRows: 4 } }, fourEach, ({ interval }) => interval, 4 / 3],
  ["a group's mean", groupBy, { levels }, grouped, ({ value }) => value[0].meanInterval, 4 / 3],
  ["a group's median", groupBy, { levels, q: 0.5 }, grouped, ({ value }) => value[0].quantileIntervals[0], 1],
  ["a CDF", cdf, { at: [1] }, (x) => x, ({ value }) => value[0].interval, 1 / 2],
  ["a histogram's share", histogram, { edges: [0, 0.01, 10] }, (x) => x, ({ value }) => value[0].shareInterval, 1 / 20],
])(
  "with sampling, the interval of %s covers the population's",
  async (name, method, options, layout, intervalOf, truth) => {
    const [estimator, random] = [method({ bounds, epsilon: 20, sampling: true, ...options }), insecureSeededRandom(3)];
    const [covered, widths] = [[], []];
    for (let seed = 0; seed < RUNS; seed++) {
      const release = await runSeededForTests(estimator, layout(repeat(ROWS, () => draw(random))), seed);
      const [low, high] = intervalOf(release);
      expect(release.covers).toBe("noise and sampling");
      covered.push(Number(low <= truth && truth <= high));
      widths.push(high - low);
    }
    expect(average(covered)).toBeGreaterThan(0.95 - rateTolerance(0.95, RUNS));
    // The ordinary interval of the mean is 0.234 wide.
    if (name === "a mean") expect(average(widths)).toBeLessThan(0.26);
    expect(average(widths)).toBeLessThan(1.2 * truth);
  },
);

test.each([
  [count, {}, [1]],
  [sum, { bounds }, [1]],
  [mean, { bounds }, [1]],
  [variance, { bounds }, [1]],
  [quantile, { bounds }, [1]],
  [histogram, { bounds }, [1]],
  [cdf, { bounds }, [1]],
  [covariance, { bounds: [bounds, bounds] }, [[1, 2]]],
  [oneWayMargins, { attributes: 2 }, [[1, 0]]],
  [groupBy, { levels, bounds, q: 0.5 }, grouped([1])],
])("%# takes rho, and says that its intervals cover the noise", async (method, options, data) => {
  const estimator = method({ ...options, rho: 0.5 });
  expect(estimator.cost.events).toEqual([
    expect.toBeOneOf([
      { mechanism: "gaussian", noiseMultiplier: 1 },
      { mechanism: "zcdp", rho: 0.5 },
    ]),
  ]);
  expect((await runSeededForTests(estimator, data, 1)).covers).toBe("noise");
  expect(() => method({ ...options, rho: 0.5, epsilon: 1 })).toThrow(/rho: cannot go with epsilon/);
});

test.each([
  [count, {}, 1, ROWS],
  [mean, { bounds }, 3, 3],
])("under Gaussian noise, interval %# covers at its confidence and no more", async (method, options, cell, truth) => {
  const [estimator, data, covered] = [
    method({ ...options, rho: 0.005, confidence: 0.8 }),
    repeat(ROWS, () => cell),
    [],
  ];
  for (let seed = 0; seed < 1000; seed++) {
    const [low, high] = (await runSeededForTests(estimator, data, seed)).interval;
    covered.push(Number(low <= truth && truth <= high));
  }
  expect(Math.abs(average(covered) - 0.8)).toBeLessThan(rateTolerance(0.8, 1000));
});
