// All the measuring of synthetic-table, from the first histograms to the last fit.
import type { RunOptions } from "@hushstat/core";
import { expr, measure, together, type Steps } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import { factorOfRule, meetsNone } from "../columns/impossible.js";
import { cliqueScopes } from "../graphical/junction-tree.js";
import { Space, sumByPlace } from "../graphical/space.js";
import { measureInRounds, RowCount } from "./aim.js";
import { GrowingModel } from "./growing-model.js";
import type { Noise } from "./noise.js";
import type { RowPlan } from "./row-plan.js";
import { surveyLevels, surveyNumbers, type Histogram } from "./survey.js";
import { TUNING } from "./tuning.js";
import { firstWeights, groupCounts, kindsOf, variableOf, type Variable } from "./variables.js";
import { candidatesOf, type Candidate } from "./workload.js";

/** What the measurements have taught. */
export interface Learnt {
  readonly variables: readonly Variable[];
  readonly model: GrowingModel;
  readonly candidates: readonly Candidate[];
  /** The number of rows, or an estimate of it. */
  readonly rows: number;
  /** The rows that break a rule, or 0 if noise explains their count. */
  readonly leftOut: number;
}

/** Shares that add up to this stay within the allowance, whatever their rounding. */
const WHOLE = 1 - 1e-9;
const LEFT_OUT_SHARE = 0.005;
const MOST_ROUNDS = 250;

function* countLeftOut({ rules }: RowPlan, share: number): Steps<number> {
  if (share === 0) return 0;
  const { groups, noise } = yield* measure({ sums: [{ of: expr.not(meetsNone(rules)), bounds: [0, 1] }], share });
  return groups[0].sums[0] > noise[0].errorBound(0.998) ? Math.round(groups[0].sums[0]) : 0;
}

/** A histogram of more cells gets more of the share, which lowers their error in all. A number needs about two of 40. */
function survey({ layout, numbers, rows }: RowPlan, share: number): Steps<Histogram[]> {
  const weights = layout.sources.map((column) =>
    column.type === "categorical" ? (column.levels.length + 1) ** 0.6 : 2 * 40 ** 0.6,
  );
  return together(
    ...layout.sources.map((column, variable) => {
      const [own, part] = [numbers[variable], (share * weights[variable]) / total(weights)];
      return own ? surveyNumbers(column, own.bounds, own.breaks, rows, part) : surveyLevels(column, rows, part);
    }),
  );
}

/** The model in which columns are independent but for the rules. */
function firstModel({ rules, maxCells }: RowPlan, variables: readonly Variable[], rows: number): GrowingModel {
  const space = new Space(variables.map(({ members }) => members.length));
  const examples = variables.map(({ members, examples: own }) => members.map(([cell]) => own[cell]));
  const fixed = [
    ...variables.map((own, variable) => ({ scope: [variable], weights: firstWeights(own, rows) })),
    ...rules.map((rule) => factorOfRule(rule, space, examples)),
  ];
  return new GrowingModel(
    space,
    fixed,
    cliqueScopes(
      space,
      fixed.map(({ scope }) => scope),
    ),
    maxCells,
    rows,
  );
}

/** `noise` is what one round would get if it were the only one. */
function mostRounds(width: number, rows: number, noise: Noise): number {
  const affordable =
    noise.kind === "laplace" ? Math.floor(rows / (TUNING.laplaceSignal * Math.SQRT2 * noise.scale)) : Infinity;
  return Math.min(MOST_ROUNDS, TUNING.roundsPerColumn * width, Math.max(width, affordable));
}

/** Spends the whole allowance. `kind` is the noise that is expected, and `confidence` that of all the evidence at once. */
export function* learn(plan: RowPlan, kind: Noise["kind"], confidence: number, controls: RunOptions): Steps<Learnt> {
  const { layout, rules, numbers, rows } = plan;
  const width = layout.sources.length;
  const leftOutShare = rules.length > 0 ? LEFT_OUT_SHARE : 0;
  // With one variable there is nothing to relate, and its histogram is the whole model.
  const share = width > 1 ? 1 - TUNING.surveyShare[kind] : 0;
  const [histograms, leftOut] = yield* together(
    survey(plan, WHOLE - share - leftOutShare),
    countLeftOut(plan, leftOutShare),
  );

  const count = new RowCount(histograms[0].rows);
  for (const { counts, noise } of histograms) count.add(counts, noise);
  // Each column ends up in about two measured tables.
  const typical = width > 1 ? histograms[0].noise.at(share / (2 * width)) : histograms[0].noise;
  const variables = histograms.map((histogram, variable) =>
    variableOf(histogram, kindsOf(histogram, variable, layout, rules), typical.deviation, numbers[variable]?.edges),
  );
  const model = firstModel(plan, variables, Math.max(1, count.estimate));
  const candidates = candidatesOf(plan, variables, model.space);

  const most = mostRounds(width, model.rows, typical.at(share));
  // The evidence rests on at most three events in each round, and on one first measurement of each table.
  const risk = Math.log((3 * most + candidates.length) / (1 - confidence));
  for (const own of variables) {
    const { margin, evidence } = candidates[layout.names.indexOf(own.column.name)];
    const { counts, variances } = groupCounts(own);
    model.add(margin, counts, variances);
    evidence.measured = {
      counts: sumByPlace(own.counts, own.groups, margin.size),
      noise: own.noise,
      distance: own.noise.distanceBound(own.counts.length, risk),
    };
  }
  model.refit(typical.deviation, TUNING.roundFit);
  yield* measureInRounds({ model, candidates, rows, count, share, most, noise: typical, risk, ...controls });
  model.refit(typical.deviation, TUNING.lastFit);
  return { variables, model, candidates, rows: count.estimate, leftOut };
}
