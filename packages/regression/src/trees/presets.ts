import { defineMethod, type AuditCase, type Estimator } from "@hushstat/core";
import { auditTable } from "../model/audit-table.js";
import { regressionPlan, type RegressionData } from "../model/columns.js";
import { featureList } from "./protocol.js";
import { BIAS_WEIGHT, serverOptions } from "./server.js";
import { hidingPlan, simulation, type MaskedData } from "./simulate.js";
import type { TreeModel } from "./tree-model.js";

const citation = 'Ma, Jia and Yang, "Locally Private Estimation with Public Features", 2025';
/** The rule counts the privacy noise alone. Beyond this epsilon the sampling error is the larger, and more cells would overfit. */
const QUIET_EPSILON = 16;
const fixedOptions = serverOptions.omit({ biasWeight: true });
const commonMaskOptions = fixedOptions.omit({ histogramFeatures: true });

const COLUMNS = {
  features: [{ bounds: [0, 1] }, { levels: ["a", "b", "c"] }],
  target: { bounds: [-5, 5] },
} as const;

/** Three users: one hides the first feature, one the second and one both. The table's first two columns are public. */
function personalTable(): NonNullable<AuditCase<unknown, MaskedData>["table"]> {
  const hidden = [1, 2, 3].map((bits) => [Boolean(bits & 1), Boolean(bits & 2)]);
  return {
    ...auditTable({ ...COLUMNS, features: [...COLUMNS.features, ...COLUMNS.features] }, hidden.length, 2),
    data: (columns) => ({
      x: hidden.map((mask, row) => mask.map((hides, axis) => columns[hides ? axis + 2 : axis][row])),
      y: columns[4],
      hidden,
    }),
  };
}

/**
 * Regression under local privacy where every user hides the label and the same features, and publishes the rest. It
 * simulates `histOfTreeClient` and `histOfTreeServer`. Nothing protects what published features reveal of hidden ones.
 */
export const histOfTree = defineMethod({
  id: "hist-of-tree",
  kind: "estimator",
  summary: "Local-DP regression: a tree on the public features, crossed with a histogram on the hidden ones.",
  citation,
  options: commonMaskOptions.extend({
    hidden: featureList.describe(
      "the features that users hide, by name or by place from 0; the rest are sent in the clear.",
    ),
  }),
  create: (options): Estimator<RegressionData, TreeModel> => simulation(options),
  plan: hidingPlan(),
  audit: (epsilon) =>
    [{ report: "rr" as const, split: "cart" as const }, { report: "oue" as const }, { bins: 1 }].map((variant) => ({
      options: { ...COLUMNS, hidden: [1], depth: 1, epsilon, ...variant },
      table: auditTable(COLUMNS, 3, 1),
    })),
});

/** {@link histOfTree} where each user chooses what to hide, in the data's `hidden`. Those choices are public. */
export const histOfTreePersonalized = defineMethod({
  id: "hist-of-tree-personalized",
  kind: "estimator",
  summary: "Local-DP regression where each user chooses which features to hide.",
  citation,
  options: fixedOptions,
  create: (options) => simulation(options, "required"),
  audit: (epsilon) => [{ options: { ...COLUMNS, histogramFeatures: 1, depth: 1, epsilon }, table: personalTable() }],
});

/** {@link histOfTreePersonalized} with its histogram, bins and depth chosen from who hides what, n and epsilon. */
export const adHistOfTree = defineMethod({
  id: "ad-hist-of-tree",
  kind: "estimator",
  summary: "Local-DP regression with public features that sizes its own tree and histogram.",
  citation,
  options: serverOptions.omit({ histogramFeatures: true, bins: true, depth: true }).extend({
    hidden: featureList.optional().describe("the features that every user hides; else the data says who hides what."),
  }),
  create(options): Estimator<MaskedData, TreeModel> {
    const { biasWeight = BIAS_WEIGHT * Math.min(1, (QUIET_EPSILON / options.epsilon) ** 2) } = options;
    // With no features named, only the users' own choices keep any from being published.
    return simulation({ ...options, biasWeight }, options.hidden ? "optional" : "required");
  },
  plan: hidingPlan(),
  audit: (epsilon) => [{ options: { ...COLUMNS, epsilon }, table: personalTable() }],
});

/** The end case with no hidden feature: a tree on noisy labels, in one round. Only y is protected. */
export const labelLdpTree = defineMethod({
  id: "label-ldp-tree",
  kind: "estimator",
  summary: "A regression tree on public features and locally private labels. Protects y only.",
  citation,
  options: commonMaskOptions.omit({ hidden: true, bins: true, labelShare: true, report: true }),
  create: (options): Estimator<RegressionData, TreeModel> => simulation(options),
  plan: {
    ...regressionPlan(),
    roles: { ...regressionPlan().roles, x: { types: ["numeric", "categorical"], many: true, public: true } },
  },
  audit: (epsilon) => [{ options: { ...COLUMNS, epsilon }, table: auditTable(COLUMNS, 3, 2) }],
});

/** The end case with no public feature: a histogram, under ordinary local DP. */
export const ldpHistogram = defineMethod({
  id: "ldp-histogram",
  kind: "estimator",
  summary: "Histogram regression under local DP for every feature and the label.",
  citation,
  options: commonMaskOptions.omit({ hidden: true, depth: true, split: true }),
  create: (options): Estimator<RegressionData, TreeModel> =>
    simulation({ ...options, hidden: options.features.map((_, place) => place) }),
  plan: regressionPlan(),
  audit: (epsilon) => [{ options: { ...COLUMNS, epsilon }, table: auditTable(COLUMNS, 3) }],
});
