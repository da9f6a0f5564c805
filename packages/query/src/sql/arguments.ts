// What an aggregate is taken of, in a subquery or in the outer query.
import type { Expression, Interval } from "@hushstat/core";
import { expr, rangeOf } from "@hushstat/data/internal";
import { asCondition, asNumber, isBlankPart, type Expr, type ExprCall } from "@hushstat/data/parser";
import { isBounded, refuse } from "./relation.js";
import type { RowScope } from "./row-scope.js";
import { isStar } from "./trees.js";

/** The one argument of an aggregate, which is absent for `COUNT(*)`. */
export function argumentOf(call: ExprCall): Expr | undefined {
  const { args, function: named, orderBy, withinGroup } = call;
  if (args.length !== 1 || orderBy || withinGroup) refuse(call, `${named.name}() takes one argument, and no order.`);
  if (!isStar(args[0])) return args[0];
  return named.name === "count" && call.distinct !== "distinct"
    ? undefined
    : refuse(call, "only COUNT takes *. Name a column.");
}

/** A value, which is blank in the rows that the aggregate's FILTER drops. */
export const whereKept = (value: Expression, { filter }: ExprCall, rows: RowScope): Expression =>
  filter ? expr.if(asCondition(rows.part(filter)), value, null) : value;

/** 1 in the rows that a COUNT counts, and blank in the others. */
export function countedBy(call: ExprCall, argument: Expr | undefined, rows: RowScope): Expression {
  const isAlwaysThere = !argument || rows.roleOf(argument) === "id";
  return whereKept(isAlwaysThere ? 1 : expr.if(isBlankPart(rows.part(argument)), null, 1), call, rows);
}

/** A number to add up, with the range to which it is clamped. */
export function boundedArgument(call: ExprCall, tree: Expr, rows: RowScope): { of: Expression; bounds: Interval } {
  const value = asNumber(rows.part(tree));
  const range = rangeOf(value) ?? [0, 0];
  if (!isBounded(range)) {
    const name = tree.type === "ref" ? tree.name : undefined;
    refuse(
      tree,
      `${call.function.name}() needs a public range, and none follows for this from the declared bounds. ` +
        (name ? `Declare the bounds of "${name}" under columns, or write ` : "Write ") +
        `LEAST(GREATEST(${name ?? "..."}, low), high), which also turns a blank into low.`,
    );
  }
  return { of: whereKept(value, call, rows), bounds: range[0] < range[1] ? range : [range[0], range[0] + 1] };
}
