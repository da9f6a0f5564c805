import type { Mutation } from "../../../scripts/mutation.js";

export default [
  {
    family: "mean",
    fault: "half the noise",
    file: "packages/statistics/src/mean.ts",
    find: "sensitivity: rowsPerUnit(options) *",
    replace: "sensitivity: 0.5 * rowsPerUnit(options) *",
    test: "test/conformance.test.ts",
    only: "statistics.* mean\\b",
  },
] satisfies Mutation[];
