import { defineMethod, type Estimator, type Method, type PlanBinding } from "@hushstat/core";
import type * as z from "zod";
import { groupsTable, LETTER, QUICK_AUDIT, UNIT } from "../audit-settings.js";
import { columnsOption, planColumns, type Columns } from "../columns.js";
import { decisionOptions, PERMUTATION_CITATION, permutationTest } from "../permutation/statistic.js";
import { ANY_COLUMNS, GROUP_ROLE, splitByGroup, twoLevels, type TestResult, type TwoSamples } from "../two-samples.js";
import { kernelOptions } from "./embedding.js";
import { mmdStatistic } from "./mmd-statistics.js";

export const mmdOptions = decisionOptions.extend({ ...kernelOptions, columns: columnsOption });

/** How a plan runs a two-sample test that takes `columns`. */
export const twoSamplePlan: PlanBinding<{ columns?: Columns }, TwoSamples> = {
  roles: { x: ANY_COLUMNS, group: GROUP_ROLE },
  options(analysis) {
    twoLevels(analysis);
    return { columns: planColumns(analysis.x) };
  },
  data: splitByGroup,
};

function defineMmd(
  id: string,
  summary: string,
  unbiased: boolean,
): Method<z.input<typeof mmdOptions>, Estimator<TwoSamples, TestResult>> {
  return defineMethod({
    id,
    kind: "estimator",
    summary,
    citation: PERMUTATION_CITATION,
    options: mmdOptions,
    create: (options) => permutationTest(mmdStatistic(options, unbiased), options),
    plan: twoSamplePlan,
    audit: (epsilon) => [
      { options: { epsilon, ...QUICK_AUDIT, bandwidth: 1, columns: [{}] }, table: groupsTable([UNIT]) },
      {
        options: {
          epsilon,
          ...QUICK_AUDIT,
          kernel: "laplace",
          bandwidth: 1,
          columns: [{ bounds: UNIT.bounds }, { levels: LETTER.levels }],
        },
        table: groupsTable([UNIT, LETTER]),
      },
    ],
  });
}

/**
 * Tests whether two samples share a distribution, with exact level, and releases the decision alone. Neighbours replace
 * one record within its group, which moves the MMD by at most √2 over the smaller size. The bandwidth must not come
 * from the data.
 */
export const dpMmd = defineMmd(
  "dp-mmd",
  "Tests whether two groups differ in distribution, by a kernel permutation test.",
  false,
);

/** {@link dpMmd} on the unbiased estimate of the squared MMD, of sensitivity 4 over the smaller size. It is far weaker. */
export const dpMmdU = defineMmd("dp-mmd-u", "A weaker baseline for dp-mmd, on the unbiased squared MMD.", true);
