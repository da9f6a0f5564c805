// The rule by which the tasks choose a method when they give no intervals, against both candidates.
import { runSeededForTests, type Estimator } from "@hushstat/core";
import { logisticLoss, sigmoid } from "@hushstat/numeric";
import {
  fmLinear,
  fmLogistic,
  linearRegression,
  logisticRegression,
  whitenedNewton,
  type LinearModel,
  type RegressionData,
} from "@hushstat/regression";
import type { Cases, Check } from "../../../bench/cases.js";
import { average, awkwardScenario, median, plainScenario, type Family, type Scenario } from "./support/simulation.js";

const RUNS = 9;
const TEST_ROWS = 1000;

/** The median loss of an estimator on fresh rows, beyond that of the true model. */
async function excessLoss(
  family: Family,
  { truth, draw }: Scenario,
  estimator: Estimator<RegressionData, LinearModel>,
  data: RegressionData,
): Promise<number> {
  const { design } = draw(TEST_ROWS, -1);
  const predict = (weights: number[]): number[] =>
    Array.from(design[0], (_, row) => weights.reduce((sum, weight, axis) => sum + weight * design[axis][row], 0));
  const best = predict(truth);
  const losses: number[] = [];
  for (let seed = 0; seed < RUNS; seed++) {
    const { value } = await runSeededForTests(estimator, data, seed);
    const gaps = predict(value.coefficients.map(({ estimate }) => estimate)).map((fitted, row) => {
      if (family === "linear") return (fitted - best[row]) ** 2;
      return logisticLoss.value(fitted, sigmoid(best[row])) - logisticLoss.value(best[row], sigmoid(best[row]));
    });
    losses.push(average(gaps));
  }
  return median(losses);
}

async function* study(family: Family, delta: number): AsyncGenerator<Check> {
  const [task, functional] = family === "linear" ? [linearRegression, fmLinear] : [logisticRegression, fmLogistic];
  const regrets = { rule: [] as number[], onePass: [] as number[], adaptive: [] as number[] };
  for (const scenario of [
    plainScenario(family, 2),
    plainScenario(family, 12),
    awkwardScenario(family, 1),
    awkwardScenario(family),
  ]) {
    for (const rows of [1000, 5000, 25_000]) {
      const data = scenario.draw(rows, 1);
      for (const epsilon of [0.1, 0.4, 1.5, 6]) {
        const options = { features: scenario.features, target: scenario.target, epsilon, delta };
        const onePass = await excessLoss(family, scenario, functional(options), data);
        const adaptive = await excessLoss(family, scenario, whitenedNewton({ ...options, intervals: false }), data);
        const { method } = await runSeededForTests(task({ ...options, intervals: false }), data, 0);
        const best = Math.min(onePass, adaptive);
        regrets.rule.push((method === functional.id ? onePass : adaptive) / best);
        regrets.onePass.push(onePass / best);
        regrets.adaptive.push(adaptive / best);
      }
    }
  }
  const [rule, onePass, adaptive] = Object.values(regrets).map((ratios) => Math.exp(average(ratios.map(Math.log))));
  const always = `Always taking ${functional.id} gives ${onePass.toFixed(2)}, and whitened-newton ${adaptive.toFixed(2)}.`;
  yield {
    name: "excess loss over the better method's, geometric mean",
    ours: rule,
    expected: 1,
    tolerance: 0.25,
    note: always,
  };
}

export default {
  "Regression tasks: choice of linear method": () => study("linear", 1e-6),
  "Regression tasks: choice of pure linear method": () => study("linear", 0),
  "Regression tasks: choice of logistic method": () => study("logistic", 1e-6),
  "Regression tasks: choice of pure logistic method": () => study("logistic", 0),
} satisfies Cases<Check>;
