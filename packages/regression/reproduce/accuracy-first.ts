import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests, type Estimator } from "@hushstat/core";
import { dot, logisticLoss, norm, sigmoid, squaredLoss, total } from "@hushstat/numeric";
import {
  accuracyTestEpsilon,
  covNr,
  doublingMethod,
  outputNr,
  outputPerturbation,
  type AccuracySearch,
  type LinearModel,
  type RegressionData,
} from "@hushstat/regression";
import type { Cases, Check } from "../../../bench/cases.js";
import { testMargin } from "../src/accuracy-first/noise-reduction-search.js";
import { riskAt } from "../src/accuracy-first/regularized-risk.js";
import { minimizeQuadraticOnBall } from "../src/accuracy-first/trust-region.js";
import { entries } from "./support/checks.js";
import { median } from "./support/simulation.js";

const unit = { bounds: [-1, 1] } as const;
const signs = Array.from({ length: 10 }, (_, axis) => (axis % 2 ? -1 : 1));
const grid = Array.from({ length: 100 }, (_, step) => 1e-4 * 1e5 ** (step / 99));
const shared = { features: signs.map(() => unit), intercept: false, rowNorm: 1, ridge: 0.005 };

/** Rows of L1 norm 1, and the excess loss of a model on them. */
async function setting(rows: number, isLogistic: boolean): Promise<[RegressionData, (model: LinearModel) => number]> {
  const random = insecureSeededRandom(10);
  const x = Array.from({ length: rows }, () => {
    const row = signs.map(() => 2 * random.uniform() - 1);
    const size = norm(row, 1);
    return row.map((entry) => entry / size);
  });
  const y = x.map((row) => (isLogistic ? Number(random.uniform() < sigmoid(10 * dot(row, signs))) : dot(row, signs)));
  const data = { x: { columns: signs.map((_, axis) => Float64Array.from(x, (row) => row[axis])) }, y };
  const risk = {
    design: Float64Array.from(x.flat()),
    width: 10,
    targets: y,
    loss: isLogistic ? logisticLoss : squaredLoss,
    ridge: 0.005,
  };
  const riskOf = ({ coefficients }: LinearModel): number =>
    riskAt(
      risk,
      Float64Array.from(coefficients, ({ estimate }) => estimate),
    );
  const exact = outputPerturbation({ ...shared, target: isLogistic ? { levels: [0, 1] } : unit, epsilon: 1 });
  const least = riskOf((await runWithoutNoiseForTests(exact, data)).value);
  return [data, (model) => riskOf(model) - least];
}

async function searches(
  estimator: Estimator<RegressionData, AccuracySearch>,
  data: RegressionData,
  runs: number,
): Promise<AccuracySearch[]> {
  const values = [];
  for (let seed = 0; seed < runs; seed++) values.push((await runSeededForTests(estimator, data, seed)).value);
  return values;
}

export default {
  *"Ligett 2017: the cost of the accuracy test"() {
    const options = { features: [unit], target: { levels: [0, 1] }, rows: 1e5, grid: 1000, excessLoss: 0.05 };
    for (const [loss, calibration, expected] of [
      ["squared", "paper", 7.26628],
      ["logistic", "paper", 1.05538],
      ["squared", "default", 0.9048],
      ["logistic", "default", 0.2073],
    ] as const) {
      const ours = accuracyTestEpsilon({ ...options, loss, calibration });
      yield {
        name: `epsilon for the ${loss} loss, ${calibration} constants`,
        ours,
        expected,
        tolerance: expected / 1000,
      };
    }
    const margin = testMargin(1000, 0.1);
    yield { name: "margin of the test, default constants", ours: margin, expected: 34.724, tolerance: 0.035 };
    const [own, published] = (["default", "paper"] as const).map((calibration) =>
      accuracyTestEpsilon({ ...options, loss: { loss: logisticLoss, radius: 1, range: 1, lipschitz: 1 }, calibration }),
    );
    yield {
      name: "margin of the test, paper constants",
      ours: (margin * published) / own,
      expected: 79.228,
      tolerance: 0.08,
    };
    const point = minimizeQuadraticOnBall(
      [
        [1, 0],
        [0, -1],
      ],
      [1, 1],
      1,
    );
    yield* entries("minimum of an indefinite quadratic on the ball", point, [0.326993, 0.945027], 1e-6);
  },

  async *"Ligett 2017: ridge regression by noise reduction and by doubling"() {
    const [data, excessOf] = await setting(1e5, false);
    const options = { ...shared, target: unit, excessLoss: 0.01 };
    const found = await searches(covNr({ ...options, grid, epsilon: 14 }), data, 200);
    const excesses = found.map(({ model }) => excessOf(model));
    yield {
      name: "median epsilon of the fit",
      ours: median(found.map(({ fitEpsilon }) => fitEpsilon)),
      expected: 0.031,
      tolerance: 0.009,
      note: "The reference is 0.030, within 0.022 to 0.040.",
    };
    yield { name: "mean excess loss", ours: total(excesses) / found.length, expected: 0.0038, tolerance: 0.001 };
    yield {
      name: "share of runs above the tolerable loss",
      ours: excesses.filter((excess) => excess > 0.01).length / found.length,
      expected: 0,
      tolerance: 0.1,
    };
    yield { name: "epsilon of the test", ours: found[0].testEpsilon, expected: 3.324, tolerance: 0.004 };
    const paper = accuracyTestEpsilon({ ...options, rows: 1e5, calibration: "paper" });
    yield { name: "epsilon of the test, paper constants", ours: paper, expected: 27.88, tolerance: 0.03 };

    // An epsilon of 70 pays for 18 doublings.
    const doubled = await searches(
      doublingMethod({ ...options, calibration: "paper", firstEpsilon: 1e-4, epsilon: 70 }),
      data,
      21,
    );
    yield {
      name: "median steps of doubling",
      ours: median(doubled.map(({ steps }) => steps)),
      expected: 10,
      tolerance: 1,
    };
    const costOfTen = (10 * doubled[0].testEpsilon) / doubled[0].steps + 1023e-4;
    yield { name: "epsilon of ten steps of doubling", ours: costOfTen, expected: 23.92, tolerance: 0.03 };
  },

  async *"Ligett 2017: logistic regression by noise reduction"() {
    const [data, excessOf] = await setting(20_000, true);
    const found = await searches(
      outputNr({ ...shared, target: { levels: [0, 1] }, excessLoss: 0.02, grid, epsilon: 12 }),
      data,
      100,
    );
    yield { name: "epsilon of the test", ours: found[0].testEpsilon, expected: 1.904, tolerance: 0.002 };
    yield {
      name: "median epsilon of the fit",
      ours: median(found.map(({ fitEpsilon }) => fitEpsilon)),
      expected: 0.17,
      tolerance: 0.05,
    };
    yield {
      name: "mean excess loss",
      ours: total(found.map(({ model }) => excessOf(model))) / found.length,
      expected: 0.0074,
      tolerance: 0.002,
    };
    const hopeless = outputNr({ ...shared, target: { levels: [0, 1] }, excessLoss: 0.001, grid: [1e-6], epsilon: 100 });
    const passed = (await searches(hopeless, data, 20)).filter(({ met }) => met).length / 20;
    yield { name: "share of runs that pass with far too small an epsilon", ours: passed, expected: 0, tolerance: 0.1 };
  },
} satisfies Cases<Check>;
