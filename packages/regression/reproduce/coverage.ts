// How often the tasks' 95% intervals hold the truth, and how wide they are beside the ordinary ones.
import { runSeededForTests } from "@hushstat/core";
import { linearRegression, logisticRegression } from "@hushstat/regression";
import type { Cases, Check } from "../../../bench/cases.js";
import { hardScenarios } from "./support/hard-scenarios.js";
import { average, awkwardScenario, median, ordinaryErrors, type Family, type Scenario } from "./support/simulation.js";

const EPSILONS = [0.5, 4];

/** For each epsilon, each coefficient's coverage and its median width over the ordinary one. */
async function study(family: Family, scenario: Scenario, rows: number, runs: number) {
  const { features, target, truth } = scenario;
  const task = family === "linear" ? linearRegression : logisticRegression;
  const cells = EPSILONS.map((epsilon) => ({
    epsilon,
    estimator: task({ features, target, epsilon, delta: 1e-6 }),
    hits: truth.map(() => 0),
    errors: truth.map((): number[] => []),
  }));
  for (let run = 0; run < runs; run++) {
    const data = scenario.draw(rows, run);
    for (const { estimator, hits, errors } of cells) {
      const { value } = await runSeededForTests(estimator, data, 1e6 + run);
      value.coefficients.forEach(({ interval = [NaN, NaN], standardError = NaN }, axis) => {
        hits[axis] += +(interval[0] <= truth[axis] && truth[axis] <= interval[1]);
        errors[axis].push(standardError);
      });
    }
  }
  const ordinary = ordinaryErrors(family, scenario, rows);
  return cells.map(({ epsilon, hits, errors }) => ({
    epsilon,
    coverage: hits.map((count) => count / runs),
    widths: errors.map((list, axis) => Number((median(list) / ordinary[axis]).toPrecision(2))),
  }));
}

const between = (low: number, high: number) => ({
  expected: Number(((low + high) / 2).toFixed(4)),
  tolerance: Number(((high - low) / 2).toFixed(4)) + 1e-9,
});

async function* awkward(family: Family, rows: number): AsyncGenerator<Check> {
  for (const { epsilon, coverage, widths } of await study(family, awkwardScenario(family), rows, 1000)) {
    const range = between(0.93, rows >= 50_000 ? 0.98 : 1);
    const cell = `epsilon ${epsilon}`;
    yield {
      name: `${cell}, least coverage of a coefficient`,
      note: `Widths are ${widths.join(", ")} times the ordinary ones.`,
      ours: Math.min(...coverage),
      ...range,
    };
    yield { name: `${cell}, most coverage of a coefficient`, ours: Math.max(...coverage), ...range };
  }
}

export default {
  "Regression tasks: linear coverage on 2,000 rows": () => awkward("linear", 2000),
  "Regression tasks: linear coverage on 50,000 rows": () => awkward("linear", 50_000),
  "Regression tasks: logistic coverage on 2,000 rows": () => awkward("logistic", 2000),
  "Regression tasks: logistic coverage on 50,000 rows": () => awkward("logistic", 50_000),
  // With 200 runs, a true coverage of 93% reads above 88% in 99 studies of 100.
  async *"Regression tasks: coverage on hard data"() {
    for (const [name, family, scenario] of hardScenarios) {
      for (const rows of [2000, 20_000]) {
        for (const { epsilon, coverage, widths } of await study(family, scenario, rows, 200)) {
          const cell = `${name}, ${rows} rows, epsilon ${epsilon}`;
          const width = average(widths).toPrecision(2);
          yield {
            name: `${cell}, least coverage`,
            ours: Math.min(...coverage),
            ...between(0.88, 1),
            note: `The width is ${width} times the ordinary one.`,
          };
        }
      }
    }
  },
} satisfies Cases<Check>;
