// The settings of Mun, Kwak and Kim, "Minimax Optimal Two-Sample Testing under Local Differential Privacy", 2024.
// The paper has plots only, so the expected rates come from an independent simulation.
import type { RandomSource } from "@hushstat/core";
import { normalVariate } from "@hushstat/numeric";
import {
  ldpAdaptiveDensityTest,
  ldpChiTest,
  ldpDensityTest,
  ldpL2Test,
  ldpProjchiTest,
  localTestServer,
  type LocalTest,
  type TwoSamples,
} from "@hushstat/testing";
import type { Cases, Check } from "../../../bench/cases.js";
import { alternating, categories, draws, normals, rejectionRate } from "../test/samples.js";
import { visitsByPlan } from "./rand-hie.js";

const [RUNS, tolerance, permutations] = [500, 0.07, 199];
const standard = { scale: 1 };

const VARIANTS = [
  [ldpL2Test, "ldp-rappor"],
  [ldpProjchiTest, "ldp-rappor"],
  [ldpL2Test, "ldp-laplace"],
  [ldpL2Test, "ldp-discrete-laplace"],
  [ldpChiTest, "ldp-genrr"],
  [ldpL2Test, "ldp-subset-selection"],
] as const;

/** Three standard normal coordinates with correlation 1/2. */
const correlated = (random: RandomSource, mean: number): number[][] =>
  draws(1000, () => normals(random, 3, mean + Math.SQRT1_2 * normalVariate(random), Math.SQRT1_2));

/** The statistic that a server computes from two groups' answers. */
function statisticOf(test: LocalTest, answers: (number | number[])[][], reference?: "chi-square"): number {
  const protocol = test.protocol();
  const [x, y] = answers.map((group) =>
    group.map(
      (answer) => ({ format: "hushstat-local-report", version: 1, protocol: protocol.id, answers: [answer] }) as const,
    ),
  );
  return Number(localTestServer(protocol, { reference }).analyze({ x, y }).scales[0].statistic);
}

function binsOf(test: LocalTest, groupSize: number): readonly number[] {
  const protocol = test.protocol(groupSize);
  return "bins" in protocol ? protocol.bins : [];
}

export default {
  *"Mun, Kwak and Kim 2024: exact statistics and bins"() {
    const three = { levels: 3, epsilon: 1 };
    const bits = ["100 110 001 101", "010 011 110"].map((group) =>
      group.split(" ").map((word) => [...word].map(Number)),
    );
    const indices = ["0012", "112"].map((group) => [...group].map(Number));
    const smooth = { epsilon: 1, columns: [standard, standard], smoothness: 1 };
    for (const [name, ours, expected] of [
      [
        "l2 statistic of 4 + 3 RAPPOR reports",
        statisticOf(ldpL2Test({ ...three, mechanism: "ldp-rappor" }), bits),
        1 / 3,
      ],
      ["projected statistic, covariance of all reports", statisticOf(ldpProjchiTest(three), bits), 3.804762],
      [
        "projected statistic, covariance within groups",
        statisticOf(ldpProjchiTest(three), bits, "chi-square"),
        8.800705,
      ],
      ["chi-square statistic of 4 + 3 randomised responses", statisticOf(ldpChiTest(three), indices), 2.236111],
      ["l2 statistic of the same", statisticOf(ldpL2Test({ ...three, mechanism: "ldp-genrr" }), indices), 0],
    ] as const) {
      yield { name, ours, expected, tolerance: 1e-6 };
    }
    for (const [name, ours, expected] of [
      [
        "scales for 1,000 users a group",
        binsOf(ldpAdaptiveDensityTest({ epsilon: 1, columns: [standard] }), 1000).length,
        3,
      ],
      ["bins an axis for 10,000 users in two dimensions", binsOf(ldpDensityTest(smooth), 10_000)[0], 6],
      ["the same for a Besov class", binsOf(ldpDensityTest({ ...smooth, smoothnessClass: "besov" }), 10_000)[0], 4],
    ] as const) {
      yield { name, ours, expected, tolerance: 0 };
    }
  },
  async *"Mun, Kwak and Kim 2024: power on categories, with 1,000 users a group"() {
    for (const [levels, change, epsilon, powers] of [
      [4, 0.04, 1, [0.24, 0.28, 0.13, 0.14, 0.4, 0.42]],
      [40, 0.015, 2, [0.58, 0.59, 0.24, 0.25, 0.4, 0.78]],
    ] as const) {
      for (const [index, [method, mechanism]] of VARIANTS.entries()) {
        const ours = await rejectionRate(method({ levels, epsilon, mechanism, permutations }), RUNS, (random) => ({
          x: categories(random, 1000, alternating(levels, -change)),
          y: categories(random, 1000, alternating(levels, change)),
        }));
        yield {
          name: `${method.id} on ${mechanism}, ${levels} levels, epsilon ${epsilon}`,
          ours,
          expected: powers[index],
          tolerance,
        };
      }
    }
  },
  async *"Mun, Kwak and Kim 2024: power on shifted normal points in three dimensions"() {
    const columns = [standard, standard, standard];
    for (const [mechanism, expected] of [
      ["ldp-rappor", 0.87],
      ["ldp-laplace", 0.4],
      ["ldp-subset-selection", 0.94],
    ] as const) {
      const test = ldpDensityTest({ epsilon: 2, columns, mechanism, permutations });
      const ours = await rejectionRate(test, RUNS, (random) => ({
        x: correlated(random, 0.5),
        y: correlated(random, -0.5),
      }));
      yield { name: `ldp-density-test on ${mechanism}, epsilon 2`, ours, expected, tolerance };
    }
  },
  async *"Mun, Kwak and Kim 2024: rejections of a true null with many ties"() {
    const alike = (random: RandomSource): TwoSamples => ({
      x: categories(random, 20, [1, 1]),
      y: categories(random, 20, [1, 1]),
    });
    const ours = await rejectionRate(ldpChiTest({ levels: 2, epsilon: 1, permutations }), 4000, alike);
    yield {
      name: "ldp-chi-test, 20 users a group: at most the level of 0.05",
      ours,
      expected: 0.025,
      tolerance: 0.025,
    };
  },
  async *"Mun, Kwak and Kim 2024: power of the adaptive test on a wider spread"() {
    for (const [split, expected] of [
      ["budget", 0.22],
      ["users", 0.95],
    ] as const) {
      const test = ldpAdaptiveDensityTest({
        epsilon: 2,
        columns: [standard],
        mechanism: "ldp-rappor",
        permutations: 399,
        split,
      });
      const ours = await rejectionRate(test, RUNS, (random) => ({
        x: normals(random, 2000),
        y: normals(random, 2000, 0, Math.sqrt(5)),
      }));
      yield { name: `2,000 users a group, epsilon 2, splitting the ${split}`, ours, expected, tolerance };
    }
  },
  async *"Mun, Kwak and Kim 2024: doctor visits in the RAND experiment"() {
    const data = visitsByPlan((visits) => Math.min(visits, 3));
    for (const [method, mechanism, expected] of [
      [ldpL2Test, "ldp-rappor", 0.72],
      [ldpChiTest, "ldp-genrr", 0.89],
    ] as const) {
      const ours = await rejectionRate(method({ levels: 4, epsilon: 1, mechanism, permutations }), RUNS, () => data);
      yield { name: `power of ${method.id} on ${mechanism}, epsilon 1`, ours, expected, tolerance };
    }
  },
} satisfies Cases<Check>;
