import type { Mutation } from "../../../scripts/mutation.js";

export default [
  {
    family: "the farthest of tables that are counted once",
    fault: "half the noise",
    file: "packages/mechanisms/src/measure/select-farthest.ts",
    find: "rowsMoved(frame.owner)",
    replace: "rowsMoved(frame.owner) / 2",
    test: "packages/mechanisms/test/select-farthest.test.ts",
    only: "worst neighbour",
  },
] satisfies Mutation[];
