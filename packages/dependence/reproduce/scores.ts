import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests, type Estimator } from "@hushstat/core";
import { micApprox, mice, micrGeom, micrLap, micScreen, tic, uic, uicLap } from "@hushstat/dependence";
import { total } from "@hushstat/numeric";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";

const SPELLMAN_BOUNDS = [-4.7177, 4.2277] as const;

const average = (values: number[]): number => total(values) / values.length;
const median = (values: number[]): number => values.toSorted((first, second) => first - second)[values.length >> 1];
const digits = (name: string, ours: number, expected: number): Check => ({ name, ours, expected, tolerance: 1e-9 });

async function exact<Data, Value>(estimator: Estimator<Data, Value>, data: NoInfer<Data>): Promise<Value> {
  return (await runWithoutNoiseForTests(estimator, data)).value;
}

async function seeded<Data, Value>(estimator: Estimator<Data, Value>, data: NoInfer<Data>, runs: number, from = 0) {
  const values: Value[] = [];
  for (let seed = from; seed < from + runs; seed++) values.push((await runSeededForTests(estimator, data, seed)).value);
  return values;
}

function readColumns(file: string, ...skipped: string[]): Record<string, number[]> {
  const rows = dataRows(file);
  const names = Object.keys(rows[0]).filter((name) => !skipped.includes(name));
  return Object.fromEntries(names.map((name) => [name, rows.map((row) => Number(row[name]))]));
}

/** The paper's ranges: the data's own, padded by 1%. They are not private. */
function paddedRange(values: number[]): [number, number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const padding = (high - low) / 100 || 1;
  return [low - padding, high + padding];
}

/** The mean distance of micr-lap at epsilon 1 from MICe, for the median pair of adjacent columns. */
async function medianError(table: number[][], calibration: "default" | "paper", bounds?: typeof SPELLMAN_BOUNDS) {
  const errors: number[] = [];
  for (let column = 1; column < table.length; column++) {
    const [x, y] = [table[column - 1], table[column]];
    const ranges = { xBounds: bounds ?? paddedRange(x), yBounds: bounds ?? paddedRange(y) };
    const truth = await exact(mice({}), { x, y });
    const estimator = micrLap({ ...ranges, calibration, epsilon: 1 });
    const values = await seeded(estimator, { x, y }, 30, 30 * column);
    errors.push(average(values.map((value) => Math.abs(value - truth))));
  }
  return median(errors);
}

export default {
  async *minepy() {
    const { t40: x, t50: y } = readColumns("spellman.csv", "gene");
    yield digits("MIC of t40 and t50", await exact(micApprox({}), { x, y }), 0.6048121603);
    yield digits("TIC", await exact(tic({}), { x, y }), 242.5653003003);
    yield digits("MICe", await exact(mice({}), { x, y }), 0.5690783233);
    yield digits("TICe", await exact(tic({ estimator: "mice" }), { x, y }), 240.2670939901);
  },

  async *"uic-who"() {
    const { life_expectancy: y, health_expenditure, gdp } = readColumns("who-developed.csv", "country");
    yield digits("health expenditure", await exact(uic({}), { x: health_expenditure, y }), 0.528489549);
    yield digits("GDP", await exact(uic({}), { x: gdp, y }), 0.2545876657);
  },

  async *"uic-shapes"() {
    const random = insecureSeededRandom(1);
    const shapes: [string, (x: number, row: number) => number, number, number][] = [
      ["sine", (x) => Math.sin(4 * Math.PI * x), 0.998, 0.004],
      ["two lines", (x, row) => (row % 2 ? x : 3 * x), 0.83, 0.01],
      ["circle", (x, row) => (row % 2 ? 1 : -1) * Math.sqrt(1 - (2 * x - 1) ** 2), 0.58, 0.01],
      ["independent", () => random.uniform(), 0.014, 0.004],
    ];
    for (const [name, shape, expected, tolerance] of shapes) {
      const scores: number[] = [];
      while (scores.length < 4) {
        const x = Array.from({ length: 5000 }, () => random.uniform());
        scores.push(await exact(uic({}), { x, y: x.map(shape) }));
      }
      yield { name, ours: average(scores), expected, tolerance };
    }
  },

  async *"micr-geom"() {
    let state = 1;
    const next = (): number => (state = (48271 * state) % 2147483647) / 2147483647;
    const points = Array.from({ length: 1000 }, () => [next(), next()]);
    const data = { x: points.map(([x]) => x), y: points.map(([x, noise]) => 4 * (x - 0.5) ** 2 + noise / 2) };
    const values = await seeded(micrGeom({ xBounds: [0, 1], yBounds: [0, 1.5], epsilon: 1 }), data, 400);
    const mean = average(values);
    const deviation = Math.sqrt(average(values.map((value) => (value - mean) ** 2)));
    yield { name: "mean on a noisy parabola", ours: mean, expected: 0.501, tolerance: 0.01 };
    yield { name: "standard deviation", ours: deviation, expected: 0.037, tolerance: 0.006 };
  },

  async *"micr-lap"() {
    const baseball = Object.values(readColumns("baseball.csv"));
    const spellman = Object.values(readColumns("spellman.csv", "gene"));
    const settings = [
      ["Baseball", baseball, undefined, { default: 0.034, paper: 0.101 }],
      ["Spellman", spellman, SPELLMAN_BOUNDS, { default: 0.009, paper: 0.015 }],
    ] as const;
    for (const [name, table, bounds, errors] of settings) {
      for (const calibration of ["default", "paper"] as const) {
        const [ours, expected] = [await medianError(table, calibration, bounds), errors[calibration]];
        yield {
          name: `${name}, median error, ${calibration} calibration`,
          ours,
          expected,
          tolerance: Number((expected / 5).toFixed(4)),
        };
      }
    }
  },

  async *task() {
    const random = insecureSeededRandom(3);
    const shapes = [
      (x: number) => x,
      (x: number) => 4 * (x - 0.5) ** 2,
      (x: number) => 0.5 + 0.5 * Math.sin(4 * Math.PI * x),
      (x: number) => x ** 4,
    ];
    for (const [rows, epsilon] of [250, 1000, 5000].flatMap((size) => [0.3, 1].map((loss) => [size, loss]))) {
      const options = { xBounds: [0, 1], yBounds: [0, 1], epsilon } as const;
      const estimators = [micrLap(options), micrGeom(options), uicLap(options)];
      const errors: number[][] = estimators.map(() => []);
      for (const [shape, noise] of shapes.flatMap((each) =>
        [0.1, 0.3, 0.5, 0.8].map((part) => [each, part] as const),
      )) {
        const x = Array.from({ length: rows }, () => random.uniform());
        const y = x.map((value) => (1 - noise) * shape(value) + noise * random.uniform());
        const truth = await exact(mice({}), { x, y });
        for (const [index, estimator] of estimators.entries()) {
          const values = await seeded(estimator, { x, y }, 12, errors[index].length);
          errors[index].push(...values.map((value) => Math.abs(value - truth)));
        }
      }
      const means = errors.map(average);
      const listed = `micr-lap, micr-geom and uic-lap err by ${means.map((mean) => mean.toFixed(3)).join(", ")}`;
      const name = `${rows} rows at epsilon ${epsilon}: ${listed}; the first's excess over the best`;
      yield { name, ours: means[0] - Math.min(...means), expected: 0, tolerance: 0 };
    }
  },

  async *screen() {
    const table = readColumns("spellman.csv", "gene");
    const columns = Object.keys(table).map((name) => ({ name, bounds: SPELLMAN_BOUNDS }));
    const pairs = await exact(micScreen({ columns, epsilon: 1 }), table);
    const scoreOf = (first: string, second: string): number =>
      Number(pairs.find(({ x, y }) => x === first && y === second)?.score);
    yield { name: "the top pair", ours: Number(pairs[0].score), expected: 0.66233993, tolerance: 1e-8 };
    yield { name: "t250 and t260", ours: scoreOf("t250", "t260"), expected: 0.66233993, tolerance: 1e-8 };
    yield { name: "t40 and t50", ours: scoreOf("t40", "t50"), expected: 0.53361604, tolerance: 1e-8 };

    // The scores are the same in every run, so one run repeats just its selection.
    const random = insecureSeededRandom(1);
    const picked: number[] = [];
    await micScreen({ columns, top: 5, epsilon: 1 }).estimate(table, {
      random,
      release(mechanism, scores) {
        for (let run = 0; run < 1000; run++) {
          picked.push(...(mechanism.sample(scores, random) as number[]).map((place) => (scores as number[])[place]));
        }
        return mechanism.sample(scores, random) as never;
      },
      open: (mechanism) => mechanism.open(random),
    });
    yield { name: "mean true score of the private top 5", ours: average(picked), expected: 0.434, tolerance: 0.01 };
  },
} satisfies Cases<Check>;
