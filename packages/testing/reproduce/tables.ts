// The age tables of Lee, Kim, Kwak and Jung, "Differentially Private Multivariate Statistics with an Application to
// Contingency Table Analysis", 2022. The expected rates come from an independent simulation.
import { gdpGofTest, gdpHomogeneityTest } from "@hushstat/testing";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { homogeneityStatistic, multinomial } from "../src/tables/chi-square.js";
import { categories, rejectionRate } from "../test/samples.js";

const [RUNS, SIZE, replicates] = [2000, 500, 199];
const levels = [0, 1, 2, 3, 4, 5, 6, 7, 8];

function decades(country: string): number[] {
  const counts = dataRows("age-korea-usa-2020.csv").map((row) => Number(row[country]));
  return levels.map((decade) => counts[2 * decade] + counts[2 * decade + 1]);
}

export default {
  async *"Lee, Kim, Kwak and Jung 2022: goodness of fit of 500 ages to Korea's, at mu 0.1"() {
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
      yield {
        name: `rejections of Koreans, ${mechanism}, ${statistic}`,
        ours: await rateOn(korea),
        expected: 0.05,
        tolerance: 0.015,
      };
      yield {
        name: `rejections of Americans, ${mechanism}, ${statistic}`,
        ours: await rateOn(usa),
        expected: power,
        tolerance: 0.04,
      };
    }
  },
  async *"Lee, Kim, Kwak and Jung 2022: homogeneity of two groups of 500 ages, at mu 0.3"() {
    const table = [
      [10, 20, 30],
      [20, 20, 10],
    ];
    const name = "Pearson's statistic of the rows (10, 20, 30) and (20, 20, 10)";
    yield { name, ours: homogeneityStatistic(table), expected: 12.527778, tolerance: 1e-6 };

    const [korea, usa] = ["korea", "usa"].map((country) => multinomial(decades(country)));
    const rateOf = (options: { statistic?: "pearson"; publicGroups?: boolean }, other: typeof usa): Promise<number> =>
      rejectionRate(
        gdpHomogeneityTest({ mu: 0.3, levels, groups: [0, 1], replicates, ...options }),
        RUNS,
        (random) => ({
          counts: [korea(SIZE, random), other(SIZE, random)],
        }),
      );
    const published = { statistic: "pearson", publicGroups: true } as const;
    const level = { expected: 0.05, tolerance: 0.015 };
    yield { name: "rejections of Korea twice, pearson", ours: await rateOf(published, korea), ...level };
    const power = await rateOf(published, usa);
    yield { name: "rejections of Korea and the USA, pearson", ours: power, expected: 0.47, tolerance: 0.04 };
    yield {
      name: "rejections of Korea twice, projected, with private groups",
      ours: await rateOf({}, korea),
      ...level,
      note: "This is our default, which the paper does not have.",
    };
  },
} satisfies Cases<Check>;
