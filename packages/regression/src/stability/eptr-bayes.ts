import { defineMethod, InputError, type Estimator } from "@hushstat/core";
import { clip, createEncoder, levelIndexer, option, toColumns, type Tested } from "@hushstat/mechanisms";
import { addScaled, norm, total, zeros } from "@hushstat/numeric";
import * as z from "zod";
import { encodePaired, mayStandardise, standardised, standardiseOption } from "@hushstat/mechanisms/internal";
import { declaredCells, narrowedFeatures, rowPredictions } from "../standard/narrowed.js";
import { encodeRows } from "../kernel/sites.js";
import { auditPair, auditTable } from "../model/audit-table.js";
import { columnOptions, regressionPlan, requireRows, type RegressionData } from "../model/columns.js";
import { bayesKind, type BayesClassifier } from "./bayes-model.js";
import { EPTR_CITATION, stabilityTest, testConstant, testedWhole, testOptions } from "./tested.js";

const bayesOptions = z.strictObject({
  features: columnOptions.features,
  target: option.column
    .refine(({ levels }) => levels && levels.length >= 2, "must list at least two levels.")
    .describe("the public classes."),
  ...testOptions,
  stability: testConstant
    .lt(0.5)
    .optional()
    .describe("a public floor on each class's share; a quarter of an even one by default."),
  deviation: z
    .union([testConstant, z.array(testConstant).readonly()])
    .optional()
    .describe("the public spread within a class, for all features or each; a sixth of the range by default."),
  rowNorm: testConstant.optional().describe("rows are clipped to this many deviations; by default none is."),
  standardise: standardiseOption,
});

type Options = z.output<typeof bayesOptions>;

function testedClassifier(options: Options): Estimator<RegressionData, Tested<BayesClassifier>> {
  const { features, target, deviation } = options;
  const levels = target.levels ?? [];
  const { stability = 1 / (4 * levels.length) } = options;
  if (typeof deviation === "object" && deviation.length !== features.length) {
    throw new InputError(
      "deviation",
      `has ${deviation.length} entries. Give one, or ${features.length}: one a feature.`,
    );
  }
  const byColumn = features.map((column, index) =>
    createEncoder([column]).features.map(({ centre, radius }) => {
      const spread =
        (typeof deviation === "object" ? deviation[index] : deviation) ?? (column.levels ? 0.5 : radius / 3);
      return { centre, spread, stretch: Math.min(1e12, radius / spread) };
    }),
  );
  const axes = byColumn.flat();
  const rowNorm = options.rowNorm ?? Math.max(1e-12, norm(byColumn.map((column) => column[0]?.stretch ?? 0)));
  const classOf = levelIndexer(levels, levelIndexer(levels, 0)(target.missing));
  const test = stabilityTest(options);

  const build = (noisy: Float64Array): BayesClassifier => {
    const shares = noisy.slice(0, levels.length).map((share) => Math.max(stability, share));
    const classes = levels.map((level, place) => ({
      level,
      share: shares[place] / total(shares),
      mean: axes.map(({ centre, spread }, axis) => centre + spread * noisy[levels.length + place * axes.length + axis]),
    }));
    return bayesKind({ classes, columns: features, deviations: axes.map(({ spread }) => spread) });
  };
  return {
    cost: test.cost,
    check: (data) => void requireRows(data, features, 0),
    estimate({ x, y }, context) {
      const [labels] = toColumns(y, [target.name]);
      const [counts, sums] = [levels.map(() => 0), zeros(levels.length, axes.length)];
      encodeRows(features, x).forEach((point, row) => {
        const place = classOf(labels[row]);
        counts[place]++;
        addScaled(
          sums[place],
          1,
          clip(
            point.map((entry, axis) => entry * axes[axis].stretch),
            rowNorm,
          ),
        );
      });
      const rows = Math.max(1, labels.length);
      const proposal = {
        score: Math.max(0, counts.reduce((least, count) => Math.min(least, count)) - Math.ceil(stability * rows) - 1),
        estimate: [
          ...counts.map((count) => count / rows),
          ...sums.flatMap((sum, place) => Array.from(sum, (entry) => entry / Math.max(1, counts[place]))),
        ],
      };
      // Only the two classes that differ are rounded differently.
      const rounding = 4 * (rows + 2) * Number.EPSILON * (rowNorm + 1);
      return test.run(context, proposal, (2 / rows) * Math.sqrt(2 * (rowNorm / stability) ** 2 + 2) + rounding, build);
    },
  };
}

/** The default deviation is a sixth of the range, so bounds of three spreads on each side make it the column's own. */
function bothForms(options: Options): Estimator<RegressionData, Tested<BayesClassifier>> {
  const { features, target, standardise, deviation, rowNorm, calibration } = options;
  const plain = testedClassifier(options);
  if (!mayStandardise(standardise, { deviation, rowNorm, calibration: calibration === "paper" })) return plain;
  const levels = target.levels ?? [];
  // The survey and the check see the second class against all the others.
  const classOf = levelIndexer(levels, levelIndexer(levels, 0)(target.missing));
  const surveyed = { features, target: { levels: [0, 1] } };
  return standardised<RegressionData, Tested<BayesClassifier>>({
    ...surveyed,
    plain,
    ...testedWhole(options),
    extent: "columns",
    isReplaced: true,
    isForced: standardise,
    givesLabels: true,
    encode: ({ x, y }) =>
      encodePaired(surveyed, {
        x,
        y: Array.from(toColumns(y, [target.name])[0], (cell) => Number(classOf(cell) === 1)),
      }),
    fit({ data, frame, rest, context }) {
      const narrower = narrowedFeatures(options, frame, { width: 3, isCentred: true });
      const x = { columns: declaredCells(features, data.x) };
      return testedClassifier({ ...options, features: narrower, epsilon: rest }).estimate({ x, y: data.y }, context);
    },
    ...(levels.length === 2 && {
      predict: (tested, { data }) =>
        tested.released ? rowPredictions(options, data, (row) => levels.indexOf(tested.value.predict(row))) : undefined,
    }),
  });
}

/**
 * Class shares and means, released where no class is rare, under replace-one. One row moves the least count by 1. Where
 * every count exceeds c n, it moves at most two means by 2 R / (c n) each, and two shares by 1 / n; R bounds a row's
 * distance from the middle of the bounds, in deviations.
 */
export const eptrBayes = defineMethod({
  id: "eptr-bayes",
  kind: "estimator",
  summary: "A Gaussian Bayes classifier with little noise if a private test finds no rare class; else a refusal.",
  citation: EPTR_CITATION,
  options: bayesOptions,
  create: bothForms,
  plan: {
    ...regressionPlan({ usesDelta: true }),
    roles: { x: { types: ["numeric", "categorical"], many: true }, y: { types: ["categorical"] } },
  },
  audit(epsilon) {
    const columns = { features: [{ bounds: [-1, 1] as const }], target: { levels: ["a", "b"] } };
    const shared = [...new Array(13).fill([-1, "a"]), ...new Array(13).fill([-1, "b"])];
    return [
      { options: { ...columns, epsilon, delta: 0.05, stability: 0.1 }, table: auditTable(columns, 8) },
      { options: { ...columns, epsilon, delta: 0.05, standardise: true }, table: auditTable(columns, 8) },
      { options: { ...columns, epsilon, delta: 0.3, stability: 0.4 }, pairs: [auditPair(shared, [1, "a"], [1, "b"])] },
    ];
  },
});
