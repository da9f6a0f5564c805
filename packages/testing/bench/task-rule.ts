// The measurements behind the choice that two-sample-test makes for one column.
import type { RandomSource } from "@hushstat/core";
import type { ColumnOption } from "@hushstat/mechanisms";
import { dpMmd, twoSampleTest } from "@hushstat/testing";
import type { Cases, Comparison } from "../../../bench/cases.js";
import { alternating, categories, normals, perturbedUniform, rejectionRate } from "../test/samples.js";

const SIZE = 400;
const twenty = { levels: Array.from({ length: 20 }, (_, level) => level) };

/** Each draws a sample under an effect of the given strength, where 0 is the null. */
const ALTERNATIVES: [string, ColumnOption, (random: RandomSource, effect: number) => unknown[]][] = [
  ["a shift", { bounds: [-4, 4] }, (random, effect) => normals(random, SIZE, 0.2 * effect)],
  ["a shift in loose bounds", { bounds: [-40, 40] }, (random, effect) => normals(random, SIZE, 0.2 * effect)],
  ["a skewed shift", { bounds: [0, 100] }, (random, effect) => normals(random, SIZE, 0.2 * effect).map(Math.exp)],
  ["a wider spread", { bounds: [-4, 4] }, (random, effect) => normals(random, SIZE, 0, 1 + 0.22 * effect)],
  ["a bump", { bounds: [0, 1] }, (random, effect) => perturbedUniform(random, SIZE, 0.25 * effect)],
  ["all of 20 levels", twenty, (random, effect) => categories(random, SIZE, alternating(20, 0.012 * effect))],
  [
    "one of 20 levels",
    twenty,
    (random, effect) => categories(random, SIZE, alternating(20, 0).with(0, 0.05 + 0.08 * effect)),
  ],
];

export default {
  async *"one-column"() {
    for (const [name, column, sample] of ALTERNATIVES) {
      const missRate = async (method: typeof twoSampleTest): Promise<number> => {
        const test = method({ epsilon: 0.3, permutations: 99, columns: [column] });
        return 1 - (await rejectionRate(test, 200, (random) => ({ x: sample(random, 0), y: sample(random, 1.4) })));
      };
      const [ours, baseline] = [await missRate(twoSampleTest), await missRate(dpMmd)];
      yield { name: `two-sample-test on ${name}`, beside: "dp-mmd", unit: "miss rate", ours, baseline };
    }
  },
} satisfies Cases<Comparison>;
