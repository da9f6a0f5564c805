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

export default {
  async *multinomial() {
    for (const [levels, change, epsilon, powers] of [
      [4, 0.04, 1, [0.24, 0.28, 0.13, 0.14, 0.4, 0.42]],
      [40, 0.015, 2, [0.58, 0.59, 0.24, 0.25, 0.4, 0.78]],
    ] as const) {
      for (const [index, [method, mechanism]] of VARIANTS.entries()) {
        const ours = await rejectionRate(method({ levels, epsilon, mechanism, permutations }), RUNS, (random) => ({
          x: categories(random, 1000, alternating(levels, -change)),
          y: categories(random, 1000, alternating(levels, change)),
        }));
        yield { name: `${method.id}, ${mechanism}, ${levels} levels`, ours, expected: powers[index], tolerance };
      }
    }
  },
  async *density() {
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
      yield { name: mechanism, ours, expected, tolerance };
    }
  },
  async *ties() {
    const alike = (random: RandomSource): TwoSamples => ({
      x: categories(random, 20, [1, 1]),
      y: categories(random, 20, [1, 1]),
    });
    const ours = await rejectionRate(ldpChiTest({ levels: 2, epsilon: 1, permutations }), 4000, alike);
    yield { name: "level with 20 users a group", ours, expected: 0.025, tolerance: 0.025 };
  },
  async *adaptive() {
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
      yield { name: `splitting the ${split}`, ours, expected, tolerance };
    }
  },
  async *"rand-hie"() {
    const data = visitsByPlan((visits) => Math.min(visits, 3));
    for (const [method, mechanism, expected] of [
      [ldpL2Test, "ldp-rappor", 0.72],
      [ldpChiTest, "ldp-genrr", 0.89],
    ] as const) {
      const ours = await rejectionRate(method({ levels: 4, epsilon: 1, mechanism, permutations }), RUNS, () => data);
      yield { name: `${method.id}, ${mechanism}`, ours, expected, tolerance };
    }
  },
} satisfies Cases<Check>;
