// Mousavi and Baraniuk, "Uniform Partitioning of Data Grid for Association Detection", 2022.
import { insecureSeededRandom } from "@hushstat/core";
import { uic, uicLap, uicSmoothed } from "@hushstat/dependence";
import type { Cases, Check } from "../../../bench/cases.js";
import { average, digits, exact, lattice, parabola, ranges, readColumns, redrawn, uniformPairs } from "./shared.js";

export default {
  async *"Mousavi and Baraniuk 2022: exact values of UIC"() {
    yield digits("20 points of a lattice", await exact(uic({ maxCells: 9 }), lattice), 0.5695547817);
    yield digits("a noisy parabola", await exact(uic({}), parabola), 0.6650506151);
    const [x, y] = [parabola.x, parabola.y].map((values) => values.map((value) => value * 1e-5));
    yield digits("the parabola in other units", await exact(uic({}), { x, y }), 0.6650506151);
    yield digits(
      "the parabola smoothed over 20 points",
      await exact(uicSmoothed({ nearest: 20 }), parabola),
      0.9056715198,
    );
    const pairs = uniformPairs(5000);
    const sums = pairs.map(([first, second]) => first + second);
    yield digits("two coordinates and their sum", await exact(uic({}), { x: pairs, y: sums }), 0.8849744627);

    const estimator = uicLap({ ...ranges, epsilon: 1 });
    yield digits("uic-lap of the parabola, before noise", await exact(estimator, parabola), 0.6675665332);
    const { scale = NaN } = await redrawn(estimator, parabola, 1, 1);
    yield digits("the scale of its noise at epsilon 1", scale, 0.0131340374);
  },

  async *"Mousavi and Baraniuk 2022: UIC with life expectancy in developed countries"() {
    const { life_expectancy: y, health_expenditure, gdp } = readColumns("who-developed.csv", "country");
    yield digits("health expenditure", await exact(uic({}), { x: health_expenditure, y }), 0.528489549);
    yield digits("GDP a head", await exact(uic({}), { x: gdp, y }), 0.2545876657);
  },

  async *"Mousavi and Baraniuk 2022: UIC of 5,000 points on four shapes"() {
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
} satisfies Cases<Check>;
