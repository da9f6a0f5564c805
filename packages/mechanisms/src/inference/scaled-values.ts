// Columns as expressions from 0 to 1.
import { InputError, type ColumnSpec, type Expression, type Interval } from "@hushstat/core";
import { expr, toExpression, type Operand } from "@hushstat/data/internal";
import { boundedValue } from "../measure/bounded-values.js";

/** A value clamped to its bounds, and then scaled from them to [0, 1]. A blank stays blank. */
export function scaledToUnit(value: Operand, [low, high]: Interval): Expression {
  return expr.divide(expr.subtract(expr.least(expr.greatest(value, low), high), low), high - low);
}

/** A weight clamped to its bounds, over its upper bound. */
export function relativeWeight(weights: ColumnSpec): Expression {
  const [low, high] = boundedValue(weights).bounds;
  return expr.divide(expr.least(expr.greatest(weights, low), high), high);
}

/** A column of two levels as 0 for the first and 1 for the second. `role` and `meaning` are for the refusal of any other. */
export function binaryValue(column: ColumnSpec, role: string, meaning: string): Expression {
  if (column.type === "categorical" && column.levels.length === 2) return toExpression(column);
  const found = column.type === "categorical" ? `has ${column.levels.length} levels` : `is ${column.type}`;
  throw new InputError(
    role,
    `"${column.name}" ${found}, and must have two levels: ${meaning}. Declare just those two, or derive such a column with an expression.`,
  );
}
