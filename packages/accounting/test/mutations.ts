import type { Mutation } from "../../../scripts/mutation.js";

// Here, half the noise is a cost understated by half, and no clipping a limit that is not enforced.
export default [
  {
    family: "calibration",
    fault: "half the noise",
    file: "packages/accounting/src/compose.ts",
    find: "return leastPositive(within(accountant), guess, 1e-4);",
    replace: "return leastPositive(within(accountant), guess, 1e-4) / 2;",
    test: "packages/accounting/test/accountants.test.ts",
    only: "calibrat",
  },
  {
    family: "analytic Gaussian noise",
    fault: "half the noise",
    file: "packages/accounting/src/conversions.ts",
    find: "return l2Sensitivity * least",
    replace: "return 0.5 * l2Sensitivity * least",
    test: "packages/accounting/test/reference.test.ts",
    only: "analyticGaussianSigma",
  },
  {
    family: "group privacy",
    fault: "half the noise",
    file: "packages/accounting/src/relations.ts",
    find: "{ epsilon: 2 * epsilon, delta:",
    replace: "{ epsilon, delta:",
    test: "packages/accounting/test/budget.test.ts",
    only: "costs double",
  },
  {
    family: "budgets",
    fault: "no clipping",
    file: "packages/accounting/src/filters.ts",
    find: "exceeds(sum, capacity[index])",
    replace: "false",
    test: "packages/accounting/test/budget.test.ts",
    only: "no more",
  },
  {
    family: "the ledger",
    fault: "no clipping",
    file: "packages/accounting/src/node/ledger-state.ts",
    find: "exceeds(sumOf([...charges, entry], key), limit[key])",
    replace: "false",
    test: "packages/accounting/test/ledger.test.ts",
    only: "elevenths",
  },
] satisfies Mutation[];
