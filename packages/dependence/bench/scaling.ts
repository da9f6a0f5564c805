// Each family at a usual size and at ten times that. Where the grids grow with the rows, so does the power.
import { insecureSeededRandom, runSeededForTests, type Estimator } from "@hushstat/core";
import {
  correlation,
  mice,
  micrGeom,
  micrLap,
  micScreen,
  uicLap,
  uicSmoothed,
  type ColumnPair,
} from "@hushstat/dependence";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";

const random = insecureSeededRandom(1);
const bounds = [0, 1] as const;
const options = { xBounds: bounds, yBounds: bounds, epsilon: 1 };
const uniforms = (size: number): Float64Array => new Float64Array(size).map(() => random.uniform());

function onPairs(estimator: Estimator<ColumnPair, unknown>): (size: number) => () => unknown {
  return (size) => {
    const x = uniforms(size);
    const y = x.map((value) => 2 * (value - 0.5) ** 2 + random.uniform() / 2);
    return () => runSeededForTests(estimator, { x, y }, 1);
  };
}

export default {
  async *ranges() {
    yield await scaling("micr-lap, rows", { size: 30_000 }, onPairs(micrLap(options)));
    yield await scaling("micr-geom, rows", { size: 100_000 }, onPairs(micrGeom(options)));
  },
  async *ranks() {
    yield await scaling("mice, rows", { size: 2000, power: 1.6 }, onPairs(mice({})));
  },
  async *uniform() {
    yield await scaling("uic-lap, rows", { size: 20_000, power: 1.3 }, onPairs(uicLap(options)));
    yield await scaling("uic-lap on a vector, rows", { size: 10_000, power: 1.3 }, (size) => {
      const data = { x: { columns: [uniforms(size), uniforms(size)] }, y: uniforms(size) };
      return () => runSeededForTests(uicLap({ ...options, xBounds: [bounds, bounds] }), data, 1);
    });
    yield await scaling("uic-smoothed, rows", { size: 5000, power: 1.3 }, onPairs(uicSmoothed({ nearest: 20 })));
  },
  async *correlation() {
    yield await scaling("Pearson's correlation, rows", { size: 100_000 }, onPairs(correlation(options)));
    const spearman = correlation({ coefficient: "spearman", epsilon: 1 });
    yield await scaling("Spearman's correlation, rows", { size: 30_000 }, onPairs(spearman));
  },
  async *screen() {
    yield await scaling("mic-screen against one column, columns", { size: 200 }, (width) => {
      const table = Object.fromEntries(Array.from({ length: width }, (_, column) => [column, uniforms(250)]));
      const columns = Object.keys(table).map((name) => ({ name, bounds }));
      return () => runSeededForTests(micScreen({ columns, against: ["0"], top: 5, epsilon: 1, workers: 1 }), table, 1);
    });
  },
} satisfies Cases<Comparison>;
