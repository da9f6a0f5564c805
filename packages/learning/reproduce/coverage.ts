// How often evaluate's 95% intervals hold the population's figure, over fresh samples and fresh noise.
import { insecureSeededRandom, runSeededForTests, type ColumnSpec, type Interval } from "@hushstat/core";
import { evaluate } from "@hushstat/learning";
import { normalCdf, normalVariate, sigmoid, type Uniforms } from "@hushstat/numeric";
import type { Cases, Check } from "../../../bench/cases.js";

const RUNS = 200;
const SETTINGS = [
  { rows: 2000, epsilon: 1, delta: 0 },
  { rows: 5000, epsilon: 1, delta: 1e-6 },
  { rows: 5000, epsilon: 100, delta: 0 },
];

interface Population {
  readonly x: ColumnSpec;
  readonly y: ColumnSpec;
  draw(random: Uniforms): [prediction: number, truth: number];
  readonly figures: Readonly<Record<string, number>>;
}

const RATE = 0.2;
const PRIOR = Math.log(RATE / (1 - RATE));

/** Two normal classes 1.5 apart, with the true probability as the score. */
const classes: Population = {
  x: { name: "risk", type: "numeric", bounds: [0, 1] },
  y: { name: "outcome", type: "categorical", levels: [0, 1] },
  draw(random) {
    const truth = Number(random.uniform() < RATE);
    return [sigmoid(PRIOR + 1.5 * (normalVariate(random) + 1.5 * truth - 0.75)), truth];
  },
  figures: {
    auc: normalCdf(1.5 / Math.SQRT2),
    accuracy: RATE * normalCdf(0.75 + PRIOR / 1.5) + (1 - RATE) * normalCdf(0.75 - PRIOR / 1.5),
  },
};

/** Exponential errors of mean 100, under bounds a thousand times too wide. */
const numbers: Population = {
  x: { name: "forecast", type: "numeric", bounds: [0, 1e6] },
  y: { name: "cost", type: "numeric", bounds: [0, 1e6] },
  draw(random) {
    const forecast = 2000 + 300 * normalVariate(random);
    return [forecast, forecast - 100 * Math.log(1 - random.uniform())];
  },
  figures: { rmse: 100 * Math.SQRT2, mae: 100, bias: -100, r2: 0.8 },
};

async function* coverage({ x, y, draw, figures }: Population): AsyncGenerator<Check> {
  for (const { rows, ...budget } of SETTINGS) {
    const [judge, names] = [evaluate({ columns: { x: [x], y: [y] }, ...budget }), Object.keys(figures)];
    const [held, widths] = [names.map(() => 0), names.map((): number[] => [])];
    for (let seed = 0; seed < RUNS; seed++) {
      const random = insecureSeededRandom(1000 + seed);
      const sample = Array.from({ length: rows }, () => draw(random));
      const data = { x: [sample.map(([own]) => own)], y: [sample.map(([, own]) => own)] };
      const { value } = await runSeededForTests(judge, data, seed);
      names.forEach((name, at) => {
        const [low, high] = (value as unknown as Record<string, Interval>)[`${name}Interval`];
        held[at] += Number(low <= figures[name] && figures[name] <= high);
        widths[at].push(high - low);
      });
    }
    yield* names.map((name, at) => ({
      name: `coverage of ${name}, ${rows} rows at (${budget.epsilon}, ${budget.delta})`,
      ours: held[at] / RUNS,
      expected: 0.95,
      // Over three standard errors of a rate.
      tolerance: 0.05 + 1e-9,
      note: `median width ${widths[at].sort((one, other) => one - other)[RUNS / 2].toPrecision(2)}`,
    }));
  }
}

export default { classes: () => coverage(classes), numbers: () => coverage(numbers) } satisfies Cases<Check>;
