// The kinds of value in the text of an expression. Underneath, each but a free text is a number: a category is the place of
// its level, and a date its days since 1970.
import type { ColumnSpec, Expression, Level, TextExpression } from "@hushstat/core";
import { toNumber } from "../cells/cells.js";
import { isoDays } from "../cells/dates.js";
import { copyOf, expr, isText, toExpression } from "./build.js";

/** What an expression, or a part of one, gives. */
export interface Part {
  readonly expression: Expression;
  /** The expression gives the place of one of these. */
  readonly levels?: readonly Level[];
  /** The expression is a `text`. */
  readonly isText?: boolean;
  readonly isDate?: boolean;
  /** It is a number of days between two dates, if it is taken for a time at all. */
  readonly isDuration?: boolean;
  /** It is an INTERVAL of this many months, besides the days that the expression gives. */
  readonly months?: number;
  /** The column that it is, if it is nothing more. */
  readonly column?: ColumnSpec;
}

/** A refusal, to which the parser adds the key and the place. */
export class Misuse extends Error {
  place?: number;
}

const TRUTH_LEVELS = [false, true];

export const truth = (expression: Expression): Part => ({ expression, levels: TRUTH_LEVELS });
export const freeText = (text: TextExpression): Part => ({ expression: { op: "text", texts: [text] }, isText: true });

export function partOfColumn(column: ColumnSpec, isDate?: boolean): Part {
  const { expression } = copyOf(column);
  if (column.type === "numeric") return { expression, column, isDate: isDate ?? column.date };
  return column.type === "text" ? { expression, column, isText: true } : { expression, column, levels: column.levels };
}

export function partOfConstant(value: Level | Date | null): Part {
  if (value instanceof Date) return { expression: toExpression(toNumber(value)), isDate: true };
  if (typeof value === "string") return { expression: 0, levels: [value.normalize("NFC")] };
  return typeof value === "boolean" ? truth(Number(value)) : { expression: toExpression(value) };
}

/** The one value that a part always has, if it is a constant. */
export function constantOf({ expression, levels }: Part): Level | undefined {
  if (typeof expression !== "number") return undefined;
  return levels ? levels[expression] : expression;
}

export const isTruth = ({ levels }: Part): boolean =>
  levels?.length === 2 && levels.every((level, at) => level === TRUTH_LEVELS[at]);

/** A number. A level counts as one if it is a number, a truth value or a date. */
export function asNumber(part: Part): Expression {
  const { expression, levels, column } = part;
  if (part.isText) {
    throw new Misuse(
      `${column ? `"${column.name}"` : "this"} is text, which has no number and no order. Compare it with =, IN or LIKE, or declare its levels.`,
    );
  }
  if (part.months) throw new Misuse("months have no fixed length. Add the interval to a date, or give it in days.");
  if (!levels || isTruth(part)) return expression;
  const numbers = levels.map((level) => isoDays(level) ?? toNumber(level));
  const odd = levels.find((_, at) => Number.isNaN(numbers[at]));
  if (odd !== undefined)
    throw new Misuse(`'${odd}' is not a number or a date. Compare it with = or IN, or map it with CASE.`);
  return typeof expression === "number" ? toExpression(numbers[expression]) : expr.lookup(numbers, expression);
}

/** A text as the number that it spells, which is blank if there is none. Any other part stays as it is. */
export const spelledNumber = (part: Part): Part =>
  part.isText ? { expression: { op: "spelledNumber", texts: [asText(part)] } } : part;

/** A text. A category gives that of its level. */
export function asText({ expression, levels, column }: Part): TextExpression {
  if (isText(expression)) return expression.texts[0];
  if (expression === null) return "";
  if (!levels) throw new Misuse("a text is needed, and this is a number or a date. Map it to texts with CASE.");
  if (typeof expression === "number") return String(levels[expression] ?? "");
  if (column) return { op: "cell", column };
  const between = (first: number, last: number): TextExpression => {
    const middle = (first + last) >> 1;
    if (first === last) return String(levels[first]);
    const texts = [between(first, middle), between(middle + 1, last)] as const;
    return { op: "choose", condition: expr.atMost(expression, middle), texts };
  };
  return { op: "choose", condition: expr.isBlank(expression), texts: ["", between(0, levels.length - 1)] };
}

export const isBlankPart = (part: Part): Expression =>
  expr.isBlank(part.isText ? { op: "length", texts: [asText(part)] } : part.expression);

/** The place of a value among other levels, or `absent` where it is none of them. */
export function placeAmong(levels: readonly Level[], value: Part, absent: number | null = null): Expression {
  if (!value.levels) {
    const isLevel = (level: Level): Expression =>
      value.isText
        ? { op: "sameText", texts: [asText(value), String(level)] }
        : expr.equal(value.expression, isoDays(level) ?? toNumber(level));
    return levels.reduce<Expression>((other, level, at) => expr.if(isLevel(level), at, other), absent);
  }
  const places = value.levels.map((own) => levels.findIndex((level) => String(level) === String(own)));
  if (places.every((place, at) => place === at)) return value.expression;
  if (typeof value.expression === "number") return places[value.expression] < 0 ? absent : places[value.expression];
  const place = expr.lookup(places, value.expression);
  return places.includes(-1) ? expr.if(expr.less(place, 0), absent, place) : place;
}

/** The first of `branches` whose condition holds, or else the last, which has none. They are made values of one kind. */
export function firstThat(conditions: readonly Expression[], branches: readonly Part[]): Part {
  if (branches.some((part) => part.isText)) {
    return freeText(
      branches
        .map(asText)
        .reduceRight((rest, then, at) => ({ op: "choose", condition: conditions[at], texts: [then, rest] })),
    );
  }
  const chosen = (expressions: readonly Expression[]): Expression =>
    expressions.reduceRight((rest, then, at) => expr.if(conditions[at], then, rest));
  const filled = branches.filter(({ expression }) => expression !== null);
  if (filled.length === 0 || filled.some(({ levels }) => !levels))
    return { expression: chosen(branches.map(asNumber)), ...timeKindOf(branches) };
  const levels = filled.every(isTruth)
    ? TRUTH_LEVELS
    : [...new Map(filled.flatMap((part) => part.levels ?? []).map((level) => [String(level), level])).values()];
  return {
    expression: chosen(branches.map((part) => (part.expression === null ? null : placeAmong(levels, part)))),
    levels,
  };
}

/** Whether one of several values, whichever is picked, is a date or a duration. */
export const timeKindOf = (parts: readonly Part[]): Pick<Part, "isDate" | "isDuration"> => ({
  isDate: parts.some((part) => part.isDate),
  isDuration: parts.some((part) => part.isDuration),
});

export function asCondition(part: Part): Expression {
  if (part.expression === null || isTruth(part)) return part.expression;
  if (part.levels?.every((level) => typeof level === "boolean")) return asNumber(part);
  throw new Misuse("a condition is needed. Compare the value, as in age >= 18 or smoker = 'yes'.");
}

/** The place of a value among declared levels. A condition gives the first of two levels where it is false. */
export function asLevelOf(levels: readonly Level[], value: Part): Expression {
  const stray = value.levels?.find((own) => !levels.some((level) => String(level) === String(own)));
  if (stray === undefined) return placeAmong(levels, value);
  if (isTruth(value) && levels.length === 2) return value.expression;
  throw new Misuse(`it can give '${stray}', which is not among the column's levels. Add it, or remove the levels.`);
}

/** An argument that must be written out, such as a pattern or a unit of time. */
export function constantText(part: Part, what: string): string {
  const value = constantOf(part);
  if (typeof value === "string") return value;
  throw new Misuse(`${what} must be a constant in 'single quotes'.`);
}

/** A function's least and most arguments, and what it makes of them. */
export type PartFunction = readonly [least: number, most: number, make: (...parts: Part[]) => Part];
