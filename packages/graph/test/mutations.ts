import type { Mutation } from "../../../scripts/mutation.js";

export default [
  {
    family: "edge flips",
    fault: "half the noise",
    file: "packages/graph/src/edge-flip.ts",
    find: 'neighbours === "replace-one" ? 2 : 1',
    replace: "1",
    test: "packages/graph/test/flipping.test.ts",
    only: "calibrated rate",
  },
  {
    family: "edge flips",
    fault: "no clipping",
    file: "packages/graph/src/edges.ts",
    find: "] |= 1 <<",
    replace: "] ^= 1 <<",
    test: "packages/graph/test/flipping.test.ts",
    only: "one edge",
  },
  {
    family: "edge reports",
    fault: "half the noise",
    file: "packages/graph/src/local-flip.ts",
    find: "flip.sample(row,",
    replace: "bitFlip({ epsilon: 2 * epsilon }).sample(row,",
    test: "packages/graph/test/flipping.test.ts",
    only: "own reports",
  },
  {
    family: "edge reports",
    fault: "no clipping",
    file: "packages/graph/src/local-flip.ts",
    find: "if (other > place) row[(other >>> 5) - (place >>> 5)]",
    replace: "if (other >= 0) row[Math.abs((other >>> 5) - (place >>> 5))]",
    test: "packages/graph/test/flipping.test.ts",
    only: "earlier nodes",
  },
] satisfies Mutation[];
