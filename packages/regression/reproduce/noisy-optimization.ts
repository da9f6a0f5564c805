// Avella-Medina, Bradshaw and Loh, "Differentially Private Inference via Noisy Optimization", 2023.
import { runSeededForTests, runWithoutNoiseForTests, type Estimator } from "@hushstat/core";
import { norm, subtract } from "@hushstat/numeric";
import { noisyGd, noisyNewton, privateSandwich, type LinearModel, type RegressionData } from "@hushstat/regression";
import type { Cases, Check } from "../../../bench/cases.js";
import { adult } from "./support/adult.js";
import { drawsOf, entries, estimatesOf } from "./support/checks.js";
import { robustModel } from "./support/paper-models.js";
import { average, median } from "./support/simulation.js";

type Fitter = Estimator<RegressionData, LinearModel>;

const features = [{}, {}, {}];
const distance = (model: LinearModel): number => norm(subtract(estimatesOf(model), [1, 1, 1, 1]));

async function robustFits(estimator: Fitter, rows: number, runs: number): Promise<LinearModel[]> {
  const fits: LinearModel[] = [];
  for (let run = 0; run < runs; run++)
    fits.push((await runSeededForTests(estimator, robustModel(rows, run), 1e6 + run)).value);
  return fits;
}

export default {
  async *"Avella-Medina 2023: scores and Hessian of three rows"() {
    const [x, y] = [
      [0, 2, -3],
      [0.5, 4, -1],
    ];
    const oneStep = { features: [{}], steps: 1, mu: 1 };
    const huber = noisyGd({ ...oneStep, learningRate: 1, initial: [0.5, 1], initialScale: 2 });
    const joint = (await runWithoutNoiseForTests(huber, { x, y })).value;
    const score = subtract([0.5, 1, 2], [...estimatesOf(joint), Number(joint.scale)]);
    yield* entries("Huber score with a joint scale", score, [-0.15, -0.05, 0.133127], 1e-6);
    const [, { input }] = await drawsOf(noisyNewton({ ...oneStep, initial: [0.5, 1], scale: 2, stepRule: "pure" }), {
      x,
      y,
    });
    yield* entries(
      "Huber Hessian",
      input.map((sum) => sum / 3),
      [4 / 15, 1 / 30, 17 / 30],
      1e-6,
    );
    const logistic = noisyGd({ ...oneStep, learningRate: 1, initial: [0.5, -0.5], loss: "logistic" });
    const { value } = await runWithoutNoiseForTests(logistic, { x, y: [1, 1, 0] });
    yield* entries("logistic score", subtract([0.5, -0.5], estimatesOf(value)), [-0.150122, -0.342149], 1e-6);
  },
  async *"Avella-Medina 2023: gradient descent with an estimated scale"() {
    const fits = await robustFits(noisyGd({ features, mu: 1, learningRate: 1, average: false }), 1000, 200);
    yield { name: "median error", ours: median(fits.map((fit) => distance(fit))), expected: 0.157, tolerance: 0.02 };
    yield {
      name: "median estimate of the scale",
      ours: median(fits.map(({ scale }) => Number(scale))),
      expected: 2,
      tolerance: 0.05,
    };
  },
  async *"Avella-Medina 2023: intervals after gradient descent"() {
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
        name: `coverage of 95% intervals, correction ${correction}${averaged ? ", steps averaged" : ""}`,
        ours: average(hits),
        expected,
        tolerance,
      };
    }
  },
  async *"Avella-Medina 2023: step rules of Newton's method"() {
    for (const [stepRule, diverged, error] of [
      ["pure", 1],
      ["backtracking", 0, 0.057],
      ["irls", 0, 0.054],
    ] as const) {
      // The rules differ on a start that is far from the fit, which standardising would take away.
      const options = { features, mu: 2, scale: 2, steps: 10, average: false, standardise: false };
      const estimator = noisyNewton({ ...options, stepRule });
      const errors = (await robustFits(estimator, 4000, 150)).map((fit) => distance(fit));
      const ours = average(errors.map((size) => +(size > 1)));
      yield {
        name: `share of runs that diverge, step rule ${stepRule}`,
        ours,
        expected: diverged,
        tolerance: diverged / 10,
      };
      if (error)
        yield { name: `median error, step rule ${stepRule}`, ours: median(errors), expected: error, tolerance: 0.01 };
    }
  },
  async *"Avella-Medina 2023: logistic Newton on Adult"() {
    for (const [name, weightCap, values] of [
      ["adult-7", 8, [0.833, 0.842]],
      ["adult-49", 12, [0.825, 0.851]],
    ] as const) {
      const { columns, score } = adult(name);
      for (const [at, epsilon] of [0.1, 1].entries()) {
        const ours = await score(noisyNewton({ ...columns, weightCap, epsilon, delta: 1e-6 }), 20);
        yield {
          name: `mean accuracy on ${name}, epsilon ${epsilon}`,
          ours,
          expected: values[at],
          tolerance: [0.006, 0.002][at],
        };
      }
    }
  },
} satisfies Cases<Check>;
