import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { dcaBayesLinear, dcaBayesLinearProjected } from "@hushstat/federated";
import { total } from "@hushstat/numeric";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";

const SPLITS = 25;
const column = { bounds: [-7.5, 7.5] } as const;

/** Centres each column and scales its range to 10. This reads the data freely, so it serves only as a test's set-up. */
function standardised(file: string): number[][] {
  const rows = dataRows(file).map((row) =>
    Object.entries(row).map(([name, cell]) => (name === "sex" ? Number(cell !== "M") : Number(cell))),
  );
  rows[0].forEach((_, at) => {
    const values = rows.map((row) => row[at]);
    const [mean, range] = [total(values) / rows.length, Math.max(...values) - Math.min(...values)];
    for (const row of rows) row[at] = (10 * (row[at] - mean)) / range;
  });
  return rows;
}

const featuresOf = (rows: number[][]): number[][] => rows.map((row) => row.slice(0, -1));

async function* medianErrors(file: string, expected: readonly number[]): AsyncGenerator<Check> {
  const rows = standardised(file);
  const options = { features: rows[0].slice(1).map(() => column), target: column, intercept: false, delta: 1e-4 };
  const settings = [
    ["without noise", dcaBayesLinear({ ...options, epsilon: 1 }), runWithoutNoiseForTests],
    ["plain, epsilon 1", dcaBayesLinear({ ...options, epsilon: 1 }), runSeededForTests],
    ["projected, epsilon 1", dcaBayesLinearProjected({ ...options, epsilon: 1 }), runSeededForTests],
    ["projected, epsilon 10", dcaBayesLinearProjected({ ...options, epsilon: 10 }), runSeededForTests],
  ] as const;
  for (const [at, [name, method, run]] of settings.entries()) {
    const errors = new Float64Array(SPLITS);
    for (let split = 0; split < SPLITS; split++) {
      const shuffled = insecureSeededRandom(1000 + split).shuffle([...rows]);
      const [train, test] = [shuffled.slice(0, 3000), shuffled.slice(3000, 4000)];
      const { value } = await run(method, { x: featuresOf(train), y: train.map((row) => row.at(-1)) }, split);
      const predictions = value.model.predictAll(featuresOf(test));
      errors[split] = total(test.map((row, place) => Math.abs(predictions[place] - row[row.length - 1]))) / test.length;
    }
    yield {
      name: `median absolute error, ${name}`,
      ours: errors.sort()[SPLITS >> 1],
      expected: expected[at],
      tolerance: 0.04,
    };
  }
}

export default {
  "Heikkilä and others 2017: Bayesian regression on abalone, 25 splits": () =>
    medianErrors("abalone.csv", [0.576, 0.72, 0.627, 0.584]),
  "Heikkilä and others 2017: Bayesian regression on white wine, 25 splits": () =>
    medianErrors("wine-quality-white.csv", [0.972, 1.14, 1.011, 0.974]),
} satisfies Cases<Check>;
