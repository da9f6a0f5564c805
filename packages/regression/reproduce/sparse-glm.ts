// Cai, Wang and Zhang, "The Cost of Privacy in Generalized Linear Models", 2020.
import { runSeededForTests, runWithoutNoiseForTests, type Estimator } from "@hushstat/core";
import { norm, subtract } from "@hushstat/numeric";
import { glmNoisyGd, sparseGlm, type LinearModel, type RegressionData } from "@hushstat/regression";
import type { Cases, Check } from "../../../bench/cases.js";
import { drawsOf, entries, estimatesOf } from "./support/checks.js";
import { logisticModel } from "./support/paper-models.js";
import { average } from "./support/simulation.js";

const ROWS = 40_000;

type Setting = readonly [
  name: string,
  estimator: Estimator<RegressionData, LinearModel>,
  expected: number,
  tolerance: number,
  note?: string,
];

async function* squaredErrors(width: number, active: number, runs: number, settings: Setting[]): AsyncGenerator<Check> {
  const errors = settings.map((): number[] => []);
  for (let seed = 0; seed < runs; seed++) {
    const data = logisticModel(ROWS, width, active, seed);
    for (const [at, [name, estimator]] of settings.entries()) {
      const run = name === "no noise" ? runWithoutNoiseForTests : runSeededForTests;
      const { value } = await run(estimator, data, 1e6 + seed);
      errors[at].push(norm(subtract(estimatesOf(value), data.truth)) ** 2);
    }
  }
  for (const [at, [name, , expected, tolerance, note]] of settings.entries()) {
    yield { name: `mean squared error, ${name}`, ours: average(errors[at]), expected, tolerance, note };
  }
}

const glmOptions = (width: number) => ({
  features: new Array(width).fill({ bounds: [-1, 1] }),
  target: { levels: [0, 1] },
  intercept: false,
  epsilon: 0.5,
  delta: 1.25e-5,
});

export default {
  async *"Cai 2020: thresholding steps and noise scales"() {
    const data = {
      x: [
        [1, 0, -1, 0.5],
        [0.5, 1, 0, -1],
        [-1, 0.25, 0.5, 0],
      ],
      y: [1, 0, 1],
    };
    for (const [at, expected] of [
      [0, -0.125, 0, 0.25],
      [0, -0.21846, 0, 0.46391],
    ].entries()) {
      const estimator = sparseGlm({ ...glmOptions(4), sparsity: 2, learningRate: 1, steps: at + 1 });
      const { value } = await runWithoutNoiseForTests(estimator, data);
      yield* entries(`weights after step ${at + 1}`, estimatesOf(value), expected, 1e-6);
    }
    // Sums are released in units of one row's largest term.
    const dense = { ...glmOptions(20), steps: 20 };
    for (const [name, estimator, unit, expected] of [
      ["sparse weight", sparseGlm({ ...glmOptions(20), sparsity: 10, steps: 5, learningRate: 10 }), 10, 0.037819],
      ["dense gradient", glmNoisyGd(dense), Math.sqrt(20), 0.00693],
      ["dense gradient, as published", glmNoisyGd({ ...dense, calibration: "paper" }), Math.sqrt(20), 0.19582],
    ] as const) {
      const [{ scale }] = await drawsOf(estimator, logisticModel(5, 20, 5, 1));
      yield { name: `noise on a ${name}`, ours: (scale * unit) / ROWS, expected, tolerance: expected / 1000 };
    }
  },
  "Cai 2020: dense logistic regression"() {
    const [slow, fast] = [
      { steps: 20, learningRate: 1 },
      { steps: 10, learningRate: 6 },
    ].map((steps) => ({ ...glmOptions(20), ...steps }));
    return squaredErrors(20, 20, 30, [
      ["the paper's noise", glmNoisyGd({ ...slow, calibration: "paper" }), 6.6, 1.5],
      ["small steps", glmNoisyGd(slow), 0.057, 0.01],
      ["large steps", glmNoisyGd(fast), 0.029, 0.007],
      ["large steps, averaged", glmNoisyGd({ ...fast, average: true }), 0.017, 0.004],
      ["no noise", glmNoisyGd(fast), 0.006, 0.002, "The tolerance is ours."],
    ]);
  },
  "Cai 2020: sparse logistic regression"() {
    const options = { ...glmOptions(500), sparsity: 10, steps: 5, learningRate: 10 };
    return squaredErrors(500, 5, 20, [
      ["our noise", sparseGlm(options), 0.031, 0.012],
      ["no noise", sparseGlm(options), 0.016, 0.003],
      [
        "the paper's noise",
        sparseGlm({ ...options, calibration: "paper" }),
        13,
        9,
        "The reference asks only for more than 4.",
      ],
    ]);
  },
} satisfies Cases<Check>;
