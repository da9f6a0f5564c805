// The kinds of value in the text of an expression. Underneath, each is a number: a category is the place of its level.
import type { ColumnSpec, Expression, Level } from "@hushstat/core";
import { toNumber } from "../cells/cells.js";
import { isoDays } from "../cells/dates.js";
import { expr, toExpression } from "./build.js";

/** What an expression gives. With `levels`, it gives the place of one of them. */
export interface Value {
  readonly expression: Expression;
  readonly levels?: readonly Level[];
}

/** A part of an expression. A column of free text has no number, and can only be compared with constants. */
export type Part = Value | { readonly text: ColumnSpec };

/** A refusal, to which the parser adds the key and the place. */
export class Misuse extends Error {
  place?: number;
}

const TRUTH_LEVELS = [false, true];

export const truth = (expression: Expression): Value => ({ expression, levels: TRUTH_LEVELS });
export const constant = (level: Level): Value => ({ expression: 0, levels: [level] });

export const isTruth = ({ levels }: Value): boolean =>
  levels?.length === 2 && levels.every((level, at) => level === TRUTH_LEVELS[at]);

export function asValue(part: Part): Value {
  if ("expression" in part) return part;
  throw new Misuse(
    `"${part.text.name}" is text, which can only be compared with a 'value'. Declare its levels to do more.`,
  );
}

/** A number. A level counts as one if it is a number, a truth value or a date. */
export function asNumber(part: Part): Expression {
  const value = asValue(part);
  const { expression, levels } = value;
  if (!levels || isTruth(value)) return expression;
  const numbers = levels.map((level) => isoDays(level) ?? toNumber(level));
  const odd = levels.find((_, at) => Number.isNaN(numbers[at]));
  if (odd !== undefined)
    throw new Misuse(`'${odd}' is not a number or a date. Compare it with = or IN, or map it with CASE.`);
  return typeof expression === "number" ? toExpression(numbers[expression]) : expr.lookup(numbers, expression);
}

/** The place of a value among other levels, or `absent` where it is none of them. */
export function placeAmong(levels: readonly Level[], value: Value, absent: number | null = null): Expression {
  if (!value.levels) {
    const isLevel = (level: Level): Expression => expr.equal(value.expression, isoDays(level) ?? toNumber(level));
    return levels.reduce<Expression>((other, level, at) => expr.if(isLevel(level), at, other), absent);
  }
  const places = value.levels.map((own) => levels.findIndex((level) => String(level) === String(own)));
  if (places.every((place, at) => place === at)) return value.expression;
  if (typeof value.expression === "number") return places[value.expression] < 0 ? absent : places[value.expression];
  const place = expr.lookup(places, value.expression);
  return places.includes(-1) ? expr.if(expr.less(place, 0), absent, place) : place;
}

/** Values that stand in one place, as the branches of a CASE do, as numbers of one kind. */
export function alike(parts: readonly Part[]): { expressions: Expression[]; levels?: readonly Level[] } {
  const values = parts.map(asValue);
  const filled = values.filter(({ expression }) => expression !== null);
  if (filled.length === 0 || filled.some(({ levels }) => !levels)) return { expressions: values.map(asNumber) };
  const levels = [
    ...new Map(filled.flatMap((value) => value.levels ?? []).map((level) => [String(level), level])).values(),
  ];
  return { expressions: values.map((value) => (value.expression === null ? null : placeAmong(levels, value))), levels };
}

export function asCondition(part: Part): Expression {
  const value = asValue(part);
  if (value.expression === null || isTruth(value)) return value.expression;
  if (value.levels?.every((level) => typeof level === "boolean")) return asNumber(value);
  throw new Misuse("a condition is needed. Compare the value, as in age >= 18 or smoker = 'yes'.");
}

/** The place of a value among declared levels. A condition gives the first of two levels where it is false. */
export function asLevelOf(levels: readonly Level[], value: Value): Expression {
  const stray = value.levels?.find((own) => !levels.some((level) => String(level) === String(own)));
  if (stray === undefined) return placeAmong(levels, value);
  if (isTruth(value) && levels.length === 2) return value.expression;
  throw new Misuse(`it can give '${stray}', which is not among the column's levels. Add it, or remove the levels.`);
}
