// The columns that a regression is fitted on, from a formula or from a plain list.
import type { ColumnSpec, Expression, Interval } from "@hushstat/core";
import { expr, LARGEST } from "../expressions/build.js";
import { rangeOf } from "../expressions/range.js";
import { refuseAt } from "./syntax.js";
import type { Formula, FormulaTerm } from "./terms.js";
import { numberOf } from "./values.js";
import { variableOf, type Variable } from "./variables.js";

/** The number that one coefficient multiplies. */
export interface Regressor extends Pick<Variable, "name" | "value" | "bounds" | "column"> {
  /** It is 1 for the rows of a level, or of a combination of levels, and otherwise 0. */
  readonly isLevel: boolean;
}

/** The right side of a regression. */
export interface ModelMatrix {
  readonly regressors: readonly Regressor[];
  readonly hasIntercept: boolean;
  /** At most this many regressors are not zero in one row. */
  readonly mostNonZero: number;
  /** What is added to the linear predictor with no coefficient, and the most that it can be. */
  readonly offset?: { readonly value: Expression; readonly bounds: Interval };
  /** Values that can be blank though no column is. Such a row is left out. */
  readonly gaps: readonly Expression[];
}

/** Beyond this many, a formula is refused before its products are made. */
const MOST_REGRESSORS = 1000;

function regressorsOf(variable: Variable, keepsReference: boolean): Regressor[] {
  const { name, value, levels, reference = 0 } = variable;
  if (!levels) return [{ ...variable, isLevel: false }];
  const others = [...levels.keys()].filter((place) => place !== reference);
  return [...(keepsReference ? [reference] : []), ...others].map((place) => ({
    name: `${name}=${levels[place]}`,
    value: expr.equal(value, place),
    bounds: [0, 1],
    isLevel: true,
  }));
}

function times(first: Regressor, second: Regressor): Regressor {
  const corners = first.bounds.flatMap((one) => second.bounds.map((other) => one * other));
  return {
    name: `${first.name}:${second.name}`,
    value: expr.multiply(first.value, second.value),
    bounds: [Math.min(...corners), Math.max(...corners)],
    isLevel: first.isLevel && second.isLevel,
  };
}

/** An intercept, each number, and each level but the first. */
export function plainMatrix(variables: readonly Variable[]): ModelMatrix {
  const regressors = variables.flatMap((variable) => regressorsOf(variable, false));
  return { regressors, hasIntercept: true, mostNonZero: variables.length, gaps: [] };
}

function offsetOf({ offsets }: Formula, columns: ReadonlyMap<string, ColumnSpec>): ModelMatrix["offset"] {
  if (offsets.length === 0) return undefined;
  const [first, ...others] = offsets.map((node) => numberOf(node, { columns, isOffset: true }));
  const value = expr.add(first, ...others);
  const bounds = rangeOf(value) ?? [NaN, NaN];
  if (!(Math.abs(bounds[1]) < LARGEST)) refuseAt(offsets[0], "this has no upper bound. Narrow its columns' bounds.");
  return { value, bounds };
}

/**
 * The regressors of a formula, coded as R codes them. A category loses its reference level only where an earlier term
 * already accounts for that level's rows.
 */
export function formulaMatrix(formula: Formula, columns: ReadonlyMap<string, ColumnSpec>): ModelMatrix {
  const { terms, hasIntercept } = formula;
  const used = new Map([...new Set(terms.flat())].map((at) => [at, variableOf(formula.variables[at], { columns })]));
  const variableAt = (place: number): Variable => used.get(place) as Variable;
  let [hasConstant, count] = [hasIntercept, 0];

  const coded = (term: FormulaTerm, index: number): Regressor[] => {
    const node = formula.variables[term[0]];
    const isWhole = term.map((place) => {
      const rest = term.filter((other) => other !== place);
      if (rest.length === 0) return !hasConstant;
      return !terms.slice(0, index).some((earlier) => rest.every((other) => earlier.includes(other)));
    });
    if (term.every((place, at) => variableAt(place).levels && isWhole[at])) {
      if (hasConstant) refuseAt(node, "these levels add up to the intercept. Write * in place of :, or add - 1.");
      hasConstant = true;
    }
    const parts = term.map((place, at) => regressorsOf(variableAt(place), isWhole[at]));
    count += parts.reduce((size, { length }) => size * length, 1);
    if (count > MOST_REGRESSORS)
      refuseAt(node, `this passes the limit of ${MOST_REGRESSORS} coefficients. Drop terms, or merge levels.`);
    return parts.reduce((made, next) => next.flatMap((second) => made.map((first) => times(first, second))));
  };
  const regressors = terms.flatMap((term, index) => {
    const own = coded(term, index);
    if (own.some(({ bounds }) => bounds.some((end) => Math.abs(end) >= LARGEST)))
      refuseAt(formula.variables[term[0]], "this product is too large for a number. Narrow its columns' bounds.");
    return own;
  });
  const names = regressors.map(({ name }) => name);
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice) refuseAt(formula.variables[0], `two terms give the coefficient ${twice}. Remove one.`);

  const offset = offsetOf(formula, columns);
  const gaps = [...used.values()].filter(({ hasGaps }) => hasGaps).map(({ value }) => value);
  return { regressors, hasIntercept, mostNonZero: terms.length, offset, gaps: offset ? [...gaps, offset.value] : gaps };
}
