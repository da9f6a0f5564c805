import type { Mutation } from "../../../scripts/mutation.js";

export default [
  {
    family: "sketches",
    fault: "half the noise",
    file: "packages/sketch/src/item-options.ts",
    find: 'neighbours === "replace-one" ? 2 : 1',
    replace: "1",
    test: "test/conformance.test.ts",
    only: "sketch sfm-sketch conforms",
  },
  {
    family: "sketches and distinct counts",
    fault: "no clipping",
    file: "packages/sketch/src/items.ts",
    find: ".size === most",
    replace: ".size === -1",
    test: "test/conformance.test.ts",
    only: "sketch sfm-sketch conforms",
  },
  {
    family: "noisy-bits",
    fault: "half the noise",
    file: "packages/sketch/src/noisy-bits.ts",
    find: "bitFlip({ epsilon: options.epsilon,",
    replace: "bitFlip({ epsilon: 2 * options.epsilon,",
    test: "test/conformance.test.ts",
    only: "sketch noisy-bits",
  },
  {
    family: "distinct-count",
    fault: "half the noise",
    file: "packages/sketch/src/distinct-count.ts",
    find: "sensitivity: itemsPerRow,",
    replace: "sensitivity: itemsPerRow / 2,",
    test: "test/conformance.test.ts",
    only: "sketch distinct-count",
  },
] satisfies Mutation[];
