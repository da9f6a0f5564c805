import { InputError, type ColumnSpec, type Level } from "@hushstat/core";
import { clamp, defineTask, measurePolynomials, together, type RowStep, type Steps } from "@hushstat/mechanisms";
import { total } from "@hushstat/numeric";
import * as z from "zod";
import { parseModel } from "../models/parse-model.js";
import { storedColumn } from "../models/stored.js";
import { progressOf } from "../progress.js";
import { bounded, requireColumns } from "../survey/columns.js";
import { openPurse, type Purse } from "../survey/purse.js";
import { heapWarning, sketchColumns } from "../survey/sketch.js";
import { MORE_SIGNAL } from "../wording.js";
import { boost, scheduleOf } from "./boost.js";
import { logLoss, SQUARED_LOSS_SHARE, squaredLoss, type Loss } from "./losses.js";
import { boostedTreesOf } from "./model.js";
import { mapLeaves } from "./tree.js";

const [MOST_COLUMNS, MOST_LEVELS, MOST_CLASSES, MOST_ROUNDS] = [100, 1000, 20, 100];
const SHARES = { sketches: 0.1, classes: 0.02 };
/** Below this signal, even a leaf with half of the rows is off by a large effect. */
const FAINT_SIGNAL = 8;
/** On a target that nothing predicts, the best tree rarely gains this much. */
const CLEAR_GAIN = 25;

function requireFittable(x: readonly ColumnSpec[], target: ColumnSpec): void {
  requireColumns("x", x, MOST_COLUMNS);
  if (x.some(({ name }) => name === target.name))
    throw new InputError("x", `includes "${target.name}", which is what y predicts. Leave it out of x.`);
  for (const column of [...x, target]) {
    if (column.type !== "categorical") bounded(column);
    else if (column.levels.length > (column === target ? MOST_CLASSES : MOST_LEVELS)) {
      const limit = column === target ? `${MOST_CLASSES} for y` : MOST_LEVELS;
      throw new InputError(
        `columns.${column.name}`,
        `has ${column.levels.length} levels, and the limit is ${limit}. Merge some.`,
      );
    }
  }
  if (target.type === "categorical" && target.levels.length < 2)
    throw new InputError("y", "has one level, so there is nothing to predict. Declare two or more.");
}

/** One loss for two classes, and otherwise one for each class against the rest. */
function* classLosses(
  target: ColumnSpec,
  levels: readonly Level[],
  rows: readonly RowStep[],
  purse: Purse,
): Steps<Loss[]> {
  const { totals } = yield* measurePolynomials({
    rows,
    cells: [{ term: { type: "levels", column: target, levels }, size: levels.length }],
    share: purse.take(SHARES.classes),
  });
  const counts = Array.from(totals, (count) => Math.max(count, 0.5, purse.deviation(SHARES.classes)));
  const losses = levels.map((level, at) =>
    logLoss(target, level, clamp(counts[at] / total(counts), [1e-9, 1 - 1e-9]), rows, purse),
  );
  return losses.length === 2 ? losses.slice(1) : losses;
}

/**
 * Predicts a class or a number from numeric and categorical columns, with curves and interactions of up to three of them.
 * Choose it when predictions matter more than coefficients. Each round measures the loss's slope and curvature in a few
 * small tables, and grows a tree on each (Maddock, Cormode, Wang, Maple and Jha, "Federated Boosted Decision Trees with
 * Differential Privacy", 2022).
 *
 * @example
 * ```ts
 * import { openBudget } from "@hushstat/accounting";
 * import { boostedTrees } from "@hushstat/learning";
 *
 * const ages = Array.from({ length: 10_000 }, (_, row) => row % 90);
 * const works = ages.map((age) => (age >= 20 && age < 65 ? "yes" : "no"));
 * const fit = boostedTrees({
 *   columns: {
 *     x: [{ name: "age", type: "numeric", bounds: [0, 120] }],
 *     y: [{ name: "works", type: "categorical", levels: ["no", "yes"] }],
 *   },
 *   epsilon: 1,
 * });
 * const { value } = await openBudget({ epsilon: 1 }).run(fit, { x: [ages], y: [works] });
 * console.log(value.predict({ age: 40 }), value.probabilities({ age: 70 }));
 * ```
 */
export const boostedTrees = defineTask({
  id: "boosted-trees",
  summary: "Gradient-boosted trees that predict a class or a number.",
  citation: 'Maddock, Cormode, Wang, Maple and Jha, "Federated Boosted Decision Trees with Differential Privacy", 2022',
  knownAs: ["xgboost", "gradient-boosting", "random-forest"],
  resultKind: "trees",
  restore: parseModel,
  notes: ["rows with a blank target are skipped", "other blanks count as a value of their own"],
  roles: { x: { types: ["numeric", "categorical"], many: true }, y: { types: ["categorical", "numeric"] } },
  options: {
    rounds: z
      .int()
      .min(1)
      .max(MOST_ROUNDS)
      .optional()
      .describe("the rounds of boosting, each a scan; by default up to 30, as the noise allows."),
  },
  uses: ["rounds"],
  *run({ x, y, rounds, random, onProgress }) {
    requireColumns("y", y, 1);
    const [[target], rows] = [y, [{ complete: y }]];
    requireFittable(x, target);
    const purse = yield* openPurse(rows, target);
    const numbers = [...x, target].filter(({ type }) => type === "numeric");
    const sketches = yield* sketchColumns(numbers.map(bounded), rows, purse, SHARES.sketches);
    const features = x.map((column) => ({ column, sketch: sketches[numbers.indexOf(column)] }));
    const targetSketch = target.type === "numeric" ? sketches[sketches.length - 1] : undefined;
    const losses = targetSketch
      ? [squaredLoss(bounded(target), targetSketch, rows, purse)]
      : yield* classLosses(target, storedColumn(target).levels ?? [], rows, purse);

    const share = (purse.left - (targetSketch ? SQUARED_LOSS_SHARE : 0)) / losses.length;
    const schedules = losses.map((loss) => scheduleOf(x.length, loss, purse, share, rounds));
    const longest = schedules.reduce((one, other) => (other.rounds > one.rounds ? other : one));
    const progress = progressOf(onProgress, longest.rounds + 1);
    const boosted = yield* together(
      ...losses.map((loss, at) =>
        boost(features, loss, schedules[at], {
          purse,
          random,
          onRound: schedules[at] === longest ? progress.step : undefined,
        }),
      ),
    );
    progress.end();

    const { mean = 0, sd = 1 } = targetSketch ?? {};
    const explained = x.map((_, place) => total(boosted.map((own) => own.explained[place])));
    const value = boostedTreesOf({
      target: storedColumn(target),
      importances: x
        .map(({ name }, place) => ({ column: name, share: explained[place] / total(explained) || 0 }))
        .sort((one, other) => other.share - one.share),
      ensembles: boosted.map(({ base, trees }) => ({
        base: mean + sd * base,
        trees: trees.map((tree) => mapLeaves(tree, (leaf) => sd * leaf)),
      })),
      columns: x.map(storedColumn),
      guarantee: null,
    });
    const warnings = targetSketch ? heapWarning(`"${target.name}"`, targetSketch) : [];
    if (schedules.every(({ signal }) => signal < FAINT_SIGNAL))
      warnings.push(`The noise is too large for the trees to learn much. ${MORE_SIGNAL}`);
    else if (boosted.every(({ bestGain }) => bestGain < CLEAR_GAIN))
      warnings.push("No tree stands out from noise and chance, so the model may predict no better than a constant.");
    return { value, ...(warnings.length > 0 && { warnings }) };
  },
});
