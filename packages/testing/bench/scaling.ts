// Each family at a usual size and at ten times that.
import { insecureSeededRandom, runSeededForTests, type Estimator } from "@hushstat/core";
import { dpHsic, dpMmd, gdpHomogeneityTest, ldpDensityTest, testOfTests, twoSampleTest } from "@hushstat/testing";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";
import { draws, normals } from "../test/samples.js";

const random = insecureSeededRandom(1);
const bounds = [-4, 4] as const;
const shared = { epsilon: 1, permutations: 199 };

/** Runs a test on two lists of normal points. */
function onPoints(test: Estimator<{ x: unknown[]; y: unknown[] }, unknown>, axes = 1): (size: number) => () => unknown {
  return (size) => {
    const [x, y] = draws(2, () => (axes === 1 ? normals(random, size) : draws(size, () => normals(random, axes))));
    return () => runSeededForTests(test, { x, y }, 1);
  };
}

export default {
  async *distances() {
    yield await scaling("two-sample-test, rows a group", { size: 20_000 }, onPoints(twoSampleTest(shared)));
  },
  async *mmd() {
    const lowRank = dpMmd({ ...shared, columns: [{ bounds }] });
    yield await scaling("dp-mmd on one column, rows a group", { size: 10_000 }, onPoints(lowRank));
    const quadratic = { size: 400, power: 2 };
    yield await scaling("dp-mmd on five columns, rows a group", quadratic, onPoints(dpMmd(shared), 5));
    const blocks = dpMmd({ ...shared, blocks: 100 });
    yield await scaling("dp-mmd on five columns in blocks, rows a group", quadratic, onPoints(blocks, 5));
  },
  async *hsic() {
    const lowRank = dpHsic({ ...shared, xColumns: [{ bounds }], yColumns: [{ bounds }] });
    yield await scaling("dp-hsic on one column a side, pairs", { size: 3000 }, onPoints(lowRank));
    yield await scaling("dp-hsic on five columns a side, pairs", { size: 200, power: 2 }, onPoints(dpHsic(shared), 5));
  },
  async *parts() {
    const test = testOfTests({ ...shared, columns: [{ bounds }] });
    yield await scaling("test-of-tests, rows a group", { size: 2000 }, onPoints(test));
  },
  async *local() {
    const test = ldpDensityTest({ ...shared, columns: [{ bounds }, { bounds }] });
    yield await scaling("ldp-density-test, users a group", { size: 10_000 }, onPoints(test, 2));
  },
  async *tables() {
    yield await scaling("gdp-homogeneity-test, bins", { size: 20 }, (bins) => {
      const test = gdpHomogeneityTest({ epsilon: 1, bounds, bins, groups: [0, 1], replicates: 999 });
      const counts = draws(2, () => draws(bins, () => 400 + random.below(40)));
      return () => runSeededForTests(test, { counts }, 1);
    });
  },
} satisfies Cases<Comparison>;
