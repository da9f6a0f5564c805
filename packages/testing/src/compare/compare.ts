import { InputError, type ColumnSpec, type Interval, type Level, type NamedColumn } from "@hushstat/core";
import { capsOf, defineTask, measure, together } from "@hushstat/mechanisms";
import {
  binaryValue,
  boundedValue,
  clampWarning,
  FOR_A_CHECK,
  namedWeights,
  scaledToUnit,
  splitWeights,
  weightsOption,
  type Caps,
} from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { contrastsOf, type OpenInterval } from "./contrasts.js";
import { adjustedMeans, unadjustedMeans } from "./covariate.js";
import type { Outcome } from "./group-means.js";
import { meanWarnings } from "./warnings.js";

/** One of the two groups that are compared. */
export interface ComparedGroup {
  readonly key: Level;
  /** The rows that count, whatever their weights. */
  readonly count: number;
  /** For a column of two levels, the share of the second. */
  readonly mean: number;
  readonly interval: Interval;
}

/** The second group against the first. */
export interface Comparison {
  readonly groups: readonly ComparedGroup[];
  readonly difference: number;
  readonly differenceInterval: Interval;
  /** It is `null` if the first group's mean is estimated as 0. */
  readonly ratio: number | null;
  /** An end is `null` if there is no limit, since the first group's mean may be 0. */
  readonly ratioInterval: OpenInterval;
  /** Two-sided, for the hypothesis that the two means are equal. */
  readonly pValue: number;
}

const VALUES = { types: ["numeric", "categorical"] } as const;

/** A number scaled to [0, 1] from its bounds, or a column of two levels as 0 and 1. */
function outcomeOf(column: ColumnSpec, option: string): Outcome & { readonly bounds: Interval } {
  if (column.type !== "numeric")
    return { value: binaryValue(column, option, "the second counts as 1"), isBinary: true, bounds: [0, 1] };
  const { bounds } = boundedValue(column);
  return { value: scaledToUnit(column, bounds), isBinary: false, bounds };
}

function namedCovariate({ covariate }: Readonly<Record<string, unknown>>): NamedColumn[] {
  if (covariate === undefined) return [];
  if (typeof covariate !== "string") throw new InputError("covariate", "must be the name of one column.");
  return [{ option: "covariate", name: covariate, role: "x", takes: VALUES }];
}

/** The outcome and the covariate among the columns of `x`. */
function ownColumns([outcome, covariate]: readonly ColumnSpec[], named?: string): [ColumnSpec, ColumnSpec?] {
  if (!outcome) throw new InputError("x", "is required. Name the column whose means are compared.");
  if (covariate?.name !== named)
    throw new InputError("covariate", "must name the column that follows the outcome in x.");
  if (named === outcome.name)
    throw new InputError("covariate", "is the outcome itself. Name a column from before the test.");
  return [outcome, covariate];
}

function curesFor(outcome: ColumnSpec, caps?: Caps): string {
  const cures = [
    "more epsilon",
    ...(outcome.type === "numeric" ? [`tighter bounds on "${outcome.name}"`] : []),
    ...(caps ? ["a lower maxRows"] : []),
    ...(caps && caps.maxGroups !== 1 ? ["maxGroups: 1 where each person is in one group"] : []),
  ];
  return `They would be narrower with ${cures.join(", or ")}.`;
}

/**
 * Compares the means or the shares of two groups: their difference and their ratio, with intervals that allow for the noise
 * and the sampling together, and a p-value. Choose it wherever you would use a t-test, a test of two proportions or an A/B
 * test. The group is as private as the outcome, and a person's rows count as one observation in the errors.
 *
 * Without noise it gives Welch's interval for means, and for shares that of Newcombe, "Interval Estimation for the
 * Difference Between Independent Proportions", 1998.
 *
 * @example
 * ```ts
 * import { openDataset } from "hushstat";
 *
 * const shop = await openDataset({
 *   data: Array.from({ length: 5000 }, (_, id) => ({ arm: id % 2 ? "new" : "old", spend: (id % 50) + 3 * (id % 2) })),
 *   columns: { arm: { levels: ["old", "new"] }, spend: { bounds: [0, 100] } },
 *   budget: { epsilon: 1 },
 * });
 * await shop.run({ method: "compare", x: "spend", group: "arm", epsilon: 1 });
 * ```
 */
export const compare = defineTask({
  id: "compare",
  summary: "The difference and the ratio of two groups' means or shares, with intervals and a p-value.",
  citation: 'Zou and Donner, "Construction of Confidence Limits about Effect Measures: A General Approach", 2008',
  knownAs: ["t-test", "ttest-ind", "welch", "z-test", "prop-test", "ab-test", "cuped", "risk-ratio", "relative-risk"],
  resultKind: "comparison",
  roles: { x: VALUES, group: { types: ["categorical"] } },
  options: {
    covariate: z
      .string("must be the name of one column.")
      .optional()
      .describe("a column from before a randomised test that predicts x, and so narrows the intervals."),
    weights: weightsOption,
  },
  namedColumns: (options) => [...namedCovariate(options), ...namedWeights(options, "x")],
  uses: ({ weights, covariate, unit }) => (weights || covariate || (unit && unit.maxRows > 1) ? ["rounds"] : []),
  noise: "least",
  judgedBy: ({ group }) => measure({ by: group }),
  *run({ x, group: [group], confidence, ...options }) {
    const [own, weights] = splitWeights(x, options);
    const [column, covariate] = ownColumns(own, options.covariate);
    if (!group) throw new InputError("group", "is required. Name a column of two levels.");
    if (covariate?.name === group.name)
      throw new InputError(
        "covariate",
        "is the group, and would take its effect out. Name a column from before the test.",
      );
    binaryValue(group, "group", "the second is compared with the first");
    const keys = group.type === "categorical" ? group.levels : [];
    const most = yield* capsOf({ by: [group] });
    const caps =
      most.rows > 1 ? { maxRows: most.rows, maxGroups: most.groups, maxRowsPerGroup: most.rowsPerGroup } : undefined;
    const sample = { columns: [...x, group], group, weights, caps };
    const outcome = outcomeOf(column, "x");

    const bounded = [...(outcome.isBinary ? [] : [column]), ...(weights ? [weights] : [])];
    const checks = bounded.length > 0 ? [clampWarning([{ complete: sample.columns }], bounded)] : [];
    const share = 1 - checks.length * FOR_A_CHECK;
    const [measured, clamped = []] = yield* together(
      covariate
        ? adjustedMeans(sample, outcome, outcomeOf(covariate, "covariate").value, share)
        : unadjustedMeans(sample, outcome, share),
      ...checks,
    );

    const { bounds } = outcome;
    const range = bounds[1] - bounds[0];
    const { means, ...contrasts } = contrastsOf(
      {
        means: measured.groups.map(({ mean }) => mean),
        covariance: measured.covariance,
        origin: bounds[0] + range * measured.origin,
        width: range * measured.width,
        originVariance: range ** 2 * measured.originVariance,
        bounds,
      },
      confidence,
    );
    const groups = keys.map((key, place) => ({
      key,
      count: Math.max(0, Math.round(measured.groups[place].count)),
      ...means[place],
    }));
    const warnings = [
      ...meanWarnings(measured, keys, outcome.isBinary && !measured.isAdjusted, curesFor(column, caps)),
      ...(covariate && !measured.isAdjusted
        ? [`The means are not adjusted, since "${covariate.name}" explains too little to be worth its noise.`]
        : []),
      ...measured.warnings,
      ...clamped,
    ];
    const value: Comparison = { groups, ...contrasts };
    return { value, covers: "noise and sampling", ...(warnings.length > 0 && { warnings }) };
  },
});
