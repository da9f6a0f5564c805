// Zhang, Zhang, Xiao, Yang and Winslett, "Functional Mechanism: Regression Analysis under Differential Privacy", 2012.
import { runWithoutNoiseForTests } from "@hushstat/core";
import { norm, subtract } from "@hushstat/numeric";
import { fmLinear, fmLogistic } from "@hushstat/regression";
import type { Cases, Check } from "../../../bench/cases.js";
import { solveTrimmed, solveWithFloor } from "../src/functional/quadratic-repair.js";
import { adult, type AdultName } from "./support/adult.js";
import { drawsOf, entries, estimatesOf } from "./support/checks.js";

const unit = { bounds: [-1, 1] } as const;
const RUNS = 150;
const QUANTISED = "Rows are cut to multiples of 2^-20, so that sums are exact.";

async function* onAdult(delta: number, expected: Record<AdultName, [number, number]>): AsyncGenerator<Check> {
  for (const name of Object.keys(expected) as AdultName[]) {
    const { columns, score } = adult(name);
    const [method, measure, tolerances] =
      name === "adult-hours"
        ? [fmLinear, "median squared error", [0.003, 0.0003]]
        : [fmLogistic, "mean accuracy", [0.005, 0.002]];
    for (const [at, epsilon] of [0.1, 1].entries()) {
      const ours = await score(method({ ...columns, epsilon, delta }), RUNS);
      yield {
        name: `${measure} on ${name}, epsilon ${epsilon}`,
        ours,
        expected: expected[name][at],
        tolerance: tolerances[at],
      };
    }
  }
}

export default {
  async *"Zhang 2012: worked examples and sensitivity"() {
    const plain = { target: unit, intercept: false, epsilon: 1e9 };
    const example = fmLinear({ ...plain, features: [unit], calibration: "paper" });
    const rows = { x: [1, 0.9, -0.5], y: [0.4, 0.3, -1] };
    const [{ input, sensitivity }] = await drawsOf(example, rows);
    const [minimum] = estimatesOf((await runWithoutNoiseForTests(example, rows)).value);
    for (const [name, ours, expected] of [
      ["square term of the objective", input[0], 2.06],
      ["linear term of the objective", -input[1], -2.34],
      ["its minimiser", minimum, 117 / 206],
    ] as const) {
      yield { name, ours, expected, tolerance: 1e-5, note: QUANTISED };
    }
    yield { name: "published sensitivity", ours: sensitivity, expected: 8, tolerance: 0 };
    const logistic = fmLogistic({ features: [unit], target: { levels: [0, 1] }, epsilon: 1e9 });
    const { value } = await runWithoutNoiseForTests(logistic, { x: [-0.5, 0, 1], y: [1, 0, 1] });
    yield* entries("logistic weights", estimatesOf(value), [4 / 7, 4 / 7], 1e-6);
    const indefinite = [
      [2, 3],
      [3, 2],
    ];
    yield* entries("solution after trimming", solveTrimmed(indefinite, [1, 0], 0), [0.1, 0.1], 1e-6);
    yield* entries("solution with an eigenvalue floor", solveWithFloor(indefinite, [1, 0], 1), [0.6, -0.4], 1e-6);

    for (const [at, [largest, declared]] of [
      [2.25, 2.5],
      [5.25, 5.5],
      [9.25, 9.5],
    ].entries()) {
      const estimator = fmLinear({ ...plain, features: new Array(at + 1).fill(unit) });
      const draws = [];
      for (let code = 0; code < 5 ** (at + 2); code++) {
        const [y, ...x] = Array.from({ length: at + 2 }, (_, axis) => (Math.floor(code / 5 ** axis) % 5) / 2 - 1);
        draws.push(...(await drawsOf(estimator, { x: [x], y: [y] })));
      }
      let ours = 0;
      for (const first of draws)
        for (const second of draws) ours = Math.max(ours, norm(subtract(first.input, second.input), 1));
      yield { name: `largest change of the sums on a grid, d = ${at + 1}`, ours, expected: largest, tolerance: 0 };
      yield {
        name: `declared sensitivity, d = ${at + 1}`,
        ours: draws[0].sensitivity,
        expected: declared,
        tolerance: 1e-4,
      };
    }
  },
  "Zhang 2012: Adult under Laplace noise": () =>
    onAdult(0, { "adult-hours": [0.0658, 0.0589], "adult-7": [0.832, 0.84], "adult-49": [0.779, 0.843] }),
  "Zhang 2012: Adult under Gaussian noise": () =>
    onAdult(1e-6, { "adult-hours": [0.0625, 0.0588], "adult-7": [0.836, 0.84], "adult-49": [0.835, 0.85] }),
} satisfies Cases<Check>;
