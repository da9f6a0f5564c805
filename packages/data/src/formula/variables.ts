// What terms are made of: a number within bounds, or a category with a reference level.
import type { ColumnSpec, Expression, Interval, Level } from "@hushstat/core";
import { expr, LARGEST, toExpression } from "../expressions/build.js";
import { rangeOf } from "../expressions/range.js";
import { argumentsOf, refuseAt, textOf, type Call, type Syntax } from "./syntax.js";
import { clampedColumn, columnAt, constantsOf, isCondition, numberOf, placeOfLevel, type Scope } from "./values.js";

/** A number or a category, for each row. */
export interface Variable {
  readonly name: string;
  /** The number, or the place of the level. */
  readonly value: Expression;
  readonly bounds: Interval;
  readonly levels?: readonly Level[];
  /** The place of the level that the others are compared with; the first by default. */
  readonly reference?: number;
  /** The numeric column, if it is no more than that. */
  readonly column?: ColumnSpec;
  /** It can be blank in a row whose columns are not. */
  readonly hasGaps?: boolean;
}

const category = (name: string, value: Expression, levels: readonly Level[]): Variable => ({
  name,
  value,
  levels,
  bounds: [0, levels.length - 1],
});

export function columnVariable(name: string, column: ColumnSpec): Variable {
  if (column.type === "categorical") return category(name, toExpression(column), column.levels);
  const bounds = (column.type === "numeric" && column.bounds) || ([-1, 1] as const);
  return { name, value: clampedColumn(column), bounds, column };
}

/** As in R, each bin holds its upper break unless `right` is false, and a value outside the breaks is blank. */
function cut(node: Call, scope: Scope): Variable {
  const [of, ...settings] = argumentsOf(node, ["x", "breaks", "labels", "include.lowest", "right"], 2);
  const [given = [], labels, [isClosed] = [false], [isRight] = [true]] = settings.map(
    (part) => part && constantsOf(part),
  );
  const breaks = given.map(Number);
  if (breaks.length < 3 || !breaks.every((end, at) => at === 0 || end > breaks[at - 1]))
    refuseAt(settings[0] ?? node, "list three or more rising breaks, as in cut(age, c(0, 18, 65, Inf)).");
  const last = breaks.length - 2;
  if (labels && (labels.length !== last + 1 || new Set(labels.map(String)).size !== labels.length))
    refuseAt(settings[1] ?? node, `give ${last + 1} different labels, one for each bin.`);

  const holdsLow = (bin: number): boolean => !isRight || (Boolean(isClosed) && bin === 0);
  const holdsHigh = (bin: number): boolean => Boolean(isRight || (isClosed && bin === last));
  const shown = breaks.map((end) => String(end).replace("Infinity", "Inf"));
  const levels = shown
    .slice(1)
    .map((high, bin) => `${holdsLow(bin) ? "[" : "("}${shown[bin]},${high}${holdsHigh(bin) ? "]" : ")"}`);
  const value = numberOf(of as Syntax, scope);
  const passed = breaks.map((end, at): Expression => {
    if (!Number.isFinite(end)) return Number(end < 0);
    return (at <= last ? holdsLow(at) : !holdsHigh(last)) ? expr.atMost(end, value) : expr.less(end, value);
  });
  const place = expr.lookup([...levels.keys()], expr.add(-1, ...passed));
  return { ...category(textOf(node), place, labels ?? levels), hasGaps: true };
}

function categoryOf(node: Syntax, scope: Scope): Variable {
  const variable = variableOf(node, scope);
  if (variable.levels) return variable;
  return refuseAt(node, "this is a number, whose values are secret. Declare the column's levels, or use cut.");
}

export function variableOf(node: Syntax, scope: Scope): Variable {
  if (node.kind === "name") return columnVariable(node.name, columnAt(node, scope));
  if (node.kind === "call" && node.name === "cut") return cut(node, scope);
  if (node.kind === "call" && ["factor", "as.factor"].includes(node.name))
    return categoryOf(argumentsOf(node, ["x"])[0] as Syntax, scope);
  if (node.kind === "call" && node.name === "relevel") {
    const [of, level] = argumentsOf(node, ["x", "ref"], 2) as Syntax[];
    const variable = categoryOf(of, scope);
    return { ...variable, reference: placeOfLevel(level, constantsOf(level)[0], variable.levels ?? []) };
  }
  const value = numberOf(node, scope);
  if (isCondition(node)) return category(textOf(node), value, [false, true]);
  const bounds = rangeOf(value) ?? [NaN, NaN];
  if (!bounds.every((end) => Math.abs(end) < LARGEST))
    refuseAt(node, "this has no bounds that a number can hold. Narrow its columns' bounds.");
  if (bounds[0] === bounds[1]) refuseAt(node, "this is the same in every row. Remove it.");
  return { name: textOf(node), value, bounds };
}
