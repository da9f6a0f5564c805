// The simulations of Avella-Medina, Bradshaw and Loh (2023) and of Cai, Wang and Zhang (2020).
import { runSeededForTests, runWithoutNoiseForTests, type Estimator } from "@hushstat/core";
import { norm, subtract } from "@hushstat/numeric";
import {
  glmNoisyGd,
  noisyGd,
  noisyNewton,
  privateSandwich,
  sparseGlm,
  type LinearModel,
  type RegressionData,
} from "@hushstat/regression";
import type { Cases, Check } from "../../../bench/cases.js";
import { logisticModel, robustModel } from "./support/paper-models.js";
import { average, median } from "./support/simulation.js";

type Fitter = Estimator<RegressionData, LinearModel>;

const features = [{}, {}, {}];
const distance = ({ coefficients }: LinearModel, truth = [1, 1, 1, 1]): number =>
  norm(
    subtract(
      coefficients.map(({ estimate }) => estimate),
      truth,
    ),
  );

async function robustFits(estimator: Fitter, rows: number, runs: number): Promise<LinearModel[]> {
  const fits: LinearModel[] = [];
  for (let run = 0; run < runs; run++)
    fits.push((await runSeededForTests(estimator, robustModel(rows, run), 1e6 + run)).value);
  return fits;
}

type Setting = readonly [name: string, estimator: Fitter, expected: number, tolerance: number];

async function* squaredErrors(width: number, active: number, runs: number, settings: Setting[]): AsyncGenerator<Check> {
  const errors = settings.map((): number[] => []);
  for (let seed = 0; seed < runs; seed++) {
    const data = logisticModel(40_000, width, active, seed);
    for (const [at, [name, estimator]] of settings.entries()) {
      const run = name === "no noise" ? runWithoutNoiseForTests : runSeededForTests;
      errors[at].push(distance((await run(estimator, data, 1e6 + seed)).value, data.truth) ** 2);
    }
  }
  for (const [at, [name, , expected, tolerance]] of settings.entries()) {
    yield { name: `squared error, ${name}`, ours: average(errors[at]), expected, tolerance };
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
  async *"joint-scale"() {
    const fits = await robustFits(noisyGd({ features, mu: 1, learningRate: 1, average: false }), 1000, 200);
    yield { name: "median error", ours: median(fits.map((fit) => distance(fit))), expected: 0.157, tolerance: 0.02 };
    yield { name: "median scale", ours: median(fits.map(({ scale }) => Number(scale))), expected: 2, tolerance: 0.05 };
  },
  async *"descent-intervals"() {
    for (const [correction, averaged, expected, tolerance] of [
      ["none", false, 0.575, 0.04],
      ["paper", false, 0.919, 0.02],
      ["propagated", false, 0.953, 0.02],
      ["propagated", true, 0.958, 0.02],
    ] as const) {
      const options = { features, mu: 1, scale: 2, learningRate: 1, correction, average: averaged };
      const fits = await robustFits(privateSandwich({ ...options, optimizer: "gd" }), 1000, 400);
      const hits = fits.flatMap((fit) => fit.coefficients.map(({ name }) => +(fit.test({ [name]: 1 }).pValue > 0.05)));
      yield {
        name: `coverage, ${correction}${averaged ? ", averaged" : ""}`,
        ours: average(hits),
        expected,
        tolerance,
      };
    }
  },
  async *newton() {
    for (const [stepRule, diverged, error] of [
      ["pure", 1],
      ["backtracking", 0, 0.057],
      ["irls", 0, 0.054],
    ] as const) {
      const estimator = noisyNewton({ features, mu: 2, scale: 2, steps: 10, stepRule, average: false });
      const errors = (await robustFits(estimator, 4000, 150)).map((fit) => distance(fit));
      const ours = average(errors.map((size) => +(size > 1)));
      yield { name: `share diverged, ${stepRule}`, ours, expected: diverged, tolerance: diverged / 10 };
      if (error) yield { name: `median error, ${stepRule}`, ours: median(errors), expected: error, tolerance: 0.01 };
    }
  },
  "dense-glm"() {
    const [slow, fast] = [
      { steps: 20, learningRate: 1 },
      { steps: 10, learningRate: 6 },
    ].map((steps) => ({ ...glmOptions(20), ...steps }));
    return squaredErrors(20, 20, 30, [
      ["the paper's noise", glmNoisyGd({ ...slow, calibration: "paper" }), 6.6, 1.5],
      ["small steps", glmNoisyGd(slow), 0.057, 0.01],
      ["large steps", glmNoisyGd(fast), 0.029, 0.007],
      ["large steps, averaged", glmNoisyGd({ ...fast, average: true }), 0.017, 0.004],
      ["no noise", glmNoisyGd(fast), 0.006, 0.002],
    ]);
  },
  "sparse-glm"() {
    const options = { ...glmOptions(500), sparsity: 10, steps: 5, learningRate: 10 };
    return squaredErrors(500, 5, 20, [
      ["default", sparseGlm(options), 0.031, 0.012],
      ["no noise", sparseGlm(options), 0.016, 0.003],
      ["the paper's noise", sparseGlm({ ...options, calibration: "paper" }), 13, 9],
    ]);
  },
} satisfies Cases<Check>;
