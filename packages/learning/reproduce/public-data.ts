// The tasks with their required options alone, on public data that no default was tuned on.
import { runSeededForTests, type ColumnSpec } from "@hushstat/core";
import { boostedTrees, evaluate, kMeans, pca } from "@hushstat/learning";
import { dot, multiplyVector, symmetricEigen, total } from "@hushstat/numeric";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";

const RUNS = 5;
const BUDGETS = [
  { epsilon: 1, delta: 1e-6 },
  { epsilon: 1, delta: 0 },
];

const mean = (values: readonly number[]): number => total(values) / values.length;
const numeric = (name: string, low: number, high: number): ColumnSpec => ({
  name,
  type: "numeric",
  bounds: [low, high],
});

async function meanOfRuns(run: (seed: number) => Promise<number>): Promise<number> {
  const figures: number[] = [];
  for (let seed = 0; seed < RUNS; seed++) figures.push(await run(seed));
  return mean(figures);
}

/** A check that a figure lies between two ends. */
const between = (name: string, ours: number, low: number, high: number): Check => ({
  name,
  ours,
  expected: (low + high) / 2,
  tolerance: (high - low) / 2,
});

/** California's block groups, with five columns scaled from their public bounds to [-1, 1]. */
function california(): { x: ColumnSpec[]; cells: number[][]; points: number[][] } {
  const bounds = Object.entries({
    longitude: [-125, -114],
    latitude: [32, 42],
    housing_median_age: [0, 52],
    median_income: [0, 15.0001],
    median_house_value: [0, 500_001],
  });
  const points = dataRows("california-housing.csv").map((row) =>
    bounds.map(([name, [low, high]]) => (2 * (Number(row[name]) - low)) / (high - low) - 1),
  );
  const cells = bounds.map((_, axis) => points.map((point) => point[axis]));
  return { x: bounds.map(([name]) => numeric(name, -1, 1)), cells, points };
}

function adult(): {
  x: ColumnSpec[];
  y: ColumnSpec[];
  train: Record<string, string>[];
  test: Record<string, string>[];
} {
  const rows = dataRows("adult.csv.gz");
  // The levels are those of the public code book.
  const category = (name: string): ColumnSpec => ({
    name,
    type: "categorical",
    levels: [...new Set(rows.map((row) => row[name]))].sort(),
  });
  const x = [
    numeric("age", 17, 90),
    numeric("education_num", 1, 16),
    numeric("hours_per_week", 1, 99),
    numeric("capital_gain", 0, 20_000),
    numeric("capital_loss", 0, 5000),
    ...["workclass", "marital_status", "occupation", "relationship", "race", "sex"].map(category),
  ];
  const [train, test] = ["train", "test"].map((part) => rows.filter(({ split }) => split === part));
  return { x, y: [category("income")], train, test };
}

const cellsOf = (rows: readonly Record<string, string>[], columns: readonly ColumnSpec[]): string[][] =>
  columns.map(({ name }) => rows.map((row) => row[name]));

export default {
  async *"k-means"() {
    const { x, cells, points } = california();
    for (const budget of BUDGETS) {
      const ours = await meanOfRuns(async (seed) => {
        const { value } = await runSeededForTests(kMeans({ columns: { x }, k: 5, ...budget }), { x: cells }, seed);
        const gap = (point: number[], centre: readonly number[]): number =>
          total(point.map((own, axis) => (own - centre[axis]) ** 2));
        return mean(points.map((point) => Math.min(...value.centres.map((centre) => gap(point, centre)))));
      });
      // Without privacy it is 0.291.
      yield between(`mean squared distance to five centres, delta ${budget.delta}`, ours, 0.29, 0.3);
    }
  },

  async *pca() {
    const { x, cells } = california();
    const centred = cells
      .map((list) => [list, mean(list)] as const)
      .map(([list, own]) => list.map((value) => value - own));
    const covariance = centred.map((one) => centred.map((other) => dot(one, other) / one.length));
    const best = total(symmetricEigen(covariance).values.slice(-2));
    for (const budget of BUDGETS) {
      const ours = await meanOfRuns(async (seed) => {
        const { value } = await runSeededForTests(pca({ columns: { x }, k: 2, ...budget }), { x: cells }, seed);
        return total(value.components.map((own) => dot(own, multiplyVector(covariance, own)))) / best;
      });
      yield between(`share of the best variance in two components, delta ${budget.delta}`, ours, 0.99, 1);
    }
  },

  async *"boosted-trees"() {
    const { x, y, train, test } = adult();
    const [training, testing] = [train, test].map((rows) => ({ x: cellsOf(rows, x), y: cellsOf(rows, y) }));
    for (const budget of BUDGETS) {
      const gaps: number[] = [];
      const ours = await meanOfRuns(async (seed) => {
        const { value: model } = await runSeededForTests(
          boostedTrees({ columns: { x, y }, ...budget }),
          training,
          seed,
        );
        const accuracy = mean(test.map((row) => Number(model.predict(row) === row.income)));
        const { value } = await runSeededForTests(evaluate({ columns: { x, y }, model, ...budget }), testing, seed);
        gaps.push(Math.abs(Number(value.accuracy) - accuracy));
        return accuracy;
      });
      // The commonest class has 0.764, and a logistic regression without privacy 0.852. The aim is set with a delta.
      yield between(`accuracy on Adult's test rows, delta ${budget.delta}`, ours, budget.delta ? 0.85 : 0.83, 0.88);
      yield between(`error of evaluate in that accuracy, delta ${budget.delta}`, mean(gaps), 0, 0.005);
    }
  },
} satisfies Cases<Check>;
