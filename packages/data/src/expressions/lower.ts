// From the syntax tree of an expression to the expression itself. The text is never passed on to an engine.
import {
  isHushstatError,
  suggest,
  type ColumnSpec,
  type Expression,
  type InputError,
  type Level,
} from "@hushstat/core";
import type { Expr, ExprBinary, ExprCall, ExprCase, ExprCast, ExprUnary } from "pgsql-ast-parser";
import { asCell } from "../rows/where.js";
import { presence } from "../totals/make-terms.js";
import { expr, toExpression } from "./build.js";
import { FUNCTIONS, power, remainder } from "./functions.js";
import {
  alike,
  asCondition,
  asNumber,
  asValue,
  constant,
  Misuse,
  placeAmong,
  truth,
  type Part,
  type Value,
} from "./values.js";

type Combine = (first: Expression, second: Expression) => Expression;

const ARITHMETIC: Partial<Record<string, Combine>> = {
  "+": expr.add,
  "-": expr.subtract,
  "*": expr.multiply,
  "/": expr.divide,
  "%": remainder,
  "^": power,
};
const ORDER: Partial<Record<string, Combine>> = {
  "<": expr.less,
  "<=": expr.atMost,
  ">": (first, second) => expr.less(second, first),
  ">=": (first, second) => expr.atMost(second, first),
};
const WHOLE_TYPES = /^(int|integer|smallint|bigint|int[248])$/;
const NUMBER_TYPES = /^(numeric|decimal|real|float[48]?|double precision|date|timestamp.*)$/;

/** The one value that a part always has, if it is a constant. */
function constantOf(part: Part): Level | undefined {
  if (!("expression" in part) || typeof part.expression !== "number") return undefined;
  return part.levels ? part.levels[part.expression] : part.expression;
}

export class Lowering {
  /** Each column is read once. This also tells which parts are plain columns. */
  readonly #parts = new Map<ColumnSpec, Part>();

  constructor(private readonly columns: ReadonlyMap<string, ColumnSpec>) {}

  result(tree: Expr): Value {
    return asValue(this.#lower(tree));
  }

  #lower(tree: Expr): Part {
    try {
      return this.#lowerNode(tree);
    } catch (error) {
      const misuse = isHushstatError(error) ? new Misuse((error as InputError).problem) : error;
      if (misuse instanceof Misuse) misuse.place ??= tree._location?.start;
      throw misuse;
    }
  }

  #lowerNode(tree: Expr): Part {
    if (tree.type === "null") return { expression: null };
    if (tree.type === "integer" || tree.type === "numeric") return { expression: toExpression(tree.value) };
    if (tree.type === "boolean") return truth(Number(tree.value));
    if (tree.type === "string") return constant(tree.value.normalize("NFC"));
    if (tree.type === "ref") return this.#column(tree.table ? `${tree.table.name}.${tree.name}` : tree.name);
    if (tree.type === "unary") return this.#unary(tree);
    if (tree.type === "binary") return this.#binary(tree);
    if (tree.type === "case") return this.#case(tree);
    if (tree.type === "call") return this.#call(tree);
    if (tree.type === "cast") return this.#cast(tree);
    if (tree.type === "ternary" && !tree.op.includes("SYMMETRIC")) {
      const [value, low, high] = [tree.value, tree.lo, tree.hi].map((part) => asNumber(this.#lower(part)));
      const isWithin = expr.and(expr.atMost(low, value), expr.atMost(value, high));
      return truth(tree.op === "BETWEEN" ? isWithin : expr.not(isWithin));
    }
    throw new Misuse(
      "this is not supported. An expression sees one row: use arithmetic, comparisons, CASE and functions of numbers.",
    );
  }

  /** A name without quotes arrives in lower case, so it may stand for a column in any case. */
  #column(name: string): Part {
    const names = [...this.columns.keys()];
    const matches = names.includes(name) ? [name] : names.filter((known) => known.toLowerCase() === name);
    const column = matches.length === 1 ? this.columns.get(matches[0]) : undefined;
    if (!column) throw new Misuse(`unknown column "${name}". ${suggest(name, names)} A value goes in 'single quotes'.`);
    const levels = column.type === "categorical" ? column.levels : undefined;
    const part =
      this.#parts.get(column) ??
      (column.type === "text" ? { text: column } : { expression: toExpression(column), levels });
    this.#parts.set(column, part);
    return part;
  }

  #equal(first: Part, second: Part): Expression {
    for (const [part, other] of [
      [first, second],
      [second, first],
    ]) {
      const [column] = [...this.#parts].find(([, known]) => known === part) ?? [];
      const value = constantOf(other);
      // This also refuses a value that is no level of the column.
      if (column && column.type !== "numeric" && value !== undefined)
        return expr.isIn(column, [asCell(value, column, "")]);
    }
    const [one, other] = [asValue(first), asValue(second)];
    if (!one.levels || !other.levels) return expr.equal(asNumber(one), asNumber(other));
    return expr.equal(one.expression, placeAmong(one.levels, other, -1));
  }

  #unary({ op, operand }: ExprUnary): Part {
    const part = this.#lower(operand);
    if (op === "+" || op === "-") {
      const number = asNumber(part);
      return { expression: op === "+" ? number : typeof number === "number" ? 0 - number : expr.subtract(0, number) };
    }
    if (op === "NOT") return truth(expr.not(asCondition(part)));
    const holds = op.endsWith("NULL")
      ? "text" in part
        ? expr.not({ op: "term", term: presence(part.text) })
        : expr.isBlank(part.expression)
      : expr.if(expr.equal(asCondition(part), Number(op.endsWith("TRUE"))), 1, 0);
    return truth(op.includes("NOT") ? expr.not(holds) : holds);
  }

  #binary({ op, left, right }: ExprBinary): Part {
    const first = this.#lower(left);
    if (op === "IN" || op === "NOT IN") {
      const tests = (right.type === "list" ? right.expressions : [right]).map((item) =>
        this.#equal(first, this.#lower(item)),
      );
      // Against constants, either every test is blank or none is, so their sum says as much as a chain of OR.
      const mayDiffer =
        right.type === "list" &&
        right.expressions.some(({ type }) => !["string", "integer", "numeric", "boolean"].includes(type));
      const isIn = mayDiffer
        ? tests.reduce((any, next) => expr.or(any, next))
        : expr.less(0, expr.add(tests[0], ...tests.slice(1)));
      return truth(op === "IN" ? isIn : expr.not(isIn));
    }
    const second = this.#lower(right);
    if (op === "AND" || op === "OR")
      return truth((op === "AND" ? expr.and : expr.or)(asCondition(first), asCondition(second)));
    if (op === "=" || op === "!=")
      return truth(op === "=" ? this.#equal(first, second) : expr.not(this.#equal(first, second)));
    const combine = ARITHMETIC[op] ?? ORDER[op];
    if (!combine) throw new Misuse(`${op} is not supported. Use + - * / % ^, a comparison, IN or BETWEEN.`);
    const expression = combine(asNumber(first), asNumber(second));
    return op in ORDER ? truth(expression) : { expression };
  }

  #case({ value, whens, else: otherwise }: ExprCase): Part {
    const subject = value && this.#lower(value);
    const conditions = whens.map(({ when }) =>
      subject ? this.#equal(subject, this.#lower(when)) : asCondition(this.#lower(when)),
    );
    const branches = [...whens.map((branch) => branch.value), otherwise ?? { type: "null" as const }];
    const { expressions, levels } = alike(branches.map((branch) => this.#lower(branch)));
    return { expression: expressions.reduceRight((rest, then, at) => expr.if(conditions[at], then, rest)), levels };
  }

  #call({ function: { name }, args, distinct, filter, over, orderBy }: ExprCall): Part {
    const [least, most = 0, make] =
      FUNCTIONS.get(name) ?? (name === "coalesce" ? [1, Infinity] : name === "nullif" ? [2, 2] : []);
    if (least === undefined || (distinct ?? filter ?? over ?? orderBy)) {
      throw new Misuse(
        `${name}() is not a function of one row. ${suggest(name, [...FUNCTIONS.keys(), "coalesce", "nullif"].sort())}`,
      );
    }
    if (args.length < least || args.length > most)
      throw new Misuse(`${name}() cannot take ${args.length} arguments. Give it ${least}.`);
    const parts = args.map((argument) => this.#lower(argument));
    if (make) return { expression: make(...parts.map(asNumber)) };
    if (name === "nullif")
      return {
        ...asValue(parts[0]),
        expression: expr.if(this.#equal(parts[0], parts[1]), null, asValue(parts[0]).expression),
      };
    const { expressions, levels } = alike(parts);
    return { expression: expressions.reduceRight((rest, first) => expr.coalesce(first, rest)), levels };
  }

  #cast({ operand, to }: ExprCast): Part {
    const [name, number] = ["name" in to ? to.name : "", asNumber(this.#lower(operand))];
    const rounding = WHOLE_TYPES.test(name) ? "round" : name === "date" ? "floor" : undefined;
    if (!rounding && !NUMBER_TYPES.test(name))
      throw new Misuse(`a cast to ${name || "a list"} is not supported. Cast to a number or a date.`);
    const isExact = !rounding || Number.isInteger(number);
    return { expression: isExact ? number : (FUNCTIONS.get(rounding)?.[2](number) ?? null) };
  }
}
