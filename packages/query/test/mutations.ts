import type { Mutation } from "../../../scripts/mutation.js";

// SQL only measures, so the one claim that this package makes itself is the cost of a task together with its surveys.
const shared = {
  fault: "half the noise",
  file: "packages/query/src/caps/measured-caps.ts",
  test: "packages/query/test/sql-audit.test.ts",
} as const;

export default [
  {
    ...shared,
    family: "a task beside its surveys",
    find: "1 - CHOICE_SHARE * Number(isAuto) - SURVEY_SHARE * Number(measureCapped)",
    replace: "2",
    only: "add up to the stated",
  },
  {
    ...shared,
    family: "the surveys of its caps",
    find: "part(SURVEY_SHARE)",
    replace: "part(2 * SURVEY_SHARE)",
    only: "add up to the stated",
  },
] satisfies Mutation[];
