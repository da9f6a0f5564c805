import { asEstimator, runSeededForTests, runWithoutNoiseForTests, type Estimator } from "@hushstat/core";
import { laplace } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import {
  bayesOptimalCount,
  caratheodoryKde,
  contingencyTable,
  fourierKde,
  gpKde,
  minimaxCount,
  sparseHistogram,
  type DensityPoint,
} from "@hushstat/statistics";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";

/** The mean of each figure over seeded runs. */
async function meanOver<Data, Value>(
  runs: number,
  estimator: Estimator<Data, Value>,
  data: NoInfer<Data>,
  figuresOf: (value: Value) => number[],
): Promise<number[]> {
  const figures: number[][] = [];
  for (let seed = 0; seed < runs; seed++)
    figures.push(figuresOf((await runSeededForTests(estimator, data, seed)).value));
  return figures[0].map((_, index) => total(figures.map((list) => list[index])) / runs);
}

export default {
  *"optimal counts"() {
    const settings = [
      [minimaxCount, 1, 1, 0.268941],
      [minimaxCount, 10, 0.5, 1.478986],
      [minimaxCount, 70, 0.5, 1.91264],
      [bayesOptimalCount, 10, 0.5, 1.417356],
    ] as const;
    for (const [method, rows, epsilon, expected] of settings) {
      const name = `absolute risk of ${method.id} on ${rows} rows at epsilon ${epsilon}`;
      yield { name, ours: method({ epsilon }).risk(rows), expected, tolerance: 1e-5 };
    }
  },

  async *"sparse-histogram"() {
    const truth = new Map(dataRows("nltcs-cells.csv").map(({ cell, count }) => [Number(cell), Number(count)]));
    const rows = [...truth].flatMap(([cell, count]) => new Array<number>(count).fill(cell));
    const errorOf = (cells: readonly { key: unknown; count: number }[]): number =>
      rows.length +
      total(
        cells.map(({ key, count }) => Math.abs(count - (truth.get(Number(key)) ?? 0)) - (truth.get(Number(key)) ?? 0)),
      );
    const [error, released, empty] = await meanOver(
      400,
      sparseHistogram({ cells: 2 ** 16, epsilon: 1 }),
      rows,
      (cells) => [errorOf(cells), cells.length, cells.filter(({ key }) => !truth.has(Number(key))).length],
    );
    yield { name: "NLTCS, L1 error", ours: error, expected: 8428, tolerance: 40 };
    yield { name: "NLTCS, cells released", ours: released, expected: 118.6, tolerance: 2 };
    yield { name: "NLTCS, empty cells released", ours: empty, expected: 0.5, tolerance: 0.15 };
    const counts = new Float64Array(2 ** 16).map((_, cell) => truth.get(cell) ?? 0);
    const [plain] = await meanOver(100, asEstimator(laplace({ sensitivity: 2, epsilon: 1 })), counts, (noisy) => [
      total(counts.map((count, cell) => Math.abs(Math.max(0, (noisy as Float64Array)[cell]) - count))),
    ]);
    yield { name: "NLTCS, L1 error of noise on every cell", ours: plain, expected: 67390, tolerance: 300 };
  },

  async *densities() {
    const heights = dataRows("howell1.csv").map(({ height }) => (Number(height) - 40) / 160);
    const frame = { bounds: [0, 1], bandwidth: 0.05, normalize: false, epsilon: 1 } as const;
    const series = { ...frame, order: 10, padding: 0 };
    const exact = await runWithoutNoiseForTests(fourierKde({ ...series, at: [0.7] }), heights);
    yield { name: "Fourier estimate at 0.7", ours: exact.value.points[0].density, expected: 3.86129, tolerance: 1e-6 };
    const at = Array.from({ length: 40 }, (_, index) => (index + 0.5) / 40);
    const settings: [string, Estimator<number[], { points: DensityPoint[] }>, number][] = [
      ["l2-gamma", fourierKde({ ...series, at }), 0.01686],
      ["laplace", fourierKde({ ...series, at, noise: "laplace" }), 0.03212],
      ["caratheodory", caratheodoryKde({ ...series, at }), 0.0494],
      ["gp-kde", gpKde({ ...frame, at, delta: 1e-5 }), 0.00599],
    ];
    for (const [name, estimator, expected] of settings) {
      const { points } = (await runWithoutNoiseForTests(estimator, heights)).value;
      const [ours] = await meanOver(3000, estimator, heights, (noisy) => [
        total(noisy.points.map(({ density }, index) => (density - points[index].density) ** 2)) / at.length,
      ]);
      yield { name: `integrated squared noise, ${name}`, ours, expected, tolerance: 0.05 * expected };
    }
  },

  async *"contingency-table"() {
    const levels = Array.from({ length: 15 }, (_, level) => level);
    const rows = levels.flatMap((level) => new Array<number>(20).fill(level));
    const [ours] = await meanOver(20_000, contingencyTable({ levels: [levels], mu: 0.1 }), rows, (cells) => [
      total(cells.map(({ count }) => (count - 20) ** 2)),
    ]);
    yield { name: "squared error of 15 cells of 20 at mu 0.1", ours, expected: 238, tolerance: 12 };
  },
} satisfies Cases<Check>;
