// The numbers of a formula, as expressions. A column is clamped to its bounds before anything is computed from it.
import { suggest, type ColumnSpec, type Expression, type Level } from "@hushstat/core";
import { expr, toExpression } from "../expressions/build.js";
import { power } from "../expressions/functions.js";
import { rangeOf } from "../expressions/range.js";
import { argumentsOf, refuseAt, textOf, type Call, type Syntax } from "./syntax.js";

/** What a formula's names stand for. */
export interface Scope {
  readonly columns: ReadonlyMap<string, ColumnSpec>;
  /** A logarithm may meet 0, since the value needs no lower bound and its row is left out. */
  readonly isOffset?: boolean;
}

export function columnAt(node: Syntax & { kind: "name" }, { columns }: Scope): ColumnSpec {
  return columns.get(node.name) ?? refuseAt(node, `unknown column. ${suggest(node.name, [...columns.keys()])}`);
}

/** A numeric column's value within its bounds. */
export function clampedColumn(column: ColumnSpec): Expression {
  const bounds = column.type === "numeric" ? column.bounds : undefined;
  return bounds ? expr.least(expr.greatest(column, bounds[0]), bounds[1]) : toExpression(column);
}

/** The constants of `c(...)` or `seq(from, to, by)`, or a single one. */
export function constantsOf(node: Syntax): Level[] {
  if (node.kind === "constant") return [node.value];
  const call = node.kind === "call" ? node : undefined;
  if (call?.name === "c") return call.of.flatMap(constantsOf);
  if (call?.name === "-" && call.of.length === 1) return constantsOf(call.of[0]).map((value) => -value);
  if (call?.name !== "seq") return refuseAt(node, 'this must be a constant, such as 5, "M" or c(0, 18, 65).');
  const [from, to, by] = argumentsOf(call, ["from", "to", "by"], 3).map((part) => +constantsOf(part as Syntax)[0]);
  const length = Math.floor((to - from) / by + 1e-10) + 1;
  if (!(length >= 1 && length <= 1000)) refuseAt(node, "seq must give from 1 to 1,000 numbers. Change its step.");
  return Array.from({ length }, (_, step) => Number((from + step * by).toPrecision(15)));
}

/** The place of a level that a formula names. */
export function placeOfLevel(node: Syntax, level: Level, levels: readonly Level[]): number {
  const place = levels.findIndex((known) => String(known) === String(level));
  return place >= 0 ? place : refuseAt(node, `"${level}" is no level. ${suggest(String(level), levels.map(String))}`);
}

function columnNumber(node: Syntax & { kind: "name" }, scope: Scope): Expression {
  const column = columnAt(node, scope);
  if (column.type !== "categorical") return clampedColumn(column);
  const values = column.levels.map((level) => (level === "" ? NaN : Number(level)));
  if (values.every(Number.isFinite)) return expr.lookup(values, column);
  return refuseAt(node, `this is a category, not a number. Compare it, as in ${node.name} == "${column.levels[0]}".`);
}

function membership({ of: [left, right] }: Call, scope: Scope): Expression {
  const column = left.kind === "name" ? columnAt(left, scope) : undefined;
  if (column?.type === "categorical") {
    const { levels } = column;
    return expr.isIn(
      column,
      constantsOf(right).map((level) => levels[placeOfLevel(right, level, levels)]),
    );
  }
  const value = numberOf(left, scope);
  const options = right.kind === "call" && ["c", "seq"].includes(right.name) ? constantsOf(right) : undefined;
  if (!options) return expr.equal(value, numberOf(right, scope));
  if (options.some((option) => typeof option === "string")) refuseAt(right, "list numbers here, without quotes.");
  return expr.greatest(0, ...options.map((option) => expr.equal(value, Number(option))));
}

const COMPARISONS = new Map<string, (first: Expression, second: Expression) => Expression>([
  ["<", expr.less],
  ["<=", expr.atMost],
  [">", (first, second) => expr.less(second, first)],
  [">=", (first, second) => expr.atMost(second, first)],
  ["&", expr.and],
  ["|", expr.or],
]);

/** Whether a part gives true or false. */
export function isCondition(node: Syntax): boolean {
  if (node.kind !== "call") return false;
  if (node.name === "I" || node.name === "(") return isCondition(node.of[0]);
  return COMPARISONS.has(node.name) || ["==", "!=", "%in%", "!"].includes(node.name);
}

/** A part's value, which its bounds must keep above 0, or at 0 and above. */
function positive(node: Syntax, scope: Scope, use: string, takesZero = false, shift = 0): Expression {
  const value = shift ? expr.add(numberOf(node, scope), shift) : numberOf(node, scope);
  const [low] = rangeOf(value) ?? [NaN];
  if (low > 0 || (takesZero && low === 0) || scope.isOffset) return value;
  const fix = `Raise the column's lower bound, or add a constant, as in log(${textOf(node)} + ${1 - low}).`;
  return refuseAt(node, `its bounds reach ${low - shift}, which has no ${use}. ${fix}`);
}

function arithmetic(node: Call, scope: Scope): Expression {
  const [first, second] = node.of.map((part) => numberOf(part, scope));
  if (node.of.length === 1)
    return node.name === "+" ? first : typeof first === "number" ? -first : expr.subtract(0, first);
  if (node.name === "+") return expr.add(first, second);
  if (node.name === "-") return expr.subtract(first, second);
  if (node.name === "*") return expr.multiply(first, second);
  if (node.name === "/") {
    const [low, high] = rangeOf(second) ?? [0, 0];
    if (low <= 0 && high >= 0) refuseAt(node.of[1], "this divisor can be 0. Give it bounds that exclude 0.");
    return expr.divide(first, second);
  }
  return power(Number.isInteger(second) ? first : positive(node.of[0], scope, "such power", true), second);
}

const only = (node: Call): Syntax => argumentsOf(node, ["x"])[0] as Syntax;
const logarithm = (base: number) => (node: Call, scope: Scope) =>
  expr.divide(expr.ln(positive(only(node), scope, "logarithm")), Math.log(base));
const extreme = (pick: typeof expr.least) => (node: Call, scope: Scope) =>
  node.of.map((part) => numberOf(part, scope)).reduce((first, second) => pick(first, second));

const FUNCTIONS = new Map<string, (node: Call, scope: Scope) => Expression>([
  ["I", (node, scope) => numberOf(only(node), scope)],
  [
    "log",
    (node, scope) => {
      const [value, base] = argumentsOf(node, ["x", "base"]).map(
        (part) => part && expr.ln(positive(part, scope, "logarithm")),
      );
      return base ? expr.divide(value ?? null, base) : (value ?? null);
    },
  ],
  ["log2", logarithm(2)],
  ["log10", logarithm(10)],
  ["log1p", (node, scope) => expr.ln(positive(only(node), scope, "logarithm", false, 1))],
  ["sqrt", (node, scope) => expr.sqrt(positive(only(node), scope, "root", true))],
  ["exp", (node, scope) => expr.exp(numberOf(only(node), scope))],
  ["abs", (node, scope) => expr.abs(numberOf(only(node), scope))],
  ["pmin", extreme(expr.least)],
  ["pmax", extreme(expr.greatest)],
]);

const SPLINE = "It reads its knots from the data. Write age + I(age^2), or a bend such as pmax(age - 60, 0).";
const CATEGORY = "It gives a category, so it cannot stand inside arithmetic.";
/** What to write in place of the functions of R that are not offered. */
const INSTEAD = new Map([
  ...["ns", "bs", "rcs", "s", "pspline"].map((name) => [name, SPLINE] as const),
  ...["factor", "relevel", "cut"].map((name) => [name, CATEGORY] as const),
  ["poly", "It reads its scale from the data. Write age + I(age^2)."],
  ["scale", "It reads its scale from the data. Give public numbers, as in I((age - 60) / 10)."],
  ["ln", "Write log, which is the natural logarithm."],
  ["C", 'Write factor(x), or relevel(x, ref = "level").'],
  ["cluster", "Declare a unit, and errors are clustered by person."],
  ["strata", "Add the column as a term, or fit each stratum with a where."],
  ["cbind", "Give one row for each trial, or a share as the outcome with the trials as weights."],
  ["Surv", "It is the whole left side of a cox-regression."],
]);

/** A part of a formula as a number. A condition gives 1 or 0. */
export function numberOf(node: Syntax, scope: Scope): Expression {
  if (node.kind === "name") return columnNumber(node, scope);
  if (node.kind === "constant") {
    const isNumber = typeof node.value !== "string" && Number.isFinite(+node.value);
    return isNumber ? +node.value : refuseAt(node, "this is no finite number. A column's name takes no quotes.");
  }
  const { name, of } = node;
  if (name === "(") return numberOf(of[0], scope);
  if (name === "!") return expr.not(numberOf(of[0], scope));
  if (name === "==" || name === "%in%") return membership(node, scope);
  if (name === "!=") return expr.not(membership(node, scope));
  if (["+", "-", "*", "/", "^"].includes(name)) return arithmetic(node, scope);
  const value = COMPARISONS.get(name)?.(numberOf(of[0], scope), numberOf(of[1], scope));
  if (value !== undefined) return value;
  const known = FUNCTIONS.get(name);
  if (known) return known(node, scope);
  const fix = INSTEAD.get(name) ?? suggest(name, [...FUNCTIONS.keys(), "cut", "factor", "relevel", "offset"]);
  return refuseAt(node, `${name} is not offered here. ${fix}`);
}
