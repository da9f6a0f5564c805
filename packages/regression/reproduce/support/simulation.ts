// Synthetic regressions with a known truth, and the ordinary fit to set beside the private one.
import { insecureSeededRandom } from "@hushstat/core";
import type { ColumnOption } from "@hushstat/mechanisms";
import { mapEigenvalues, multiply, multiplyVector, normalVariate, sigmoid, zeros } from "@hushstat/numeric";

export type Family = "linear" | "logistic";

/** Declared columns, true coefficients, and a way to draw data sets with their numeric design. */
export interface Scenario {
  readonly features: ColumnOption[];
  readonly target: ColumnOption;
  readonly truth: number[];
  draw(rows: number, seed: number): { x: { columns: Float64Array[] }; y: Float64Array; design: Float64Array[] };
}

/**
 * A log-normal income, an age that correlates with it, a uniform dose, and a region of three unequal levels. Linear
 * errors are skewed and grow with the dose. The declared bounds are `slack` times as wide as the data, and off centre.
 */
export function awkwardScenario(family: Family, slack = 5): Scenario {
  const widen = (low: number, high: number): [number, number] => {
    const spare = (slack - 1) * (high - low);
    return [low - 0.2 * spare, high + 0.8 * spare];
  };
  const truth = family === "linear" ? [2, 1.5, 0.05, -2, 1, -0.5] : [-2, 0.6, 0.03, -1, 0.5, -0.4];
  return {
    truth,
    features: [
      { name: "income", bounds: widen(0, 12) },
      { name: "age", bounds: widen(0, 90) },
      { name: "dose", bounds: widen(0, 1) },
      { name: "region", levels: [0, 1, 2] },
    ],
    target: family === "linear" ? { bounds: widen(-5, 35) } : { levels: [0, 1] },
    draw(rows, seed) {
      const random = insecureSeededRandom(seed);
      const [ones, income, age, dose, second, third, region, y] = zeros(8, rows);
      const design = [ones.fill(1), income, age, dose, second, third];
      for (let row = 0; row < rows; row++) {
        const shared = normalVariate(random);
        income[row] = Math.min(12, Math.exp(0.6 * shared));
        age[row] = Math.max(0, Math.min(90, 45 + 10 * (0.7 * shared + 0.714 * normalVariate(random))));
        dose[row] = random.uniform();
        const place = random.uniform();
        region[row] = place < 0.6 ? 0 : place < 0.9 ? 1 : 2;
        if (region[row]) design[3 + region[row]][row] = 1;
        let mean = 0;
        for (let axis = 0; axis < design.length; axis++) mean += truth[axis] * design[axis][row];
        const chance = random.uniform();
        y[row] =
          family === "linear"
            ? mean + (0.5 + 1.5 * dose[row]) * (-Math.log(1 - chance) - 1)
            : +(chance < sigmoid(mean));
      }
      return { x: { columns: [income, age, dose, region] }, y, design };
    },
  };
}

/** Correlated normal features with bounds at four deviations, and a linear predictor of deviation near 1.5. */
export function plainScenario(family: Family, width: number): Scenario {
  const truth = [-0.5, ...Array.from({ length: width }, (_, axis) => (axis % 2 ? -1.7 : 1.7) / Math.sqrt(width))];
  return {
    truth,
    features: new Array(width).fill({ bounds: [-4, 4] }),
    target: family === "linear" ? { bounds: [-8, 8] } : { levels: [0, 1] },
    draw(rows, seed) {
      const random = insecureSeededRandom(seed);
      const [y, ...columns] = zeros(width + 1, rows);
      for (let row = 0; row < rows; row++) {
        const shared = normalVariate(random);
        let mean = truth[0];
        columns.forEach((column, axis) => {
          column[row] = Math.max(-4, Math.min(4, 0.5 * shared + 0.866 * normalVariate(random)));
          mean += truth[axis + 1] * column[row];
        });
        y[row] = family === "linear" ? mean + normalVariate(random) : +(random.uniform() < sigmoid(mean));
      }
      return { x: { columns }, y, design: [new Float64Array(rows).fill(1), ...columns] };
    },
  };
}

/** The sandwich standard errors of the ordinary fit, taken at the true coefficients. */
export function ordinaryErrors(family: Family, { truth, draw }: Scenario, rows: number): number[] {
  const sample = 100_000;
  const { design, y } = draw(sample, -1);
  const [bread, meat] = [zeros(truth.length), zeros(truth.length)];
  for (let row = 0; row < sample; row++) {
    const x = design.map((column) => column[row]);
    const [predictor] = multiplyVector([x], truth);
    const mean = family === "linear" ? predictor : sigmoid(predictor);
    x.forEach((first, line) =>
      x.forEach((second, column) => {
        bread[line][column] += first * second * (family === "linear" ? 1 : mean * (1 - mean));
        meat[line][column] += first * second * (y[row] - mean) ** 2;
      }),
    );
  }
  const inverse = mapEigenvalues(bread, (value) => 1 / value);
  return multiply(multiply(inverse, meat), inverse).map((line, axis) => Math.sqrt((line[axis] * sample) / rows));
}

export const median = (values: readonly number[]): number => Float64Array.from(values).sort()[values.length >> 1];
export const average = (values: readonly number[]): number => values.reduce((sum, next) => sum + next) / values.length;
