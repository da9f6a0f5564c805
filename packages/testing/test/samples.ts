// Seeded data and rejection rates, for the tests, the reproductions and the benchmarks.
import {
  createContext,
  insecureSeededRandom,
  runSeededForTests,
  type Estimator,
  type RandomSource,
  type Runnable,
} from "@hushstat/core";
import { normalVariate } from "@hushstat/numeric";

export const draws = <Item>(length: number, draw: () => Item): Item[] => Array.from({ length }, draw);

export const normals = (random: RandomSource, length: number, mean = 0, deviation = 1): number[] =>
  draws(length, () => mean + deviation * normalVariate(random));

function bump(x: number): number {
  const offset = x < 0.5 ? 4 * x - 1 : 4 * x - 3;
  return (x < 0.5 ? 1 : -1) * Math.exp(1 - 1 / (1 - offset ** 2));
}

/** Points of density 1 + amplitude Π bump(x) on the unit cube, as in Kim and Schrab. */
export function perturbedUniform(random: RandomSource, length: number, amplitude: number, axes = 1): number[][] {
  return draws(length, () => {
    for (;;) {
      const point = draws(axes, () => random.uniform());
      const density = 1 + point.reduce((product, x) => product * bump(x), amplitude);
      if (random.uniform() * (1 + amplitude) < density) return point;
    }
  });
}

/** Categories 0..k-1 in proportion to `weights`. */
export function categories(random: RandomSource, length: number, weights: readonly number[]): number[] {
  const most = Math.max(...weights);
  return draws(length, () => {
    for (;;) {
      const category = random.below(weights.length);
      if (random.uniform() * most < weights[category]) return category;
    }
  });
}

/** Shares 1/k + η, 1/k - η, and so on in turn. */
export const alternating = (levels: number, change: number): number[] =>
  Array.from({ length: levels }, (_, level) => 1 / levels + (level % 2 ? -change : change));

/** The share of `runs` fresh data sets on which a test rejects. */
export async function rejectionRate<Data>(
  test: Runnable<Data, { reject: boolean }>,
  runs: number,
  makeData: (random: RandomSource) => NoInfer<Data>,
): Promise<number> {
  const random = insecureSeededRandom(-1);
  let rejections = 0;
  for (let seed = 0; seed < runs; seed++) {
    rejections += Number((await runSeededForTests(test, makeData(random), seed)).value.reject);
  }
  return rejections / runs;
}

/** The observed statistic that a permutation test hands to its mechanism. */
export async function observedStatistic<Data>(test: Estimator<Data, unknown>, data: NoInfer<Data>): Promise<number> {
  let observed = NaN;
  await test.estimate(data, {
    ...createContext(insecureSeededRandom(1)),
    release(_mechanism, values) {
      observed = (values as Float64Array)[0];
      return false as never;
    },
  });
  return observed;
}
