import { defineMethod, type Estimator, type Method, type PlanBinding } from "@hushstat/core";
import type * as z from "zod";
import { LETTER, pairsTable, QUICK_AUDIT, UNIT } from "../audit-settings.js";
import { columnsOption, planColumns, type Columns } from "../columns.js";
import { decisionOptions, PERMUTATION_CITATION, permutationTest } from "../permutation/statistic.js";
import { ANY_COLUMNS, pairUp, type Pairs, type TestResult } from "../two-samples.js";
import { kernelOptions } from "./embedding.js";
import { hsicStatistic } from "./hsic-statistics.js";

export const hsicOptions = decisionOptions.extend({
  ...kernelOptions,
  yKernel: kernelOptions.kernel.unwrap().optional().describe("the kernel for y, if it is not the one for x."),
  xColumns: columnsOption,
  yColumns: columnsOption,
});

/** How a plan runs a test of independence. */
export const independencePlan: PlanBinding<{ xColumns?: Columns; yColumns?: Columns }, Pairs> = {
  roles: { x: ANY_COLUMNS, y: ANY_COLUMNS },
  options: ({ x, y }) => ({ xColumns: planColumns(x), yColumns: planColumns(y) }),
  data: pairUp,
};

function defineHsic(
  id: string,
  summary: string,
  unbiased: boolean,
): Method<z.input<typeof hsicOptions>, Estimator<Pairs, TestResult>> {
  return defineMethod({
    id,
    kind: "estimator",
    summary,
    citation: PERMUTATION_CITATION,
    options: hsicOptions,
    create: (options) => permutationTest(hsicStatistic(options, unbiased), options),
    plan: independencePlan,
    audit: (epsilon) => [
      // With few ties these pairs take the direct path, and with many the low-rank one.
      { options: { epsilon, ...QUICK_AUDIT, bandwidth: 0.3 }, table: pairsTable(UNIT, UNIT) },
      {
        options: {
          epsilon,
          ...QUICK_AUDIT,
          bandwidth: 1,
          xColumns: [{ bounds: UNIT.bounds }],
          yColumns: [{ levels: LETTER.levels }],
        },
        table: pairsTable(UNIT, LETTER),
      },
    ],
  });
}

/**
 * Tests whether x and y are independent, with exact level, and releases the decision alone. Neighbours replace one
 * whole pair, which moves the HSIC by at most 4(n - 1)/n². The bandwidths must not come from the data.
 */
export const dpHsic = defineHsic("dp-hsic", "Tests whether x and y are related, by a kernel permutation test.", false);

/** {@link dpHsic} on the unbiased estimate of the squared HSIC, of sensitivity 8/n. It is far weaker. */
export const dpHsicU = defineHsic("dp-hsic-u", "A weaker baseline for dp-hsic, on the unbiased squared HSIC.", true);
