// Models as expressions, so that one package can judge another's model on private rows without importing it.
import { InputError, type Coefficient, type ColumnSpec, type Expression, type Level } from "@hushstat/core";
import { clamp, expr, levelIndexer, toNumber } from "@hushstat/data/internal";
import type { ColumnOption } from "./encoder.js";

/** What a model predicts, as an expression. A model object exports it from a method named `scoring`. */
export interface Scoring {
  /** The names of the columns that it reads. */
  readonly inputs: readonly string[];
  /** The levels that it tells apart, if it knows them. Unless it `isProbability`, it gives the place of one. */
  readonly classes?: readonly Level[];
  /** It gives the probability of the second of two classes. */
  readonly isProbability: boolean;
  /** The prediction from these columns, which are in the order of `inputs`. */
  expression(columns: readonly ColumnSpec[]): Expression;
}

/** Joins values in pairs, and those in pairs again. An engine needs a subquery for each level of an expression. */
export function joinedInPairs(
  values: readonly Expression[],
  join: (first: Expression, second: Expression) => Expression,
): Expression {
  if (values.length === 1) return values[0];
  const half = values.length >> 1;
  return join(joinedInPairs(values.slice(0, half), join), joinedInPairs(values.slice(half), join));
}

/** The probability that some log odds stand for. */
export const chanceOf = (logOdds: Expression): Expression =>
  expr.divide(1, expr.add(1, expr.exp(expr.least(expr.subtract(0, logOdds), 200))));

/** Refuses a column that is a number where the model has levels, or the reverse. */
export function requireReadable({ levels }: ColumnOption, { name, type }: ColumnSpec): void {
  if (!levels === (type === "numeric")) return;
  const wanted = levels ? "with the model's levels" : "as a number";
  throw new InputError(`columns.${name}`, `is ${type}, which the model cannot read. Declare it ${wanted}.`);
}

/** The prediction that a linear predictor stands for. */
export const inverseLink = (link: "identity" | "logit" | "log", predictor: Expression): Expression =>
  link === "logit" ? chanceOf(predictor) : link === "log" ? expr.exp(expr.least(predictor, 200)) : predictor;

/** A column's part of a linear predictor. Blanks and strays count as `createEncoder` has them. */
function partOf({ bounds, levels, missing }: ColumnOption, column: ColumnSpec, weights: readonly number[]): Expression {
  requireReadable({ levels }, column);
  if (levels) {
    const blank = levelIndexer(levels, 0)(missing);
    return expr.lookup([0, ...weights], { op: "term", term: { type: "levels", column, levels, blank, other: blank } });
  }
  if (!bounds) return expr.multiply(expr.coalesce(column, toNumber(missing)), weights[0]);
  const [centre, radius] = [bounds[0] / 2 + bounds[1] / 2, (bounds[1] - bounds[0]) / 2];
  const value = expr.add(expr.multiply({ op: "scaled", column, bounds }, radius), centre);
  return expr.multiply(expr.coalesce(value, clamp(missing, bounds)), weights[0]);
}

/** A linear model whose coefficients, after any intercept, are those of `createEncoder(columns)` in their own units. */
export function linearScoring(model: {
  readonly columns: readonly ColumnOption[];
  readonly coefficients: readonly Pick<Coefficient, "estimate">[];
  readonly link: "identity" | "logit" | "log";
}): Scoring {
  const { columns, coefficients, link } = model;
  const expression = (sources: readonly ColumnSpec[]): Expression => {
    const weights = coefficients.map(({ estimate }) => estimate);
    const own = columns
      .toReversed()
      .map(({ levels }) => weights.splice(weights.length - (levels ? levels.length - 1 : 1)));
    const parts = own.reverse().map((list, at) => partOf(columns[at], sources[at], list));
    const predictor = joinedInPairs([weights[0] ?? 0, ...parts], expr.add);
    return inverseLink(link, predictor);
  };
  return { inputs: columns.map(({ name }, at) => name ?? `x${at + 1}`), isProbability: link === "logit", expression };
}
