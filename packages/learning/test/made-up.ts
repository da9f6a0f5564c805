// Made-up data in natural units, with bounds far looser than its values.
import { insecureSeededRandom, runSeededForTests } from "@hushstat/core";
import { normalVariate, sigmoid } from "@hushstat/numeric";

export const numeric = (name, bounds) => ({ name, type: "numeric", bounds });
export const categorical = (name, levels) => ({ name, type: "categorical", levels });

export function rowsOf(count, seed, make) {
  const random = insecureSeededRandom(seed);
  const draws = { normal: () => normalVariate(random), uniform: () => random.uniform(), below: (n) => random.below(n) };
  return Array.from({ length: count }, () => make(draws));
}

/** A seeded run of a task on rows. `x` and `y` are lists of columns. */
export function fit(method, rows, { x = [], y = [], ...options }, seed = 0) {
  const cellsOf = (columns) => columns.map(({ name }) => rows.map((row) => row[name]));
  return runSeededForTests(method({ columns: { x, y }, ...options }), { x: cellsOf(x), y: cellsOf(y) }, seed);
}

export const SEGMENTS = [
  { share: 0.6, age: 28, spend: 300 },
  { share: 0.3, age: 62, spend: 500 },
  { share: 0.1, age: 45, spend: 4000 },
];
export const CUSTOMER = [numeric("age", [0, 150]), numeric("spend", [0, 1e6])];

export const customers = (count, seed = 1) =>
  rowsOf(count, seed, ({ normal, uniform }) => {
    const draw = uniform();
    const { age, spend } = SEGMENTS[draw < 0.6 ? 0 : draw < 0.9 ? 1 : 2];
    return { age: age + 4 * normal(), spend: spend * Math.exp(0.2 * normal() - 0.02) };
  });

export const BODY = [
  numeric("height", [0, 300]),
  numeric("weight", [0, 1000]),
  numeric("waist", [0, 500]),
  numeric("sugar", [0, 5000]),
];

export const bodies = (count, seed = 1) =>
  rowsOf(count, seed, ({ normal }) => {
    const [tall, heavy] = [normal(), normal()];
    return {
      height: 170 + 10 * tall,
      weight: 75 * Math.exp(0.1 * tall + 0.2 * heavy),
      waist: 90 + 12 * heavy + 3 * normal(),
      sugar: 90 + 8 * Math.exp(0.6 * normal()) + 2 * heavy,
    };
  });

const REGIONS = ["north", "east", "south", "west", "centre", "isles"];
export const APPLICANT = [
  numeric("age", [0, 150]),
  numeric("income", [0, 1e8]),
  numeric("debt", [0, 1e7]),
  numeric("tenure", [0, 100]),
  numeric("idle", [-1000, 1000]),
  categorical("region", REGIONS),
  categorical("owner", ["no", "yes"]),
  categorical("job", [..."abcdefghijkl"]),
];
export const [DEFAULTS, LOSS, GRADE] = [
  categorical("defaults", ["no", "yes"]),
  numeric("loss", [0, 1e7]),
  categorical("grade", ["low", "middle", "high"]),
];

/** Curves, steps, an interaction, a heap at 0 and telling blanks. `chance` and `expected` are the best predictions. */
export const applicants = (count, seed = 1) =>
  rowsOf(count, seed, ({ normal, uniform, below }) => {
    const age = Math.round(20 + 55 * uniform() ** 1.3);
    const job = Math.floor(12 * uniform() ** 2);
    const income = 30_000 * Math.exp(0.6 * normal() + 0.06 * job + 0.008 * (age - 45));
    const debt = uniform() < 0.88 ? 0 : 4000 * Math.exp(0.8 * normal());
    const tenure = uniform() < 0.1 ? null : (age - 18) * uniform();
    const [region, owner] = [below(6), uniform() < sigmoid((age - 40) / 8)];
    const score =
      -1.6 +
      ((age - 48) / 22) ** 2 -
      1.1 * Math.log(income / 38_000) +
      (debt > 4000 ? 2.5 : 0) +
      (tenure === null ? 1 : 0) +
      0.5 * Math.sin(2 * job) +
      (owner ? -0.8 : region < 2 ? 1 : -0.3);
    const [chance, expected, graded] = [sigmoid(score), 2000 * Math.exp(0.35 * score), score + 0.7 * normal()];
    return {
      ...{ age, income, debt, tenure, idle: normal(), region: REGIONS[region], owner: owner ? "yes" : "no" },
      job: APPLICANT[7].levels[job],
      chance,
      expected,
      defaults: uniform() < chance ? "yes" : "no",
      loss: expected * Math.exp(0.4 * normal() - 0.08),
      grade: graded < -2 ? "low" : graded < 0 ? "middle" : "high",
    };
  });
