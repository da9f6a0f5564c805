// Makes expressions. Each helper takes columns, numbers and other expressions alike.
import {
  InputError,
  type ColumnSpec,
  type DerivedColumn,
  type Expression,
  type Level,
  type Operator,
  type RowVector,
} from "@hushstat/core";

/** An expression, or a column that stands for its own number. A category stands for the place of its level, from 0. */
export type Operand = Expression | ColumnSpec;

/** Within these sizes no product or quotient of two values can overflow or underflow, which would fail in some engines. */
export const [SMALLEST, LARGEST] = [1e-100, 1e100];

/** A number as expressions hold it. NaN stands for a blank. */
export function fit(value: number): number {
  const size = Math.abs(value);
  return size <= LARGEST ? (size < SMALLEST ? 0 : value) : NaN;
}

export function toExpression(operand: Operand): Expression {
  if (typeof operand === "number") return Number.isNaN(fit(operand)) ? null : fit(operand);
  if (operand === null || "op" in operand) return operand;
  if (operand.type === "numeric") return { op: "column", column: operand };
  if (operand.type === "categorical")
    return { op: "term", term: { type: "levels", column: operand, levels: operand.levels } };
  throw new InputError(
    `columns.${operand.name}`,
    "is text, which has no number. Compare it with a value, or declare its levels.",
  );
}

/** The text of a column of text or of a category. */
export const textOf = (column: ColumnSpec): Expression => ({ op: "text", texts: [{ op: "cell", column }] });

export const isText = (expression: Expression): expression is Extract<Expression, { op: "text" }> =>
  typeof expression === "object" && expression?.op === "text";

/** A column under another name. Its fill is applied on the way, so the copy has none. */
export const copyOf = (column: ColumnSpec, name = column.name): DerivedColumn => ({
  column: { ...column, name, missing: undefined, public: undefined },
  expression: column.type === "text" ? textOf(column) : toExpression(column),
});

const apply = (op: Operator, ...operands: Operand[]): Expression => ({ op, of: operands.map(toExpression) });
const unary =
  (op: Operator) =>
  (value: Operand): Expression =>
    apply(op, value);
const binary =
  (op: Operator) =>
  (first: Operand, second: Operand): Expression =>
    apply(op, first, second);
const chained =
  (op: Operator) =>
  (first: Operand, ...others: Operand[]): Expression =>
    others.reduce<Expression>((result, next) => apply(op, result, next), toExpression(first));

const choose = (condition: Operand, then: Operand, otherwise: Operand): Expression =>
  apply("if", condition, then, otherwise);
const isZero = (value: Operand): Expression => apply("equal", value, 0);

/** False wins over a blank, as in SQL. */
function and(first: Operand, second: Operand): Expression {
  const [one, other] = [isZero(first), isZero(second)];
  return choose(one, 0, choose(other, 0, isZero(apply("add", one, other))));
}

/** The place of the least value, from 0. Of equal ones the first counts. */
function argmin(first: Operand, ...others: Operand[]): Expression {
  let [least, place]: Expression[] = [toExpression(first), 0];
  others.map(toExpression).forEach((value, before) => {
    [least, place] = [apply("least", least, value), choose(apply("less", value, least), before + 1, place)];
  });
  return choose(apply("blank", least), null, place);
}

/** The helpers that make expressions. A condition is 1, 0 or blank. */
export const expr = {
  add: /* @__PURE__ */ chained("add"),
  subtract: /* @__PURE__ */ binary("subtract"),
  multiply: /* @__PURE__ */ chained("multiply"),
  divide: /* @__PURE__ */ binary("divide"),
  floor: /* @__PURE__ */ unary("floor"),
  abs: /* @__PURE__ */ unary("abs"),
  sqrt: /* @__PURE__ */ unary("sqrt"),
  ln: /* @__PURE__ */ unary("ln"),
  exp: /* @__PURE__ */ unary("exp"),
  least: /* @__PURE__ */ chained("least"),
  greatest: /* @__PURE__ */ chained("greatest"),
  less: /* @__PURE__ */ binary("less"),
  atMost: /* @__PURE__ */ binary("atMost"),
  equal: /* @__PURE__ */ binary("equal"),
  isBlank: /* @__PURE__ */ unary("blank"),
  if: choose,
  not: isZero,
  and,
  or: (first: Operand, second: Operand): Expression => isZero(and(isZero(first), isZero(second))),
  /** The first value, or the second where that is blank. */
  coalesce(first: Operand, second: Operand): Expression {
    const value = toExpression(first);
    return choose(apply("blank", value), second, value);
  },
  /** Whether a category or a text is one of these values. */
  isIn: (column: ColumnSpec, levels: readonly Level[]): Expression => ({
    op: "term",
    term: { type: "levels", column, levels, codes: levels.map(() => 1), other: 0 },
  }),
  lookup: (table: readonly number[], index: Operand): Expression => ({
    op: "lookup",
    index: toExpression(index),
    table,
  }),
  argmin,
  norm: (vector: RowVector): Expression => ({ op: "norm", vector }),
  dot: (vector: RowVector, weights: ArrayLike<number>): Expression => ({ op: "dot", vector, weights }),
};
