import type { Mutation } from "../../../scripts/mutation.js";

/** A fault in this package that the audit of the method `id` must find. */
function audited(id: string, fault: Mutation["fault"], file: string, find: string, replace: string): Mutation {
  const only = `statistics.* ${id.split(" ")[0]} conforms`;
  return {
    family: id,
    fault,
    file: `packages/statistics/src/${file}`,
    find,
    replace,
    test: "test/conformance.test.ts",
    only,
  };
}

/** Halves the sensitivity that `formula` starts. */
function halved(id: string, file: string, formula: string): Mutation {
  return audited(id, "half the noise", file, formula, `0.5 * ${formula}`);
}

export default [
  halved("count", "count.ts", "rowsPerUnit(options)"),
  halved("sum", "sum.ts", "rowsPerUnit(options) * reach"),
  halved("mean", "mean.ts", "rowsPerUnit(options) *"),
  halved("variance", "variance.ts", "rowsMoved(options) *"),
  halved("covariance", "covariance.ts", "rowsMoved(options) * READ_ROUNDING ** 2, epsilon: options"),
  halved("quantile", "quantile.ts", "rowsPerUnit(options) *"),
  halved("histogram", "histogram.ts", "rowsMoved(options)"),
  halved("cdf", "cdf.ts", "rowsMoved(options)"),
  halved("bounds", "bounds.ts", "rowsMoved(options)"),
  halved("group-by moments", "groups/group-parts.ts", "rowsMoved(options) * READ_ROUNDING"),
  halved("group-by quantiles", "groups/group-parts.ts", "rowsMoved(options) * rankMove"),
  audited(
    "select-partitions",
    "half the noise",
    "groups/grouped-rows.ts",
    '"add-remove" ? 1 : 2',
    '"add-remove" ? 1 : 1',
  ),
  halved("contingency-table", "tables/contingency-table.ts", "rowsPerUnit(options) *"),
  halved("one-way-margins", "tables/one-way-margins.ts", "rows * keys.length"),
  halved("sparse-histogram", "tables/sparse-histogram.ts", "rowsMoved(options)"),
  {
    // The cost follows the noise here, so an audit finds nothing false.
    family: "minimax-count",
    fault: "half the noise",
    file: "packages/statistics/src/counts/optimal-counts.ts",
    find: "epsilon: options.epsilon",
    replace: "epsilon: 2 * options.epsilon",
    test: "packages/statistics/test/counts.test.ts",
    only: "minimax releases",
  },
  audited("minimax-count", "no clipping", "bits.ts", "> 0) ones++", "> 0) ones += toNumber(cells[row])"),
  halved("fourier-kde", "densities/fourier-kde.ts", "fourierSensitivities(order, dimension).l2"),
  halved("caratheodory-kde", "densities/fourier-kde.ts", "(order + 1) * ROUNDING"),
  halved("gp-kde", "densities/gp-kde.ts", "exact + 2 ** -18"),
  audited("fourier-kde", "no clipping", "densities/frame.ts", "axes[axis].bounds, NaN)", "[-Infinity, Infinity], NaN)"),
  {
    family: "random DP",
    fault: "half the noise",
    file: "packages/statistics/src/random-dp/frequencies.ts",
    find: "sensitivity: 1,",
    replace: "sensitivity: 0.5,",
    test: "packages/statistics/test/counts.test.ts",
    only: "a proportion",
  },
  {
    family: "a person's groups",
    fault: "no clipping",
    file: "packages/statistics/src/groups/grouped-rows.ts",
    find: "most < caps.maxRows &&",
    replace: "most < 0 &&",
    test: "packages/statistics/test/people.test.ts",
  },
  {
    family: "sums of steps",
    fault: "no clipping",
    file: "packages/mechanisms/src/totals/terms.ts",
    find: "value < low ? low : value > high ? high : value;",
    replace: "value;",
    test: "packages/mechanisms/test/totals.test.ts",
  },
  {
    family: "sums by whole codes",
    fault: "no clipping",
    file: "packages/mechanisms/src/totals/coded-sums.ts",
    find: "(value < low ? low : high) - origin",
    replace: "value - origin",
    test: "packages/mechanisms/test/totals.test.ts",
  },
  {
    family: "a person's rows",
    fault: "no clipping",
    file: "packages/mechanisms/src/totals/totaller.ts",
    find: "{ maxRows, maxGroups: groups?.most }",
    replace: "{ maxRows: Infinity, maxGroups: groups?.most }",
    test: "packages/mechanisms/test/totals.test.ts",
  },
  {
    family: "one row of each person on totals",
    fault: "no clipping",
    file: "packages/mechanisms/src/totals/on-source.ts",
    find: "...(!own.unit && sizeAggregation(person)),",
    replace: "",
    test: "packages/cli/test/totals.test.ts",
    only: "under a unit",
  },
  {
    family: "cross-products on totals",
    fault: "no clipping",
    file: "packages/regression/src/functional/moment-totals.ts",
    find: "column, bounds, origin",
    replace: "column, bounds: [bounds[0], bounds[1] * 40], origin",
    test: "test/conformance.test.ts",
    only: "fm-linear conforms",
    only: "fm-linear",
  },
  {
    family: "micr-lap on totals",
    fault: "half the noise",
    file: "packages/dependence/src/micr.ts",
    find: "sensitivityAt(Math.max(2, size), search)",
    replace: "sensitivityAt(Math.max(2, size), search) / 2",
    test: "packages/cli/test/totals.test.ts",
    only: "micr-lap.*maxCells",
  },
] satisfies Mutation[];
