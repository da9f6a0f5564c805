// The measurements behind the choice that the dependence task makes for two numeric columns.
import { insecureSeededRandom } from "@hushstat/core";
import { mice, micrGeom, micrLap, uicLap } from "@hushstat/dependence";
import type { Cases, Check } from "../../../bench/cases.js";
import { average, exact, seeded } from "./shared.js";

export default {
  async *"Lazarsfeld, Johnson and Adeniran 2022: micr-lap is the private score nearest to MICe"() {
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
      const note = `The mean errors of micr-lap, micr-geom and uic-lap are ${means.map((mean) => mean.toFixed(3)).join(", ")}.`;
      const name = `${rows} rows at epsilon ${epsilon}: micr-lap's error beyond the least`;
      yield { name, ours: means[0] - Math.min(...means), expected: 0, tolerance: 0, note };
    }
  },
} satisfies Cases<Check>;
