import type { Mutation } from "../../../scripts/mutation.js";

// An engine adds no noise, so only its clamps and caps can be broken.
export default [
  {
    family: "bounds in an engine",
    fault: "no clipping",
    file: "packages/sql/src/compile/numbers.ts",
    find: "choose(`${number} < ${low}`, least, most)",
    replace: "choose(`abs(${number}) < 1e6`, scaled(number), choose(`${number} < ${low}`, least, most))",
    test: "packages/sql/test/duckdb.test.ts",
    only: "each cell",
  },
  {
    family: "rows of a person in an engine",
    fault: "no clipping",
    file: "packages/sql/src/compile/caps.ts",
    find: "Math.min(unit.maxRows, MOST_ROWS_KEPT)",
    replace: "MOST_ROWS_KEPT",
    test: "packages/sql/test/duckdb.test.ts",
    only: "capped once",
  },
  {
    family: "groups of a person in an engine",
    fault: "no clipping",
    file: "packages/sql/src/compile/caps.ts",
    find: "Math.min(unit.groups.most, MOST_ROWS_KEPT)",
    replace: "MOST_ROWS_KEPT",
    test: "packages/sql/test/duckdb.test.ts",
    only: "capped once",
  },
  {
    family: "rows of a person in a group in an engine",
    fault: "no clipping",
    file: "packages/sql/src/compile/caps.ts",
    find: "Math.min(unit.groups.maxRows, MOST_ROWS_KEPT)",
    replace: "MOST_ROWS_KEPT",
    test: "packages/sql/test/bounded-totals.test.ts",
    only: "in each group",
  },
  {
    family: "a vector's norm in an engine",
    fault: "no clipping",
    file: "packages/sql/src/compile/expressions.ts",
    find: "`sqrt(${parts.map(",
    replace: "`0.5 * sqrt(${parts.map(",
    test: "packages/sql/test/bounded-totals.test.ts",
    only: "long vector",
  },
] satisfies Mutation[];
