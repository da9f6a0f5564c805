import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests, type Estimator } from "@hushstat/core";
import type { Tested } from "@hushstat/mechanisms";
import { dot, norm, normalVariate, subtract } from "@hushstat/numeric";
import { eptrBayes, eptrOls, type RegressionData } from "@hushstat/regression";
import type { Cases, Check } from "../../../bench/cases.js";
import { drawsOf, entries } from "./support/checks.js";

const privacy = { epsilon: 1, delta: 0.01 };
const repeat = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index));

/** The mean error of the released models: under the default constants, the paper's, and without noise. */
async function errorsOf<Model>(
  create: (calibration: "default" | "paper") => Estimator<RegressionData, Tested<Model>>,
  runs: number,
  draw: () => RegressionData,
  errorOf: (model: Model) => number,
): Promise<number[]> {
  const errors: number[][] = [[], [], []];
  for (let run = 0; run < runs; run++) {
    const data = draw();
    const releases = [
      await runSeededForTests(create("default"), data, run),
      await runSeededForTests(create("paper"), data, run),
      await runWithoutNoiseForTests(create("default"), data),
    ];
    releases.forEach(({ value }, variant) => value.released && errors[variant].push(errorOf(value.value)));
  }
  return errors.map((list) => norm(list, 1) / list.length);
}

export default {
  async *"Shen 2026: least squares on a circle"() {
    const unit = { bounds: [-1, 1] } as const;
    const x = repeat(200, (row) => [Math.cos(row), Math.sin(row)]);
    const data = { x, y: x.map(([cosine, sine], row) => 0.6 * cosine - 0.3 * sine + 0.1 * Math.cos(5 * row)) };
    const options = { features: [unit, unit], target: unit, intercept: false, rowNorm: 1, radius: 1, stability: 0.35 };
    const estimator = eptrOls({ ...options, epsilon: 1, delta: 1e-6 });
    const [{ input }] = await drawsOf<{ score: number; estimate: Float64Array }>(estimator, data);
    yield* entries("estimate before noise", input.estimate, [0.6004127, -0.2995965], 1e-6);
    yield { name: "stability score", ours: input.score, expected: 29.481089, tolerance: 1e-6 };
    let released = 0;
    for (let seed = 0; seed < 5000; seed++)
      released += +(await runSeededForTests(estimator, data, seed)).value.released;
    yield { name: "share of runs that release", ours: released / 5000, expected: 0.604687, tolerance: 0.03 };
  },

  async *"Shen 2026: least squares on normal features"() {
    const random = insecureSeededRandom(14);
    const shape = repeat(5, (axis) => 1 / (axis + 1));
    const truth = shape.map((entry) => entry / norm(shape));
    const column = { bounds: [-4, 4] } as const;
    // Scaling by the bounds divides XᵀX by 16.
    const options = {
      features: truth.map(() => column),
      target: column,
      intercept: false,
      rowNorm: 1,
      radius: 1,
      stability: 0.4 / 16,
    };
    const [ours, paper, exact] = await errorsOf(
      (calibration) => eptrOls({ ...options, ...privacy, calibration }),
      200,
      () => {
        const x = repeat(8000, () => truth.map(() => normalVariate(random)));
        return { x, y: x.map((row) => dot(row, truth) + normalVariate(random)) };
      },
      ({ coefficients }) =>
        norm(
          subtract(
            coefficients.map(({ estimate }) => estimate),
            truth,
          ),
        ) ** 2,
    );
    yield { name: "mean squared error", ours, expected: 0.0055, tolerance: 0.0011 };
    yield { name: "mean squared error, paper constants", ours: paper, expected: 0.078, tolerance: 0.0156 };
    yield { name: "mean squared error without noise", ours: exact, expected: 0.0006, tolerance: 0.00012 };
  },

  async *"Shen 2026: Bayes classifier with a rare class"() {
    const random = insecureSeededRandom(14);
    const rowOf = (level: number): number[] => repeat(10, (axis) => normalVariate(random) + (axis === level ? 3 : 0));
    const options = {
      features: repeat(10, () => ({ bounds: [-8, 8] as const })),
      target: { levels: [0, 1, 2] },
      deviation: 1,
      rowNorm: 8,
      stability: 0.04,
    };
    const [ours, paper, exact] = await errorsOf(
      (calibration) => eptrBayes({ ...options, ...privacy, calibration }),
      100,
      () => {
        const y = repeat(5000, () => random.uniform()).map((draw) => (draw < 0.75 ? 0 : draw < 0.9 ? 1 : 2));
        return { x: y.map(rowOf), y };
      },
      (model) => repeat(600, (row) => model.predict(rowOf(row % 3)) !== row % 3).filter(Boolean).length / 600,
    );
    yield { name: "balanced error", ours, expected: 0.055, tolerance: 0.008 };
    yield { name: "balanced error, paper noise", ours: paper, expected: 0.13, tolerance: 0.025 };
    yield { name: "balanced error without noise", ours: exact, expected: 0.043, tolerance: 0.005 };
  },
} satisfies Cases<Check>;
