// Lee and Kifer, "Concentrated Differentially Private Gradient Descent with Adaptive per-Iteration Privacy Budget",
// 2018. The paper has only plots, so the expected values come from its formulas and from a separate implementation.
import { runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { countUp } from "@hushstat/numeric";
import * as optim from "@hushstat/optim";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";
import { accuracy, mean } from "./shared.js";

const ADULT_BOUNDS = {
  age: [17, 90],
  education_num: [1, 16],
  hours_per_week: [1, 99],
  capital_gain: [0, 20_000],
  capital_loss: [0, 5000],
};
const ADULT_CATEGORIES = ["workclass", "marital_status", "occupation", "relationship", "race", "sex"];

/** Five scaled numbers and an indicator for each of 44 levels: the training split, then the test split. */
function adult(): optim.Examples[] {
  const rows = dataRows("adult.csv.gz");
  const levels = ADULT_CATEGORIES.flatMap((name) =>
    [...new Set(rows.map((row) => row[name]))].map((level) => [name, level]),
  );
  return ["train", "test"].map((split) => {
    const part = rows.filter((row) => row.split === split);
    const x = part.map((row) => [
      ...Object.entries(ADULT_BOUNDS).map(([name, [low, high]]) =>
        Math.min(1, (2 * (+row[name] - low)) / (high - low) - 1),
      ),
      ...levels.map(([name, level]) => Number(row[name] === level)),
    ]);
    return { x, y: part.map((row) => Number(row.income === ">50K")) };
  });
}

const rhoOf = ({ cost }: optim.Trainer): number => (cost?.events[0] as { rho: number }).rho;

export default {
  async *"Lee and Kifer 2018: the budget's split at epsilon 1 and delta 1e-8"() {
    const options = { model: optim.linearModel({ inputs: 1 }), epsilon: 1, delta: 1e-8 };
    const published = optim.dpAgd({ ...options, calibration: "paper" });
    const { details } = (await runWithoutNoiseForTests(published, { x: [[1]], y: [1] })).value;
    const [first] = details.trace ?? [];
    const figures = [
      ["published total rho", rhoOf(published), 0.01321536],
      ["rho of each line search", first.spentRho - first.gradientRho, 3.472222e-5],
      ["rho of the first gradient", first.gradientRho, 9.31199e-7],
      ["total rho by the tight conversion", rhoOf(optim.dpAgd(options)), 0.01720532],
    ] as const;
    yield* figures.map(([name, ours, expected]) => ({
      name,
      ours,
      expected,
      tolerance: Number((1e-6 * expected).toPrecision(2)),
    }));
  },

  async *"Lee and Kifer 2018: classifiers on the Adult census extract"() {
    const [train, test] = adult();
    const settings = [
      { loss: "logistic", epsilon: 1, calibration: "default", goal: [0.8516, 0.003, 0.3235, 0.004, 60, 95] },
      { loss: "logistic", epsilon: 0.1, calibration: "default", goal: [0.827, 0.012, 0.38, 0.02, 70, 95] },
      { loss: "logistic", epsilon: 1, calibration: "paper", goal: [0.848, 0.005, 0.345, 0.008, 300, 360] },
      { loss: "hinge", epsilon: 1, calibration: "default", goal: [0.85, 0.005, 0.354, 0.008, 60, 95] },
    ] as const;
    for (const { loss, epsilon, calibration, goal } of settings) {
      const model = optim.linearModel({ inputs: 49, loss });
      const objective = model.bind(train);
      const training = optim.dpAgd({ model, epsilon, delta: 1e-8, calibration });
      const fits: optim.TrainedModel[] = [];
      // The hinge loss now and then has a poor run, so its mean takes more of them.
      const runs = loss === "hinge" ? 60 : 10;
      for (let seed = 0; seed < runs; seed++) fits.push((await runSeededForTests(training, train, seed)).value);
      const check = (
        name: string,
        measure: (fit: optim.TrainedModel) => number,
        expected: number,
        tolerance: number,
      ): Check => {
        const label = `${loss} loss at epsilon ${epsilon}, ${calibration === "paper" ? "published" : "default"} split: ${name}`;
        return { name: label, ours: mean(fits.map(measure)), expected, tolerance };
      };
      const meanLoss = (fit: optim.TrainedModel): number =>
        mean(objective.losses(fit.parameters, countUp(objective.rows)));
      yield check("test accuracy", (fit) => accuracy(fit, test), goal[0], goal[1]);
      yield check("training loss", meanLoss, goal[2], goal[3]);
      yield check(
        "accepted steps",
        (fit) => fit.details.trace?.length ?? 0,
        (goal[4] + goal[5]) / 2,
        (goal[5] - goal[4]) / 2,
      );
      const breaksBudget = ({ details: { trace = [] } }: optim.TrainedModel): boolean =>
        trace.some((entry, at) => entry.spentRho > rhoOf(training) || entry.gradientRho < trace[at - 1]?.gradientRho);
      yield check(
        "share of runs that overspend or lower a gradient's budget",
        (fit) => Number(breaksBudget(fit)),
        0,
        0,
      );
    }
  },
} satisfies Cases<Check>;
