// The age tables of Lee, Kim, Kwak and Jung, "Differentially Private Multivariate Statistics with an Application to
// Contingency Table Analysis", 2022. The expected rates come from an independent simulation.
import { gdpGofTest, gdpHomogeneityTest } from "@hushstat/testing";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { categories, rejectionRate } from "../test/samples.js";

const [RUNS, SIZE, replicates] = [2000, 500, 199];
const levels = [0, 1, 2, 3, 4, 5, 6, 7, 8];

function decades(country: string): number[] {
  const counts = dataRows("age-korea-usa-2020.csv").map((row) => Number(row[country]));
  return levels.map((decade) => counts[2 * decade] + counts[2 * decade + 1]);
}

export default {
  async *"goodness-of-fit"() {
    const [korea, usa] = ["korea", "usa"].map(decades);
    for (const [mechanism, statistic, power] of [
      ["gdp-laplace-table", "pearson", 0.12],
      ["gdp-gaussian", "pearson", 0.29],
      ["rank-deficient-james-stein", "pearson", 0.32],
      ["rank-deficient-gaussian", "projected", 0.34],
    ] as const) {
      const reference = statistic === "projected" ? "chi-square" : "bootstrap";
      const test = gdpGofTest({ mu: 0.1, levels, expected: korea, mechanism, statistic, reference, replicates });
      const rateOn = (weights: number[]): Promise<number> =>
        rejectionRate(test, RUNS, (random) => categories(random, SIZE, weights));
      yield { name: `size, ${mechanism}, ${statistic}`, ours: await rateOn(korea), expected: 0.05, tolerance: 0.015 };
      yield { name: `power, ${mechanism}, ${statistic}`, ours: await rateOn(usa), expected: power, tolerance: 0.04 };
    }
  },
  async *homogeneity() {
    const [korea, usa] = ["korea", "usa"].map(decades);
    const group = Array.from({ length: 2 * SIZE }, (_, row) => Math.floor(row / SIZE));
    for (const publicGroups of [true, false]) {
      const test = gdpHomogeneityTest({
        mu: 0.3,
        levels,
        groups: [0, 1],
        publicGroups,
        replicates,
        statistic: "pearson",
      });
      const rateOn = (weights: number[]): Promise<number> =>
        rejectionRate(test, RUNS, (random) => ({
          x: [...categories(random, SIZE, korea), ...categories(random, SIZE, weights)],
          group,
        }));
      const kind = publicGroups ? "public groups" : "private groups";
      yield { name: `size, ${kind}`, ours: await rateOn(korea), expected: 0.05, tolerance: 0.015 };
      if (publicGroups) yield { name: `power, ${kind}`, ours: await rateOn(usa), expected: 0.47, tolerance: 0.04 };
    }
  },
} satisfies Cases<Check>;
