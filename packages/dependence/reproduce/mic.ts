// Lazarsfeld, Johnson and Adeniran, "Differentially Private Maximal Information Coefficients", 2022, and the scores of
// Reshef and others that it builds on.
import type { Interval } from "@hushstat/core";
import { micApprox, mice, miceLap, micr, micrGeom, micrLap, micScreen, tic, ticrLap } from "@hushstat/dependence";
import { clamp } from "@hushstat/mechanisms";
import type { Cases, Check } from "../../../bench/cases.js";
import { fixedGridSensitivity } from "../src/sensitivity.js";
import { largestMove } from "../test/neighbouring-tables.js";
import { average, digits, exact, lattice, parabola, ranges, readColumns, redrawn, seeded } from "./shared.js";

const SPELLMAN_BOUNDS = [-4.7177, 4.2277] as const;

function median(values: number[]): number {
  const sorted = values.toSorted((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The paper's ranges: the data's own, padded by 1%. They are not private. */
function paddedRange(values: number[]): Interval {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const padding = (high - low) / 100 || 1;
  return [low - padding, high + padding];
}

/** The paper's measure: each pair's mean distance from MICe at epsilon 1, and then the median pair. */
async function medianError(pairs: number[][][], calibration: "default" | "paper", bounds?: Interval): Promise<number> {
  const errors: number[] = [];
  // The median of a few pairs keeps the noise of one or two, so those get more than the paper's 100 runs.
  const runs = pairs.length < 200 ? 5000 : 100;
  for (const [x, y] of pairs) {
    const options = { xBounds: bounds ?? paddedRange(x), yBounds: bounds ?? paddedRange(y), calibration, epsilon: 1 };
    const truth = await exact(mice({}), { x, y });
    const { outputs } = await redrawn(micrLap(options), { x, y }, runs, errors.length);
    errors.push(average(outputs.map((noisy) => Math.abs(clamp(noisy, [0, 1]) - truth))));
  }
  return median(errors);
}

export default {
  async *"Reshef and others 2011 and 2016: MIC and TIC against minepy"() {
    const rows = Array.from({ length: 100 }, (_, row) => row);
    const tied = {
      x: rows.map((row) => Math.floor(row / 3)),
      y: rows.map((row) => (row ** 2 % 17) + Math.floor(row / 10)),
    };
    const genes = (): typeof tied => {
      const { t40, t50 } = readColumns("spellman.csv", "gene");
      return { x: t40, y: t50 };
    };
    for (const [statistic, expected] of [
      ["mas", 0.4902093624],
      ["mev", 0.7588193956],
      ["mcn", 5.9541963104],
    ] as const) {
      yield digits(
        `${statistic.toUpperCase()} of a noisy parabola`,
        await exact(micApprox({ statistic }), parabola),
        expected,
      );
    }
    for (const [name, read, options, expected] of [
      ["a noisy parabola", () => parabola, {}, [0.7588193956, 66.7814077145, 0.6858289016, 64.5170861604]],
      [
        "20 points of a lattice",
        () => lattice,
        { maxCells: 9 },
        [0.6479446064, 3.2336524676, 0.5695547817, 2.9373287874],
      ],
      ["100 tied points", () => tied, {}, [0.3169681402, 3.4774112931, 0.3169681402, 3.1819889286]],
      ["Spellman's t40 and t50", genes, {}, [0.6048121603, 242.5653003003, 0.5690783233, 240.2670939901]],
    ] as const) {
      const scores = {
        MIC: micApprox(options),
        TIC: tic(options),
        MICe: mice(options),
        TICe: tic({ ...options, estimator: "mice" }),
      };
      const data = read();
      for (const [index, [score, estimator]] of Object.entries(scores).entries()) {
        yield digits(`${score} of ${name}`, await exact(estimator, data), expected[index]);
      }
    }
  },

  async *"Lazarsfeld, Johnson and Adeniran 2022: scores of a noisy parabola, and their sensitivity"() {
    const options = { ...ranges, epsilon: 1 };
    yield digits("micr", await exact(micr(ranges), parabola), 0.6799371577);
    yield digits("micr on the full grids", await exact(micr({ ...ranges, full: true }), parabola), 0.6959210373);
    yield digits("ticr-lap before noise", await exact(ticrLap(options), parabola), 0.4312470494);
    yield digits("mice-lap before noise", await exact(miceLap({ epsilon: 1 }), parabola), 0.6919449848);
    yield digits("micr-geom before noise", await exact(micrGeom(options), parabola), 0.6405793701);
    const values = await seeded(micrGeom(options), parabola, 400);
    const mean = average(values);
    const deviation = Math.sqrt(average(values.map((value) => (value - mean) ** 2)));
    yield { name: "mean of micr-geom at epsilon 1", ours: mean, expected: 0.501, tolerance: 0.01 };
    yield { name: "its standard deviation", ours: deviation, expected: 0.037, tolerance: 0.006 };
    yield digits("sensitivity of micr at 1,000 rows", fixedGridSensitivity(1000), 0.0131340374);
    yield digits("sensitivity at 12 rows", fixedGridSensitivity(12), 0.4228198867);
    yield digits("largest move over all 3 × 3 tables of 12 rows", largestMove(3, 12), 0.4228198867);
  },

  async *"Lazarsfeld, Johnson and Adeniran 2022: error of micr-lap at epsilon 1, for the median pair of columns"() {
    const baseball = Object.values(readColumns("baseball.csv"));
    const spellman = Object.values(readColumns("spellman.csv", "gene"));
    const every = (table: number[][]): number[][][] => table.flatMap((x, at) => table.slice(at + 1).map((y) => [x, y]));
    const adjacent = (table: number[][]): number[][][] => table.slice(1).map((y, at) => [table[at], y]);
    const note =
      "A pair's error is its mean distance from MICe: over 100 runs for all pairs, whose figures are the paper's, and " +
      "over 5,000 for adjacent columns. No figure comes with a tolerance, so the tenth allowed here is ours.";
    for (const [name, pairs, calibration, expected, bounds] of [
      ["Baseball, all pairs of its 129 statistics, the paper's noise", every(baseball.slice(3)), "paper", 0.097],
      ["Baseball, adjacent columns, the paper's noise", adjacent(baseball), "paper", 0.101],
      ["Baseball, adjacent columns, our noise", adjacent(baseball), "default", 0.034],
      ["Spellman, all pairs, the paper's noise", every(spellman), "paper", 0.016, SPELLMAN_BOUNDS],
      ["Spellman, adjacent columns, the paper's noise", adjacent(spellman), "paper", 0.015, SPELLMAN_BOUNDS],
      ["Spellman, adjacent columns, our noise", adjacent(spellman), "default", 0.009, SPELLMAN_BOUNDS],
    ] as const) {
      const ours = await medianError(pairs, calibration, bounds);
      yield { name, ours, expected, tolerance: Number((expected / 10).toFixed(4)), note };
    }
  },

  async *"Lazarsfeld, Johnson and Adeniran 2022: a screen of Spellman's 253 pairs"() {
    const table = readColumns("spellman.csv", "gene");
    const columns = Object.keys(table).map((name) => ({ name, bounds: SPELLMAN_BOUNDS }));
    const pairs = await exact(micScreen({ columns, epsilon: 1 }), table);
    const scoreOf = (first: string, second: string): number =>
      Number(pairs.find(({ x, y }) => x === first && y === second)?.score);
    yield { name: "micr of the top pair", ours: Number(pairs[0].score), expected: 0.66233993, tolerance: 1e-8 };
    yield { name: "micr of t250 and t260", ours: scoreOf("t250", "t260"), expected: 0.66233993, tolerance: 1e-8 };
    yield { name: "micr of t40 and t50", ours: scoreOf("t40", "t50"), expected: 0.53361604, tolerance: 1e-8 };

    const { input, outputs } = await redrawn(micScreen({ columns, top: 5, epsilon: 1 }), table, 1000, 1);
    const picked = (outputs as number[][]).flat().map((place) => (input as number[])[place]);
    yield {
      name: "mean true score of the private top 5 at epsilon 1",
      ours: average(picked),
      expected: 0.434,
      tolerance: 0.01,
    };
  },
} satisfies Cases<Check>;
