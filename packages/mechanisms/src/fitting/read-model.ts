// From a regression's options to what it computes in each row, and from its coefficients back to predictions.
import {
  InputError,
  suggest,
  type Coefficient,
  type ColumnSpec,
  type Expression,
  type NamedColumn,
} from "@hushstat/core";
import {
  columnVariable,
  expr,
  formulaMatrix,
  namesIn,
  parseFormula,
  plainMatrix,
  predictorsOf,
  refuseFormulaAt,
  tableOf,
  variableOf,
  Workspace,
  type ModelMatrix,
  type Variable,
} from "@hushstat/data/internal";
import type { ColumnOption } from "../bounding/encoder.js";
import { inverseLink, joinedInPairs, type Scoring } from "../bounding/linear-scoring.js";
import { countPoints, requireModelInput, toColumns, type Points } from "../bounding/points.js";
import { namedWeights, splitWeights } from "../plans/weights.js";
import { times } from "./terms.js";

/** What a regression is of. */
export interface ModelOptions {
  /** The columns besides the outcomes. Without a formula each is a term, but for the weights. */
  readonly features: readonly ColumnOption[];
  /** The response; or a time and an event. */
  readonly outcomes: readonly ColumnOption[];
  readonly formula?: string;
  readonly weights?: string;
}

/** A regression as expressions on some columns. */
export interface ReadModel {
  readonly matrix: ModelMatrix;
  readonly outcomes: readonly Variable[];
  /** Each row's weight, from 0 to 1. */
  readonly weight: Expression;
  /** The columns that it reads. */
  readonly columns: readonly ColumnSpec[];
  /** The columns that a prediction needs, with the fills that applied. */
  readonly inputs: readonly ColumnOption[];
}

/** Each feature's name. One that has none is called by its place. */
export function featureNames(features: readonly Pick<ColumnOption, "name">[]): string[] {
  return features.map(({ name }, index) => name ?? `x${index + 1}`);
}

/** Columns that are known by their places alone, as cells in memory are. */
export const placeholders = (declared: readonly unknown[]): ColumnSpec[] =>
  declared.map((_, place) => ({ name: String(place), type: "text" }));

/** A source's column, read as the options describe it. Its own fill comes first. */
function readAs(column: ColumnSpec, { levels, bounds, missing: given }: ColumnOption): ColumnSpec {
  const { name, public: isPublic } = column;
  const fill = [column.missing, given].find((rule) => rule !== undefined && rule !== "skip");
  if (!levels)
    return { name, public: isPublic, type: "numeric", bounds, missing: typeof fill === "number" ? fill : undefined };
  const missing = levels.find((level) => String(level) === String(fill) && fill !== undefined);
  return { name, public: isPublic, type: "categorical", levels, missing };
}

/** A formula's outcomes must be those that the task takes: one, or the two of `Surv`. */
function parseWithOutcomes(text: string, count: number): ReturnType<typeof parseFormula> {
  const formula = parseFormula(text);
  const { outcomes } = formula;
  if (outcomes.length < count)
    refuseFormulaAt(outcomes[0], "the outcome must be a time and an event. Write Surv(time, event).");
  if (outcomes.length > count) refuseFormulaAt(outcomes[0], "this task takes no Surv. Use cox-regression.");
  const constant = outcomes.find((outcome) => namesIn([outcome]).length === 0);
  return constant ? refuseFormulaAt(constant, "the outcome must read a column. Name one, without quotes.") : formula;
}

/** The columns that an analysis's formula and weights name. Each outcome's first goes to `y`, and all others to `x`. */
export function columnsNamed(options: Readonly<Record<string, unknown>>, outcomeCount: number): NamedColumn[] {
  const { formula: text, x, y } = options;
  const weights = namedWeights(options, "x");
  if (text === undefined) {
    if (![x].flat().includes(options.weights ?? null)) return weights;
    throw new InputError("weights", `"${options.weights}" is also in x. To make it a term too, write a formula.`);
  }
  if (typeof text !== "string") throw new InputError("formula", 'must be text, such as "y ~ age + sex".');
  if ((x ?? y) !== undefined)
    throw new InputError(x === undefined ? "y" : "x", "cannot go with a formula. Remove one of them.");
  const formula = parseWithOutcomes(text, outcomeCount);
  const outcomes = formula.outcomes.map((outcome) => namesIn([outcome])[0]);
  const others = namesIn([...predictorsOf(formula), ...formula.outcomes]).filter((name) => !outcomes.includes(name));
  return [
    ...outcomes.map((name) => ({ option: "formula", name, role: "y" }) as const),
    ...others.map((name) => ({ option: "formula", name, role: "x" }) as const),
    ...weights.filter(({ name }) => ![...outcomes, ...others].includes(name)),
  ];
}

function weightOf(name: string | undefined, columns: ReadonlyMap<string, ColumnSpec>): Expression {
  if (name === undefined) return 1;
  const column = columns.get(name);
  if (!column)
    throw new InputError("weights", `"${name}" is not among the features. ${suggest(name, [...columns.keys()])}`);
  splitWeights([{ ...column, name }], { weights: name });
  const { value, bounds } = columnVariable(name, column);
  return expr.divide(value, bounds[1]);
}

/** Reads a regression on a source's columns, which stand for the features and then the outcomes. It refuses what cannot work. */
export function readModel(options: ModelOptions, source?: readonly ColumnSpec[]): ReadModel {
  const { features, outcomes, formula: text, weights } = options;
  const declared = [...features, ...outcomes];
  const names = [
    ...featureNames(features),
    ...outcomes.map(({ name }, at) => name ?? (at ? "event" : outcomes[1] ? "time" : "y")),
  ];
  const all = (source ?? placeholders(declared)).map((column, place) => readAs(column, declared[place]));
  // Of a feature and an outcome with one name, the feature is meant.
  const byName = new Map(all.map((column, place) => [names[place], column] as const).reverse());
  const weight = weightOf(weights, byName);
  const inputAt = (place: number): ColumnOption =>
    all[place].missing === undefined ? declared[place] : { ...declared[place], missing: all[place].missing };

  if (text === undefined) {
    const terms = [...features.keys()].filter((place) => names[place] !== weights);
    const variables = all.map((column, place) => columnVariable(names[place], column));
    const matrix = plainMatrix(terms.map((place) => variables[place]));
    const inputs = terms.map((place) => (weights ? { ...inputAt(place), name: names[place] } : inputAt(place)));
    return { matrix, outcomes: variables.slice(features.length), weight, columns: all, inputs };
  }
  const formula = parseWithOutcomes(text, outcomes.length);
  const predictors = namesIn(predictorsOf(formula));
  const used = new Set([...predictors, ...namesIn(formula.outcomes), weights]);
  const places = [...names.keys()].filter((place) => used.has(names[place]) && byName.get(names[place]) === all[place]);
  return {
    matrix: formulaMatrix(formula, byName),
    outcomes: formula.outcomes.map((outcome) => variableOf(outcome, { columns: byName })),
    weight,
    columns: places.map((place) => all[place]),
    inputs: places
      .filter((place) => predictors.includes(names[place]))
      .map((place) => ({ ...inputAt(place), name: names[place] })),
  };
}

/** What a stored model needs in order to predict. */
export interface Predictors {
  readonly columns: readonly ColumnOption[];
  readonly formula?: string;
}

/** A stored model's matrix, on a source's columns in the order of its own. */
export function matrixOfModel({ columns, formula }: Predictors, source = placeholders(columns)): ModelMatrix {
  const named = featureNames(columns).map((name, place) => [name, readAs(source[place], columns[place])] as const);
  if (formula !== undefined) return formulaMatrix(parseFormula(formula), new Map(named));
  return plainMatrix(named.map(([name, column]) => columnVariable(name, column)));
}

/** The linear predictor, with its offset. A coefficient before those of the regressors is the intercept. */
export function predictorOfModel(
  { regressors, offset }: ModelMatrix,
  coefficients: readonly Coefficient[],
): Expression {
  const lead = coefficients.length - regressors.length;
  const parts = regressors.map(({ value }, at) => times(coefficients[lead + at].estimate, value));
  return joinedInPairs([lead ? coefficients[0].estimate : 0, ...parts, offset?.value ?? 0], expr.add);
}

/** An expression's value for each of some raw rows, which is NaN where it reads a blank. */
export function valuesOnRows(expression: Expression, columns: readonly ColumnOption[], rows: Points): Float64Array {
  const count = countPoints(rows, "rows");
  requireModelInput(rows, columns, "rows");
  const cells = toColumns(
    rows,
    columns.map(({ name }) => name),
  );
  const table = tableOf(
    count,
    placeholders(columns).map((column, place) => [column, cells[place]]),
  );
  return new Workspace(table).values([expression], table)[0];
}

/** What a model that has a formula predicts, as an expression on the raw columns. */
export function formulaScoring(
  model: Predictors & { readonly coefficients: readonly Coefficient[]; readonly link: "identity" | "logit" | "log" },
): Scoring {
  const { columns, coefficients, link } = model;
  const expression = (source: readonly ColumnSpec[]): Expression =>
    inverseLink(link, predictorOfModel(matrixOfModel(model, [...source]), coefficients));
  return { inputs: featureNames(columns), isProbability: link === "logit", expression };
}
