// The two doors for users who have a question and not a paper in mind.
import { defineMethod, InputError, type Estimator } from "@hushstat/core";
import { groupsTable, LETTER, pairsTable, QUICK_AUDIT, UNIT } from "./audit-settings.js";
import type { Columns } from "./columns.js";
import { scalableHsicStatistic } from "./kernel/block-hsic.js";
import { hsicOptions, independencePlan } from "./kernel/dp-hsic.js";
import { mmdOptions, twoSamplePlan } from "./kernel/dp-mmd.js";
import { mmdStatistic } from "./kernel/mmd-statistics.js";
import { ipmStatistic } from "./permutation/ipm-statistics.js";
import { PERMUTATION_CITATION, permutationTest } from "./permutation/statistic.js";
import type { TestResult, TwoSamples } from "./two-samples.js";

/** With more levels than this, a table of counts for every permutation is too large. */
const MOST_COUNTED_LEVELS = 1024;

function naming(method: string, test: Estimator<TwoSamples, TestResult>): Estimator<TwoSamples, TestResult> {
  return { ...test, estimate: async (data, context) => ({ ...(await test.estimate(data, context)), method }) };
}

/** A task never guesses the scale of a column, since a wrong guess would quietly cost all its power. */
function requireScales(columns: Columns, bandwidth: unknown): void {
  const unknown = columns.find(({ bounds, levels }) => !bounds && !levels);
  if (!unknown || bandwidth !== undefined) return;
  const subject = unknown.name === undefined ? "a column" : `"${unknown.name}"`;
  throw new InputError(
    "bandwidth",
    `is unknown, since ${subject} has no bounds or levels. Declare them, or give this.`,
  );
}

/**
 * Tests whether two groups differ, with exact level, and releases the decision alone. Neighbours replace one record
 * within its group. One column goes to `dp-ipm-test`, by the Kolmogorov distance or by total variation, which need no
 * scale and take linear time. Several columns, or a `bandwidth`, go to `dp-mmd`.
 */
export const twoSampleTest = defineMethod({
  id: "two-sample-test",
  kind: "estimator",
  summary: "Tests whether two groups differ on numeric, categorical or mixed columns, and picks the method.",
  citation: PERMUTATION_CITATION,
  options: mmdOptions.omit({ kernel: true }),
  create(options) {
    const { columns = [{}], bandwidth } = options;
    if (columns.length === 1 && bandwidth === undefined && (columns[0].levels?.length ?? 0) <= MOST_COUNTED_LEVELS) {
      return naming("dp-ipm-test", permutationTest(ipmStatistic(options), options));
    }
    requireScales(columns, bandwidth);
    return naming("dp-mmd", permutationTest(mmdStatistic({ ...options, kernel: "gaussian" }), options));
  },
  plan: twoSamplePlan,
  audit: (epsilon) => [
    { options: { epsilon, ...QUICK_AUDIT }, table: groupsTable([UNIT]) },
    {
      options: { epsilon, ...QUICK_AUDIT, columns: [{ bounds: UNIT.bounds }, { levels: LETTER.levels }] },
      table: groupsTable([UNIT, LETTER]),
    },
  ],
});

/**
 * Tests whether x and y are related, with exact level, and releases the decision alone. Neighbours replace one whole
 * pair. It runs `dp-hsic` with a bandwidth for each column that follows from its bounds or levels. On many rows it
 * uses random features and permutes blocks of rows, which takes linear time.
 */
export const independenceTest = defineMethod({
  id: "independence-test",
  kind: "estimator",
  summary: "Tests whether numeric, categorical or mixed columns are related, and picks the bandwidths.",
  citation: PERMUTATION_CITATION,
  options: hsicOptions.omit({ kernel: true, yKernel: true }),
  create(options) {
    const { xColumns = [{ name: "x" }], yColumns = [{ name: "y" }] } = options;
    requireScales([...xColumns, ...yColumns], options.bandwidth);
    return naming("dp-hsic", permutationTest(scalableHsicStatistic(options), options));
  },
  plan: independencePlan,
  audit: (epsilon) => [
    {
      options: { epsilon, ...QUICK_AUDIT, xColumns: [{ levels: LETTER.levels }], yColumns: [{ bounds: UNIT.bounds }] },
      table: pairsTable(LETTER, UNIT),
    },
  ],
});
