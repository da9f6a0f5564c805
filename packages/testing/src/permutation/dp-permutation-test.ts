import { defineMethod, InputError, type AuditCase, type Estimator } from "@hushstat/core";
import {
  attempt,
  clamp,
  countPoints,
  option,
  permutationPValue,
  rejectionRank,
  requirePaired,
} from "@hushstat/mechanisms";
import { requireWork } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { groupsTable, pairsTable, QUICK_AUDIT, UNIT } from "../audit-settings.js";
import { PUBLIC_GROUPS, requireGroups, type TestResult, type TwoSamples } from "../two-samples.js";
import { designOptions, eitherDesignPlan, kernelStatistic, ownRecords } from "./design.js";
import {
  advance,
  decisionOptions,
  FEWER,
  PERMUTATION_CITATION,
  permutationTest,
  withPValue,
  type PermutedStatistic,
} from "./statistic.js";

const statisticOptions = designOptions.extend({
  statistic: option
    .callback<(x: never[], y: never[]) => number>()
    .optional()
    .describe("a function of the records of x and y that is large against the null; by default MMD or HSIC."),
  sensitivity: z
    .union([option.sensitivity, option.callback<(xSize: number, ySize: number) => number>()])
    .optional()
    .describe("how far one record moves the computed statistic under any permutation, or a function of the sizes."),
});

/** The caller's statistic if there is one. An error or NaN counts as 0, which its sensitivity must allow for. */
function chosenStatistic(options: z.output<typeof statisticOptions>): PermutedStatistic {
  const { statistic, sensitivity, design } = options;
  if (!statistic && sensitivity === undefined) return kernelStatistic(options);
  if (!statistic) throw new InputError("sensitivity", "goes with a statistic of your own. Add one, or remove this.");
  if (sensitivity === undefined) {
    throw new InputError("sensitivity", "is required. Add how far one record moves the statistic in any permutation.");
  }
  const isPaired = design === "paired";
  const records = ownRecords(options, "statistic");
  const sensitivityFor = ({ x, y }: TwoSamples): number =>
    typeof sensitivity === "number" ? sensitivity : sensitivity(countPoints(x), countPoints(y));
  return {
    scope: {
      ...(!isPaired && { public: PUBLIC_GROUPS }),
      notes: [...records.notes, "assumes the declared sensitivity"],
    },
    check(data, permutations) {
      if (isPaired) requirePaired(data, 2);
      else requireGroups(data);
      records.check(data);
      if (!option.sensitivity.safeParse(sensitivityFor(data)).success) {
        throw new InputError("sensitivity", "must return a positive number for these sizes.");
      }
      // The statistic is the caller's, so only its shuffles can be counted.
      return 30 * permutations * (countPoints(data.x) + countPoints(data.y));
    },
    compute(data, permutations, work) {
      const [x, y] = records.read(data);
      const moving = isPaired ? y : [...x, ...y];
      const values = new Float64Array(permutations + 1).map((_, index) => {
        advance(work, index, permutations + 1);
        if (index > 0) work.random.shuffle(moving);
        // The statistic gets copies, so it may sort them.
        const first = isPaired ? x.slice() : moving.slice(0, x.length);
        const value = attempt(() => statistic(first, moving.slice(moving.length - y.length)));
        return clamp(value, [-1e300, 1e300]);
      });
      return { values, sensitivity: sensitivityFor(data) };
    },
  };
}

/** Counts of ones, which one record moves by 1 in a group and by 2 across permuted pairs. */
function countingAudits(
  epsilon: number,
): AuditCase<z.input<typeof statisticOptions> & { epsilon: number }, TwoSamples>[] {
  const shared = { epsilon, ...QUICK_AUDIT };
  const ones = (x: unknown[]): number => x.filter((cell) => cell === 1).length;
  const matches = (x: unknown[], y: unknown[]): number => x.filter((cell, row) => cell === 1 && y[row] === 1).length;
  return [
    { options: { ...shared, statistic: ones, sensitivity: 1 }, table: groupsTable([UNIT]) },
    { options: { ...shared, design: "paired", statistic: matches, sensitivity: 2 }, table: pairsTable(UNIT, UNIT) },
  ];
}

/**
 * Makes a permutation test of any statistic private, with exact level, and releases the decision alone. Neighbours
 * replace one record within its group, or one whole pair. The guarantee rests on the declared sensitivity: it must
 * hold for the number as computed, on any cells, and under every permutation, where one pair touches two rows.
 */
export const dpPermutationTest = defineMethod({
  id: "dp-permutation-test",
  kind: "estimator",
  summary: "A private permutation test of any statistic of known sensitivity, for two groups or for pairs.",
  citation: PERMUTATION_CITATION,
  options: decisionOptions.extend(statisticOptions.shape),
  create: (options) => permutationTest(chosenStatistic(options), options),
  plan: eitherDesignPlan,
  audit: countingAudits,
});

/**
 * The baseline that splits the budget over all the permuted statistics, under the same neighbours as
 * {@link dpPermutationTest}. That covers the p-value, and leaves almost no power.
 */
export const dpPermutationNaive = defineMethod({
  id: "dp-permutation-naive",
  kind: "estimator",
  summary: "A baseline permutation test that pays for every permutation; it gives a p-value and has little power.",
  citation: PERMUTATION_CITATION,
  options: decisionOptions
    .omit({ mu: true, exactLevel: true })
    .extend({ epsilon: option.epsilon, ...statisticOptions.shape }),
  create(options): Estimator<TwoSamples, Required<TestResult>> {
    const { epsilon, delta, alpha, permutations } = options;
    const statistic = chosenStatistic(options);
    const settings = { epsilon, delta, permutations };
    rejectionRank(permutations, alpha);
    return {
      cost: {
        ...permutationPValue({ ...settings, sensitivity: 1 }).cost,
        neighbours: "replace-one",
        ...statistic.scope,
      },
      check: (data) => requireWork(statistic.check(data, permutations), options, FEWER),
      estimate(data, context) {
        const { values, sensitivity } = statistic.compute(data, permutations, context);
        return { value: withPValue(context.release(permutationPValue({ ...settings, sensitivity }), values), alpha) };
      },
    };
  },
  plan: eitherDesignPlan,
  audit: countingAudits,
});
