// The errors in the table of docs/statistics.md, at epsilon 1, and delta 1e-6 where one is used. Each stands beside what the
// best known method gives, which is worked out here from its formula or by a plain simulation.
import { analyticGaussianSigma } from "@hushstat/accounting";
import { insecureSeededRandom, runSeededForTests, type Estimator } from "@hushstat/core";
import { countUp, normalVariate, total } from "@hushstat/numeric";
import { cdf, covariance, groupBy, histogram, mean, quantile, selectPartitions, variance } from "@hushstat/statistics";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";

const [PURE, WITH_DELTA] = [{ epsilon: 1 }, { epsilon: 1, delta: 1e-6 }];
const SIGMA = analyticGaussianSigma(1, 1e-6);

const listOf = <Entry>(length: number, make: (place: number) => Entry): Entry[] =>
  Array.from({ length }, (_, place) => make(place));
const average = (values: readonly number[]): number => total(values) / values.length;
const rootMeanSquare = (errors: readonly number[]): number => Math.sqrt(average(errors.map((error) => error ** 2)));

/** The figures of all seeded runs, in one list. */
async function overRuns<Data, Value>(
  runs: number,
  estimator: Estimator<Data, Value>,
  data: NoInfer<Data>,
  figuresOf: (value: Value) => number[],
): Promise<number[]> {
  const figures: number[][] = [];
  for (const seed of countUp(runs)) figures.push(figuresOf((await runSeededForTests(estimator, data, seed)).value));
  return figures.flat();
}

/** A figure that may be anything from 0 to `most`. */
const atMost = (name: string, ours: number, most: number): Check => ({ name, ours, expected: 0, tolerance: most });

/** Draws ranks from 0 with chances in proportion to 1 / rank^1.1, out of 100,000. */
function zipf(seed: number): () => string {
  const random = insecureSeededRandom(seed);
  let whole = 0;
  const ends = listOf(100_000, (rank) => (whole += (rank + 1) ** -1.1));
  return () => {
    const point = random.uniform() * whole;
    let [low, high] = [-1, ends.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      [low, high] = ends[middle] < point ? [middle, high] : [low, middle];
    }
    return `key ${high}`;
  };
}

export default {
  async *"wide releases"() {
    const unit = { maxRows: 64, maxRowsPerGroup: 1 };
    const bars = histogram({
      ...WITH_DELTA,
      levels: listOf(500, Number),
      neighbours: "add-remove",
      unit,
      allowNegative: true,
    });
    const counts = await overRuns(20, bars, { x: [], unit: [] }, (cells) => cells.map(({ count }) => count));
    yield atMost(
      "a histogram, each person in 64 of 500 groups, over the Gaussian's error",
      rootMeanSquare(counts) / (8 * SIGMA),
      1.05,
    );

    // Columns of coin flips have a covariance matrix far from the edge of the possible ones, so no projection helps.
    const [random, rows] = [insecureSeededRandom(1), 4000];
    const columns = listOf(20, () => Float64Array.from({ length: rows }, () => random.below(2)));
    const options = { bounds: columns.map(() => [0, 1] as const), matrix: true } as const;
    const [truth] = [
      await overRuns(1, covariance({ ...options, epsilon: 1e9 }), { columns }, (matrix) => matrix.flat()),
    ];
    const errors = await overRuns(20, covariance({ ...options, ...WITH_DELTA }), { columns }, (matrix) =>
      matrix.flatMap((row, i) => row.slice(0, i).map((entry, j) => entry - truth[20 * i + j])),
    );
    // A replaced row moves the four sums of each of 210 pairs by √2, and an entry has half of a sum's noise over the rows.
    const gaussian = (SIGMA * Math.sqrt(2 * 210)) / 2 / rows;
    yield atMost(
      "a covariance matrix of 20 columns, over the Gaussian's error",
      rootMeanSquare(errors) / gaussian,
      1.05,
    );
  },

  async *narrow() {
    const charges = Float64Array.from(dataRows("medical-cost.csv"), ({ charges: own }) => Number(own));
    const random = insecureSeededRandom(2);
    const bell = Float64Array.from({ length: 10_000 }, () => 50 + 10 * normalVariate(random));
    for (const [label, values, high] of [
      ["10,000 normal values", bell, 100],
      ["medical-cost's charges", charges, 65_000],
    ] as const) {
      const centre = total(values) / values.length;
      const spread = total(values.map((value) => (value - centre) ** 2)) / values.length;
      for (const [method, truth] of [
        [mean, centre],
        [variance, spread],
      ] as const) {
        const errorOf = async (options: { bounds: [number, number]; narrow?: boolean }): Promise<number> =>
          average(await overRuns(200, method({ ...PURE, ...options }), values, (value) => [Math.abs(value - truth)]));
        const ratio =
          (await errorOf({ bounds: [0, 100 * high], narrow: true })) / (await errorOf({ bounds: [0, high] }));
        const name = `the ${method.id} of ${label}, narrowed from 100 times too wide, over tight bounds`;
        const note = "with so few rows of a long tail, the range's own error keeps this above 2";
        yield values === charges && method.id === "variance"
          ? { name, ours: ratio, expected: 3.6, tolerance: 1, note }
          : atMost(name, ratio, 2);
      }
    }
  },

  async *deciles() {
    const charges = dataRows("medical-cost.csv").map(({ charges: own }) => Number(own));
    const q = listOf(9, (place) => (place + 1) / 10);
    const ranksOff = (picks: number[]): number[] =>
      picks.map((pick, place) => Math.abs(charges.filter((own) => own < pick).length - q[place] * charges.length));
    for (const high of [65_000, 6_500_000]) {
      const ours = average(await overRuns(1000, quantile({ ...PURE, bounds: [0, high], q }), charges, ranksOff));
      yield {
        name: `mean error in ranks of nine deciles of medical-cost's charges, within [0, ${high}]`,
        ours,
        expected: 11.4,
        tolerance: 0.5,
        note: "our own figure; separate picks give 19 and 25",
      };
    }
  },

  async *cdf() {
    const [bins, rows] = [4096, 4096 * 25];
    const values = Float64Array.from({ length: rows }, (_, row) => (row + 0.5) / rows);
    const errors = await overRuns(100, cdf({ ...PURE, bounds: [0, 1], bins }), values, (points) =>
      points.map(({ at, share }) => rows * (share - at)),
    );
    // A running sum takes on average 16 / 6 consistent cells at each of three levels, each with Laplace noise of scale 6.
    const tree = Math.sqrt(3 * (16 / 6) * 2 * 6 ** 2);
    yield atMost(
      "a CDF at 4,096 points, over the error of a consistent tree of 16 branches",
      rootMeanSquare(errors) / tree,
      1.1,
    );
  },

  async *keys() {
    const draw = zipf(3);
    const own = listOf(10_000, () => [...new Set(listOf(30, draw))]);
    const data = { group: own.flat(), unit: own.flatMap((keys, person) => keys.map(() => person)) };
    const shared = { ...WITH_DELTA, neighbours: "add-remove" } as const;
    const found = async <Value extends unknown[]>(
      estimator: Estimator<object, Value>,
      given: object,
    ): Promise<number> => average(await overRuns(3, estimator, given, (keys) => [keys.length]));
    for (const maxRows of [24, 100]) {
      const ours = await found(selectPartitions({ ...shared, unit: { maxRows } }), data);
      yield atMost(
        `185 over the ${Math.round(ours)} keys found, of about 24 for each of 10,000 people, under a cap of ${maxRows}`,
        185 / ours,
        1,
      );
    }
    const rows = { group: listOf(10_000, draw) };
    const [counted, paid] = [
      await found(groupBy(shared), rows),
      await found(selectPartitions({ ...shared, epsilon: 0.5 }), rows),
    ];
    yield atMost(
      `the ${Math.round(paid)} keys that half of epsilon buys, over group-by's ${Math.round(counted)}`,
      paid / counted,
      42 / 74,
    );
  },
} satisfies Cases<Check>;
