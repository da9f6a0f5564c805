import { InputError, type ColumnSpec, type Expression, type Interval } from "@hushstat/core";
import { capsOf, clamp, defineTask, expr, together, type RowStep, type Steps } from "@hushstat/mechanisms";
import { rangeOf } from "@hushstat/data/internal";
import { sigmoid } from "@hushstat/numeric";
import * as z from "zod";
import { bounded, requireColumns, scratchColumn, standardised, type BoundedColumn } from "../survey/columns.js";
import { openPurse } from "../survey/purse.js";
import { quantilesOf, sketchColumns } from "../survey/sketch.js";
import { brier, calibration, confusion, type Truth } from "./classes.js";
import type { Evaluation, Findings } from "./evaluation.js";
import type { Judging } from "./figures.js";
import { numberErrors } from "./numbers.js";
import { ranking } from "./ranking.js";
import { predictionOf, scoringOf, type Prediction } from "./scoring.js";

const MOST_CLASSES = 100;
const SKETCH_SHARE = 0.1;
/** The parts of what the sketch leaves, for a probability and for any other score. */
const PARTS = {
  probability: { ranking: 0.4, confusion: 0.2, calibration: 0.28 },
  number: { ranking: 0.7, confusion: 0.3 },
};
const MOST_CALIBRATION_BINS = 10;
/** Probabilities beyond these log odds count as ties. */
const LOG_ODDS: Interval = [-30, 30];

/** Counts the rows that have a truth and these derived columns. */
function* judgingOf(
  truth: ColumnSpec,
  derived: readonly [BoundedColumn, Expression][],
  confidence: number,
): Steps<Judging> {
  const rows: RowStep[] = [
    ...derived.map(([derive, as]) => ({ derive, as })),
    { complete: [truth, ...derived.map(([column]) => column)] },
  ];
  const [purse, caps] = yield* together(openPurse(rows, truth), capsOf({ rows }));
  return { rows, purse, confidence, rowsEach: caps.rows };
}

/** The bounds of a prediction, or `otherwise` where its expression has none, or none of use. */
function boundsOf(prediction: Prediction & { type: "number" }, otherwise: Interval): Interval {
  if (prediction.bounds) return prediction.bounds;
  const [low, high] = (rangeOf(prediction.expression) ?? otherwise).map((end) => clamp(end, otherwise));
  return low < high ? [low, high] : otherwise;
}

function* ofNumbers(
  prediction: Prediction & { type: "number" },
  truth: BoundedColumn,
  confidence: number,
): Steps<Findings[]> {
  const [low, high] = truth.bounds;
  const [least, most] = boundsOf(prediction, [low - 100 * (high - low), high + 100 * (high - low)]);
  const error = scratchColumn("error", [least - high, most - low]);
  const judging = yield* judgingOf(
    truth,
    [[error, expr.subtract(prediction.expression, standardised(truth))]],
    confidence,
  );
  return [yield* numberErrors(error, truth, judging)];
}

function* ofClasses({ expression }: Prediction, truth: Truth, confidence: number): Steps<Findings[]> {
  const place = scratchColumn("place", [0, truth.levels.length]);
  const judging = yield* judgingOf(truth, [[place, expression]], confidence);
  return [yield* confusion(expr.add(place), truth, judging.purse.left, judging)];
}

function* ofScores(
  prediction: Prediction,
  truth: Truth,
  given: number | undefined,
  confidence: number,
): Steps<Findings[]> {
  if (truth.levels.length !== 2)
    throw new InputError(
      "y",
      `has ${truth.levels.length} levels, and a score tells two apart. Derive a column of two, or give predicted levels as x.`,
    );
  const isProbability = prediction.type !== "number";
  const score = scratchColumn("score", isProbability ? [0, 1] : boundsOf(prediction, [-1e6, 1e6]));
  const threshold = given ?? (isProbability || prediction.bounds ? score.bounds[0] / 2 + score.bounds[1] / 2 : 0.5);
  if (given !== undefined && (isProbability || prediction.bounds) && clamp(given, score.bounds) !== given)
    throw new InputError("threshold", `must lie within the score's bounds, [${score.bounds.join(", ")}].`);
  // Probabilities crowd near 0 and 1, and are told apart there by their log odds.
  const logOdds = scratchColumn("log odds", LOG_ODDS);
  const [odds, against] = [expr.greatest(score, 1e-14), expr.greatest(expr.subtract(1, score), 1e-14)];
  const derived: [BoundedColumn, Expression][] = [[score, prediction.expression]];
  if (isProbability) derived.push([logOdds, expr.ln(expr.divide(odds, against))]);
  const judging = yield* judgingOf(truth, derived, confidence);
  const [{ purse }, ranked] = [judging, isProbability ? logOdds : score];
  const [seen] = yield* sketchColumns([ranked], judging.rows, purse, SKETCH_SHARE);
  // If the noise hid everything, log odds are still far likelier to be small than large.
  const sketch = isProbability && seen.shares.length === 1 ? { ...seen, edges: [-4, 4] } : seen;

  const [{ left }, parts] = [purse, PARTS[isProbability ? "probability" : "number"]];
  const steps = [
    ranking(ranked, sketch, truth, parts.ranking * left, judging),
    confusion(expr.atMost(threshold, score), truth, parts.confusion * left, judging),
  ];
  if (isProbability) {
    const share = PARTS.probability.calibration * left;
    const bins = Math.floor(clamp(purse.rows / purse.deviation(share) / 20, [2, MOST_CALIBRATION_BINS]));
    const tenths = Array.from({ length: bins - 1 }, (_, below) => (below + 1) / bins);
    const cuts = [...new Set(quantilesOf(sketch.edges, sketch.shares, tenths).map(sigmoid))];
    // The last to ask takes all that is left.
    steps.push(calibration(score, cuts, truth, share, judging), brier(expr.add(score), truth, left, judging));
  }
  const isGuessed = given === undefined && !isProbability;
  const warnings = isGuessed
    ? [
        `The score is no probability, and the accuracy is that of cutting it at ${threshold}. Set threshold to choose the cut.`,
      ]
    : [];
  return [...(yield* together(...steps)), { figures: { threshold }, warnings }];
}

/**
 * Judges predictions against the truth `y` on private rows. For classes it gives the accuracy and a confusion table, with
 * the AUC of a score and the calibration of a probability. For numbers it gives the squared and the absolute error. The
 * predictions are the column `x`, or come from a `model` of boosted trees or of a linear, logistic or Poisson regression.
 * The AUC's interval extends that of DeLong, DeLong and Clarke-Pearson, "Comparing the Areas under Two or More Correlated
 * Receiver Operating Characteristic Curves", 1988.
 *
 * @example
 * ```ts
 * import { openBudget } from "@hushstat/accounting";
 * import { evaluate } from "@hushstat/learning";
 *
 * const risks = Array.from({ length: 10_000 }, (_, row) => (row % 100) / 100);
 * const outcomes = risks.map((risk, row) => Math.floor(row / 100) < 100 * risk);
 * const judge = evaluate({
 *   columns: {
 *     x: [{ name: "risk", type: "numeric", bounds: [0, 1] }],
 *     y: [{ name: "outcome", type: "categorical", levels: [false, true] }],
 *   },
 *   epsilon: 1,
 * });
 * const { value } = await openBudget({ epsilon: 1 }).run(judge, { x: [risks], y: [outcomes] });
 * console.log(value.auc, value.aucInterval, value.accuracy, value.calibration);
 * ```
 */
export const evaluate = defineTask({
  id: "evaluate",
  summary: "How well a score or a stored model predicts: accuracy, AUC and calibration, or squared error.",
  knownAs: ["auc", "roc", "accuracy", "confusion-matrix", "rmse"],
  resultKind: "evaluation",
  roles: {
    x: { types: ["numeric", "categorical"], many: true, optional: true },
    y: { types: ["categorical", "numeric"] },
  },
  // The columns that a model reads need not be named again, and need no bounds but the model's own.
  namedColumns: ({ model, x }) =>
    (model === undefined ? [] : scoringOf(model).inputs)
      .filter((name) => ![x].flat().includes(name))
      .map((name) => ({
        option: "model",
        name,
        role: "x",
        takes: { types: ["numeric", "categorical", "text"], unbounded: true },
      })),
  options: {
    model: z
      .unknown()
      .optional()
      .describe("in place of x: a model of boosted-trees or of a regression, or its stored form."),
    threshold: z
      .number()
      .optional()
      .describe("the least score that predicts the second level; by default the middle of its bounds."),
  },
  uses: ["rounds"],
  *run({ x, y, model, threshold, confidence }) {
    requireColumns("y", y, 1);
    const [truth] = y;
    const prediction = predictionOf(model, x, truth);
    const isScore = truth.type === "categorical" && prediction.type !== "class";
    if (threshold !== undefined && !isScore)
      throw new InputError("threshold", "applies only to a score of two classes. Leave it out.");
    if (truth.type === "categorical" && (truth.levels.length < 2 || truth.levels.length > MOST_CLASSES))
      throw new InputError("y", `must have from 2 to ${MOST_CLASSES} levels, and has ${truth.levels.length}.`);
    const findings = yield* truth.type !== "categorical"
      ? ofNumbers(prediction as Prediction & { type: "number" }, bounded(truth), confidence)
      : isScore
        ? ofScores(prediction, truth, threshold, confidence)
        : ofClasses(prediction, truth, confidence);
    const value = Object.assign({}, ...findings.map(({ figures }) => figures)) as Evaluation;
    const warnings = findings.flatMap((own) => own.warnings ?? []);
    return { value, covers: "noise and sampling", ...(warnings.length > 0 && { warnings }) };
  },
});
