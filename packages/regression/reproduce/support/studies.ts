// Made-up studies whose models are not exactly right. The truth of each is the ordinary fit to a very large sample.
import { insecureSeededRandom, type RandomSource } from "@hushstat/core";
import type { ColumnOption } from "@hushstat/mechanisms";
import {
  addOuter,
  addScaled,
  dot,
  mapEigenvalues,
  multiply,
  multiplyVector,
  normalVariate,
  sigmoid,
  zeros,
} from "@hushstat/numeric";
import { linearRegression, logisticRegression, poissonRegression, type RegressionData } from "@hushstat/regression";

export const TASKS = { linear: linearRegression, logistic: logisticRegression, poisson: poissonRegression };

/** One row: its cells, and what the ordinary fit makes of them. */
interface Row {
  readonly cells: readonly number[];
  readonly y: number;
  /** The row of the model matrix. */
  readonly terms: readonly number[];
  readonly offset?: number;
  readonly weight?: number;
}

/** A model and the people whom it is fitted to. Its last coefficient is that of a column with no effect at all. */
export interface Study {
  readonly family: keyof typeof TASKS;
  readonly options: {
    readonly features: ColumnOption[];
    readonly target: ColumnOption;
    readonly formula?: string;
    readonly weights?: string;
    readonly unit?: { maxRows: number };
  };
  person(random: RandomSource): Row[];
}

const coin = (random: RandomSource, chance: number): number => Number(random.uniform() < chance);
const exponential = (random: RandomSource): number => -Math.log(1 - random.uniform());
const within = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

function poisson(random: RandomSource, mean: number): number {
  let count = 0;
  for (let time = exponential(random); time < mean; time += exponential(random)) count++;
  return count;
}

const [age, arm] = [
  { name: "age", bounds: [0, 120] },
  { name: "arm", levels: [0, 1] },
] as const;
const binary = (name: string): ColumnOption => ({ name, levels: [0, 1] });
const ageOf = (random: RandomSource): number => Math.min(100, 25 + 9 * (exponential(random) + exponential(random)));

export const STUDIES: Record<string, Study> = {
  "costs with an omitted interaction": {
    family: "linear",
    options: {
      features: [age, { name: "load", bounds: [0, 20] }, binary("exposed"), arm],
      target: { name: "y", bounds: [0, 1000] },
    },
    person(random) {
      const cells = [
        ageOf(random),
        within(6 + 1.5 * normalVariate(random), 0, 20),
        coin(random, 0.15),
        coin(random, 0.5),
      ];
      const y =
        20 + cells[0] + cells[2] * (60 + 150 * Number(cells[1] > 6)) + 150 * coin(random, 0.08) * random.uniform();
      return [{ cells, y, terms: [1, ...cells] }];
    },
  },
  "a marker with a power-law tail": {
    family: "linear",
    options: {
      features: [age, { name: "dose", bounds: [0.05, 50] }, arm],
      target: { name: "y", bounds: [0, 20] },
      formula: "y ~ age + log(dose) + arm",
    },
    person(random) {
      const cells = [ageOf(random), within(Math.exp(0.6 * normalVariate(random)), 0.05, 50), coin(random, 0.5)];
      const y = Math.min(20, 0.01 * cells[0] + 0.5 * (1 - random.uniform()) ** -0.4 * (1 + cells[1] / 4));
      return [{ cells, y, terms: [1, cells[0], Math.log(cells[1]), cells[2]] }];
    },
  },
  "a square and an interaction": {
    family: "logistic",
    options: {
      features: [age, { name: "school", bounds: [0, 20] }, binary("sex"), arm],
      target: binary("y"),
      formula: "y ~ age + I(age^2) + school * sex + sex:arm",
    },
    person(random) {
      const cells = [
        ageOf(random),
        within(11 + 2.5 * normalVariate(random), 0, 20),
        coin(random, 0.6),
        coin(random, 0.5),
      ];
      const [years, school, sex, own] = cells;
      const y = coin(random, sigmoid(-6 + 0.06 * Math.min(years, 50) + 0.2 * school + 0.5 * sex));
      return [{ cells, y, terms: [1, years, years ** 2, school, sex, school * sex, (1 - sex) * own, sex * own] }];
    },
  },
  "an outcome with a threshold": {
    family: "logistic",
    options: { features: [age, { name: "income", bounds: [0, 100] }, arm], target: binary("y") },
    person(random) {
      const cells = [ageOf(random), Math.min(100, 3 * Math.exp(0.7 * normalVariate(random))), coin(random, 0.5)];
      return [{ cells, y: coin(random, 0.08 + 0.003 * cells[0] + 0.3 * Number(cells[1] > 4)), terms: [1, ...cells] }];
    },
  },
  "overdispersed counts with an offset": {
    family: "poisson",
    options: {
      features: [age, binary("insured"), { name: "years", bounds: [0, 10] }, arm],
      target: { name: "y", bounds: [0, 200] },
      formula: "y ~ age + insured + arm + offset(log(years))",
    },
    person(random) {
      const cells = [ageOf(random), coin(random, 0.7), 0.2 + 2 * random.uniform(), coin(random, 0.5)];
      const rate = exponential(random) * (0.5 + 0.03 * cells[0]) * (1 + 0.5 * cells[1]);
      const y = Math.min(200, poisson(random, rate * cells[2]));
      return [{ cells, y, terms: [1, cells[0], cells[1], cells[3]], offset: Math.log(cells[2]) }];
    },
  },
  "rare counts": {
    family: "poisson",
    options: { features: [age, arm], target: { name: "y", bounds: [0, 20] } },
    person(random) {
      const cells = [ageOf(random), coin(random, 0.5)];
      return [{ cells, y: poisson(random, 0.04 * Math.exp(0.03 * cells[0])), terms: [1, ...cells] }];
    },
  },
  "a weighted sample": {
    family: "logistic",
    options: { features: [age, arm, { name: "w", bounds: [0, 1e5] }], target: binary("y"), weights: "w" },
    person(random) {
      const [years, own, isUrban] = [ageOf(random), coin(random, 0.5), coin(random, 0.4)];
      const weight = Math.min(1e5, (isUrban ? 12_000 : 3000) * Math.exp(0.4 * normalVariate(random)));
      const y = coin(random, sigmoid(-2 + (isUrban ? 0.04 : 0.01) * years));
      return [{ cells: [years, own, weight], y, terms: [1, years, own], weight }];
    },
  },
  "several visits for each person": {
    family: "linear",
    options: {
      features: [age, { name: "dose", bounds: [0, 10] }, arm],
      target: { name: "y", bounds: [-50, 100] },
      unit: { maxRows: 10 },
    },
    person(random) {
      const [years, own, level] = [ageOf(random), coin(random, 0.5), 3 * exponential(random)];
      return Array.from({ length: 1 + random.below(5) }, () => {
        const cells = [years, 3 * random.uniform(), own];
        return { cells, y: level + 0.1 * years + cells[1] ** 2 + normalVariate(random), terms: [1, ...cells] };
      });
    },
  },
};

/** A study's people, and their data with this share of the responses left blank at random. */
export function drawStudy(
  study: Study,
  people: number,
  seed: number,
  blanks = 0,
): { people: Row[][]; data: RegressionData } {
  const random = insecureSeededRandom(seed);
  const all = Array.from({ length: people }, () => study.person(random));
  const rows = all.flat();
  const columns = zeros(rows[0].cells.length, rows.length);
  rows.forEach(({ cells }, row) => cells.forEach((cell, place) => (columns[place][row] = cell)));
  const y = Float64Array.from(rows, (row) => (random.uniform() < blanks ? NaN : row.y));
  const unit = study.options.unit && all.flatMap((own, person) => own.map(() => `p${person}`));
  return { people: all, data: { x: { columns }, y, unit } };
}

/** The ordinary fit, by Newton's method, with sandwich errors that are clustered by person. */
export function ordinaryFit({ family }: Study, people: readonly Row[][]): { estimates: number[]; errors: number[] } {
  const size = people[0][0].terms.length;
  const estimates = new Float64Array(size);
  for (;;) {
    const [gradient, hessian, meat] = [new Float64Array(size), zeros(size), zeros(size)];
    for (const rows of people) {
      const score = new Float64Array(size);
      for (const { terms, y, offset = 0, weight = 1 } of rows) {
        const predictor = dot(terms, estimates) + offset;
        const mean = family === "linear" ? predictor : family === "poisson" ? Math.exp(predictor) : sigmoid(predictor);
        addScaled(score, weight * (mean - y), terms);
        addOuter(hessian, weight * (family === "linear" ? 1 : family === "poisson" ? mean : mean * (1 - mean)), terms);
      }
      addScaled(gradient, 1, score);
      addOuter(meat, 1, score);
    }
    const inverse = mapEigenvalues(hessian, (value) => 1 / value);
    const step = multiplyVector(inverse, gradient);
    const errors = multiply(multiply(inverse, meat), inverse).map((row, axis) => Math.sqrt(row[axis]));
    addScaled(estimates, -1, step);
    if (errors.every((error, axis) => Math.abs(step[axis]) < 1e-4 * error))
      return { estimates: [...estimates], errors };
  }
}
