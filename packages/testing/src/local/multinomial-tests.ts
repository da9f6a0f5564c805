import { defineMethod, InputError, type Method } from "@hushstat/core";
import { levelIndexer, localChannel, option } from "@hushstat/mechanisms";
import { filledColumn } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { groupsTable, LETTER, QUICK_AUDIT } from "../audit-settings.js";
import { blanksNote } from "../columns.js";
import { GROUP_ROLE, splitByGroup, twoLevels } from "../two-samples.js";
import type { LocalStatisticName } from "./protocol.js";
import { LOCAL_CITATION, localOptions, localTest, mechanismFor, type LocalTest } from "./simulation.js";

const multinomialOptions = localOptions.extend({
  levels: z.union([z.int(), option.levels]).describe("the public categories, or their number k for 0..k-1."),
  missing: option.level.optional().describe("the level that any other value counts as; the first by default."),
});

function defineMultinomial(
  statistic: LocalStatisticName,
  summary: string,
): Method<z.input<typeof multinomialOptions>, LocalTest> {
  return defineMethod({
    id: `ldp-${statistic}-test`,
    kind: "estimator",
    summary,
    citation: LOCAL_CITATION,
    options: multinomialOptions,
    create(options) {
      const { epsilon, levels, missing } = options;
      if (missing !== undefined && levelIndexer(localChannel({ levels, epsilon }).levels)(missing) < 0) {
        throw new InputError("missing", "must be one of the levels.");
      }
      const terms = { mechanism: mechanismFor(statistic, options.mechanism), statistic, epsilon, levels, missing };
      const note = blanksNote([{ levels: typeof levels === "number" ? [0] : levels, missing }]);
      return localTest({ note, termsFor: () => terms }, options);
    },
    plan: {
      roles: { x: { types: ["categorical"] }, group: GROUP_ROLE },
      options(analysis) {
        twoLevels(analysis);
        const { levels, missing } = filledColumn(analysis.x[0]);
        return { levels, missing };
      },
      data: splitByGroup,
    },
    audit: (epsilon) => [
      { options: { epsilon, ...QUICK_AUDIT, levels: LETTER.levels }, table: groupsTable([LETTER], 5) },
    ],
  });
}

/**
 * Tests whether two groups share a distribution over categories, from one epsilon-locally-private report a user. The
 * statistic estimates the squared distance between the groups' shares, and the permutation p-value is exact.
 */
export const ldpL2Test = defineMultinomial("l2", "Compares two groups' categories from locally private reports.");

/** {@link ldpL2Test} with randomised response and Pearson's statistic. It suits a few categories. */
export const ldpChiTest = defineMultinomial("chi", "A local two-group test by randomised response and chi-square.");

/** {@link ldpL2Test} with RAPPOR reports and a Hotelling statistic, projected off the all-ones direction. */
export const ldpProjchiTest = defineMultinomial(
  "projchi",
  "A local two-group test by RAPPOR and projected chi-square.",
);
