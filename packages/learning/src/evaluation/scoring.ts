// The prediction to be judged: a column, or a model of any package that can give itself as an expression.
import { InputError, parseWith, type ColumnSpec, type Expression, type Interval, type Level } from "@hushstat/core";
import { attempt, createEncoder, expr, INTERCEPT, option } from "@hushstat/mechanisms";
import { formulaScoring, linearScoring, matrixOfModel, type Scoring } from "@hushstat/mechanisms/internal";
import * as z from "zod";
import { parseModel, storedFields } from "../models/parse-model.js";
import { MODEL_FORMAT } from "../models/stored.js";
import { bounded, standardised } from "../survey/columns.js";
import { treesScoring } from "../trees/model.js";

/** What is predicted for a row. */
export type Prediction = { readonly expression: Expression } & (
  | { readonly type: "number"; readonly bounds?: Interval }
  /** Of the second of the truth's two levels. */
  | { readonly type: "probability" }
  /** The place of one of the truth's levels. */
  | { readonly type: "class" }
);

/** The first stored form of a linear model. */
const linearModel = z
  .object({
    columns: z
      .array(
        z.object({
          name: z.string().optional(),
          bounds: option.bounds.optional(),
          levels: option.levels.optional(),
          missing: option.level.optional(),
        }),
      )
      .min(1),
    coefficients: z.array(z.object({ name: z.string(), estimate: z.number() })),
    link: z.enum(["identity", "logit", "log"]),
    formula: z.string().optional(),
  })
  .refine(({ columns, coefficients, formula }) => {
    const matrix = formula === undefined ? undefined : attempt(() => matrixOfModel({ columns, formula }));
    if (formula !== undefined && !matrix) return false;
    const names = (matrix?.regressors ?? createEncoder(columns).features).map(({ name }) => name);
    const hasIntercept = matrix?.hasIntercept ?? coefficients.length > names.length;
    const given = coefficients.map(({ name }) => name);
    return JSON.stringify(given) === JSON.stringify(hasIntercept ? [INTERCEPT, ...names] : names);
  }, "has coefficients that do not match its columns. Store it again.");

/** Its other keys, which do not bear on predictions. A key that is not known here might. */
const IDLE_KEYS = [
  "format",
  "version",
  "kind",
  "covariance",
  "confidence",
  "scale",
  "guarantee",
  "outcome",
  "ratioName",
];

const isKnownLinear = (stored: Record<string, unknown>): boolean =>
  stored.kind === "linear" &&
  stored.version === 1 &&
  Object.keys(stored).every((key) => key in linearModel.shape || IDLE_KEYS.includes(key));

const OTHERWISE = "Put its predictions in a column, and name that as x.";

function scoringOfStored(stored: Record<string, unknown>): Scoring {
  if (stored.format === "hushstat-model" && isKnownLinear(stored)) {
    const { formula, ...model } = parseWith(linearModel, stored);
    return formula === undefined ? linearScoring(model) : formulaScoring({ ...model, formula });
  }
  if (stored.format === "hushstat-model")
    throw new InputError("", `is a stored "${stored.kind}" model in a form that evaluate cannot read. ${OTHERWISE}`);
  if (stored.format !== MODEL_FORMAT)
    throw new InputError(
      "",
      `must be a model of boosted-trees or of a linear regression, or its stored form. ${OTHERWISE}`,
    );
  const model = parseModel(stored);
  if (model.kind === "boosted-trees") return treesScoring(model);
  throw new InputError(
    "",
    `is from ${model.kind}, which predicts no truth. Give one from boosted-trees or a regression.`,
  );
}

/** A model, its stored form or the text of that, as an expression. */
export function scoringOf(model: unknown): Scoring {
  const { scoring } = Object(model) as { scoring?: () => Scoring };
  try {
    return typeof scoring === "function" ? scoring.call(model) : scoringOfStored(storedFields(model));
  } catch (error) {
    if (!(error instanceof InputError) || error.path === "model") throw error;
    throw new InputError(error.path ? `model.${error.path}` : "model", error.problem);
  }
}

/** The place of each of some classes among the truth's levels. */
function placesAmong(classes: readonly Level[], truth: ColumnSpec, path: string): number[] {
  if (truth.type !== "categorical")
    throw new InputError("y", `must have levels, since ${path} predicts a class. Declare them: ${classes.join(", ")}.`);
  const places = classes.map((own) => truth.levels.findIndex((level) => String(level) === String(own)));
  const stray = classes[places.indexOf(-1)];
  if (stray !== undefined)
    throw new InputError(path, `can predict "${stray}", which is no level of y. Declare the same levels.`);
  return places;
}

function ofModel(scoring: Scoring, x: readonly ColumnSpec[], truth: ColumnSpec): Prediction {
  const { inputs, classes, isProbability } = scoring;
  const unused = x.find(({ name }) => !inputs.includes(name));
  if (unused)
    throw new InputError(
      "x",
      `names "${unused.name}", which the model does not read. Give a score or a model, not both.`,
    );
  const sources = inputs.map((input) => {
    const column = x.find(({ name }) => name === input);
    if (!column) throw new InputError("x", `lacks "${input}", which the model reads. Add it.`);
    return column;
  });
  const expression = scoring.expression(sources);
  // A probability may also be judged against a truth that is declared as a number, 0 or 1.
  if (!classes || (isProbability && truth.type === "numeric"))
    return isProbability && truth.type !== "numeric"
      ? { type: "probability", expression }
      : { type: "number", expression };
  const places = placesAmong(classes, truth, "model");
  if (!isProbability) return { type: "class", expression: expr.lookup(places, expression) };
  return { type: "probability", expression: places[1] === 1 ? expression : expr.subtract(1, expression) };
}

/** What `x`, or a model that reads `x`, predicts of the truth. */
export function predictionOf(model: unknown, x: readonly ColumnSpec[], truth: ColumnSpec): Prediction {
  if (model !== undefined) return ofModel(scoringOf(model), x, truth);
  if (x.length !== 1) throw new InputError("x", "must name one column of scores, unless a model is given.");
  const [column] = x;
  if (column.type === "categorical")
    return { type: "class", expression: expr.lookup(placesAmong(column.levels, truth, "x"), column) };
  const { bounds } = bounded(column);
  // Clamped as it is, a score that equals a threshold stays equal to it.
  const expression = expr.coalesce(
    expr.least(expr.greatest(column, bounds[0]), bounds[1]),
    standardised(bounded(column)),
  );
  const isProbability = truth.type === "categorical" && bounds[0] >= 0 && bounds[1] <= 1;
  return isProbability ? { type: "probability", expression } : { type: "number", expression, bounds };
}
