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
  halved("sparse-histogram", "tables/sparse-histogram.ts", '(neighbours === "add-remove" ? 1 : 2) * maxRows'),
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
] satisfies Mutation[];
