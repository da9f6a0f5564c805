import { defineMethod } from "@hushstat/core";
import * as z from "zod";
import { groupsTable, LETTER, QUICK_AUDIT, UNIT } from "../audit-settings.js";
import { columnsOption } from "../columns.js";
import { twoSamplePlan } from "../kernel/dp-mmd.js";
import { ipmStatistic, METRICS } from "./ipm-statistics.js";
import { decisionOptions, PERMUTATION_CITATION, permutationTest } from "./statistic.js";

/**
 * Tests whether two samples differ by a classical distance, with exact level, and releases the decision alone.
 * Neighbours replace one record within its group. With n the smaller size, that moves the distance of the means and the
 * Wasserstein distance by the bounds' diameter over n, Σ|p - q| by 2/n, and the Kolmogorov distance by 1/n.
 */
export const dpIpmTest = defineMethod({
  id: "dp-ipm-test",
  kind: "estimator",
  summary: "Tests whether two groups differ in mean, or in Wasserstein, total variation or Kolmogorov distance.",
  citation: PERMUTATION_CITATION,
  options: decisionOptions.extend({
    metric: z
      .enum(METRICS)
      .optional()
      .describe("by default total-variation for categories, kolmogorov for one numeric column, and else mean."),
    columns: columnsOption,
  }),
  create: (options) => permutationTest(ipmStatistic(options), options),
  plan: twoSamplePlan,
  audit: (epsilon) =>
    METRICS.map((metric) => {
      const { type, ...column } = metric === "total-variation" ? LETTER : UNIT;
      const table = groupsTable([type === "numeric" ? UNIT : LETTER]);
      return { options: { epsilon, ...QUICK_AUDIT, metric, columns: [column] }, table };
    }),
});
