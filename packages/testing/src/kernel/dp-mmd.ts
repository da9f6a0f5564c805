import { defineMethod, type AuditCase, type PlanBinding } from "@hushstat/core";
import * as z from "zod";
import { groupsTable, LETTER, QUICK_AUDIT, UNIT } from "../audit-settings.js";
import { columnsOption, planColumns, type Columns } from "../columns.js";
import { decisionOptions, PERMUTATION_CITATION, permutationTest } from "../permutation/statistic.js";
import { ANY_COLUMNS, GROUP_ROLE, splitByGroup, twoLevels, type TwoSamples } from "../two-samples.js";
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

function mmdAudits(epsilon: number): AuditCase<z.input<typeof mmdOptions>, TwoSamples>[] {
  const shared = { epsilon, ...QUICK_AUDIT, bandwidth: 1 };
  return [
    { options: { ...shared, columns: [{}] }, table: groupsTable([UNIT]) },
    {
      options: { ...shared, kernel: "laplace", columns: [{ bounds: UNIT.bounds }, { levels: LETTER.levels }] },
      table: groupsTable([UNIT, LETTER]),
    },
  ];
}

/**
 * Tests whether two samples share a distribution, with exact level, and releases the decision alone. Neighbours replace
 * one record within its group, which moves the MMD by at most √2 over the smaller size. The bandwidth must not come
 * from the data.
 */
export const dpMmd = defineMethod({
  id: "dp-mmd",
  kind: "estimator",
  summary: "Tests whether two groups differ in distribution, by a kernel permutation test.",
  citation: PERMUTATION_CITATION,
  options: mmdOptions.extend({
    blocks: z
      .int()
      .min(2)
      .max(2048)
      .optional()
      .describe(
        "permute about this many random blocks of rows, such as 100, so that permutations cost almost nothing.",
      ),
  }),
  create: (options) => permutationTest(mmdStatistic(options), options),
  plan: twoSamplePlan,
  audit: (epsilon) => [
    ...mmdAudits(epsilon),
    { options: { epsilon, ...QUICK_AUDIT, bandwidth: 1, blocks: 3, columns: [{}] }, table: groupsTable([UNIT]) },
  ],
});

/** {@link dpMmd} on the unbiased estimate of the squared MMD, of sensitivity 4 over the smaller size. It is far weaker. */
export const dpMmdU = defineMethod({
  id: "dp-mmd-u",
  kind: "estimator",
  summary: "A weaker baseline for dp-mmd, on the unbiased squared MMD.",
  citation: PERMUTATION_CITATION,
  options: mmdOptions,
  create: (options) => permutationTest(mmdStatistic(options, true), options),
  plan: twoSamplePlan,
  audit: mmdAudits,
});
