import { runWithoutBudget } from "@hushstat/accounting";
import { insecureSeededRandom, type Estimator } from "@hushstat/core";
import {
  cdf,
  contingencyTable,
  covariance,
  fourierKde,
  gpKde,
  groupBy,
  mean,
  quantile,
  sparseHistogram,
} from "@hushstat/statistics";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";

const random = insecureSeededRandom(1);
const shares = (rows: number): Float64Array => new Float64Array(rows).map(() => random.uniform());
const codes = (rows: number, count: number): Int32Array => new Int32Array(rows).map(() => random.below(count));

function byRows<Data>(
  name: string,
  size: number,
  estimator: Estimator<Data, unknown>,
  dataOf: (rows: number) => NoInfer<Data>,
): Promise<Comparison> {
  return scaling(`${name}, rows`, { size }, (rows) => {
    const data = dataOf(rows);
    return () => runWithoutBudget(estimator, data);
  });
}

export default {
  async *scaling() {
    const [epsilon, delta, bounds] = [1, 1e-6, [0, 1] as const];
    const levels = Array.from({ length: 30 }, (_, level) => level);
    yield byRows("mean", 1e6, mean({ bounds, epsilon }), shares);
    yield byRows("quantile", 1e5, quantile({ bounds, epsilon }), shares);
    yield byRows("cdf", 1e6, cdf({ bounds, epsilon }), shares);
    yield byRows("covariance", 2e5, covariance({ bounds: [bounds, bounds], epsilon }), (rows) => ({
      x: shares(rows),
      y: shares(rows),
    }));
    yield byRows("contingency-table", 2e5, contingencyTable({ levels: [levels, levels], epsilon }), (rows) => ({
      columns: [codes(rows, 30), codes(rows, 30)],
    }));
    yield byRows("sparse-histogram", 3e4, sparseHistogram({ cells: 2 ** 40, epsilon }), (rows) => codes(rows, rows));
    const byPerson = groupBy({ bounds, unit: { maxRows: 3, maxGroups: 2 }, epsilon, delta });
    yield byRows("group-by with caps, and more keys and people as rows grow", 5e4, byPerson, (rows) => ({
      group: codes(rows, rows / 500),
      x: shares(rows),
      unit: codes(rows, rows / 5),
    }));
    yield byRows("fourier-kde", 5e4, fourierKde({ bounds, epsilon }), shares);
    yield byRows("gp-kde", 2e4, gpKde({ bounds, epsilon, delta }), shares);
  },
} satisfies Cases<Comparison>;
