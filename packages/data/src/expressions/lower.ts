// From the syntax tree of an expression to the expression itself. The text is never passed on to an engine.
import { isHushstatError, suggest, type Expression, type InputError } from "@hushstat/core";
import type { Expr, ExprBinary, ExprCall, ExprCase, ExprCast, ExprUnary } from "pgsql-ast-parser";
import { tableOf } from "../rows/owned-rows.js";
import { Workspace } from "../rows/workspace.js";
import { expr, toExpression } from "./build.js";
import { equal, isAmong } from "./compare.js";
import { DATE_FUNCTIONS, extract, interval, sumOf } from "./date-functions.js";
import { FUNCTIONS, power, remainder } from "./functions.js";
import { joined, like, substring, TEXT_FUNCTIONS } from "./text-functions.js";
import {
  asCondition,
  asNumber,
  asText,
  constantText,
  firstThat,
  freeText,
  isBlankPart,
  isTruth,
  Misuse,
  partOfConstant,
  spelledNumber,
  timeKindOf,
  truth,
  type Part,
  type PartFunction,
} from "./values.js";
import { columnsOf, isNode } from "./walk.js";

type Combine = (first: Expression, second: Expression) => Expression;

const ARITHMETIC: Partial<Record<string, Combine>> = {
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
const NUMBER_TYPES = /^(numeric|decimal|real|float[48]?|double precision)$/;
const NOTHING: Part = { expression: null };

const ALL_FUNCTIONS = new Map<string, PartFunction>([
  ...Array.from(FUNCTIONS, ([name, [least, most, make]]): [string, PartFunction] => {
    const picksOne = name === "least" || name === "greatest";
    return [
      name,
      [least, most, (...parts) => ({ expression: make(...parts.map(asNumber)), ...(picksOne && timeKindOf(parts)) })],
    ];
  }),
  ...TEXT_FUNCTIONS,
  ...DATE_FUNCTIONS,
  [
    "coalesce",
    [
      1,
      Infinity,
      (...parts) =>
        firstThat(
          parts.map((part) => expr.not(isBlankPart(part))),
          parts,
        ),
    ],
  ],
  ["nullif", [2, 2, (first, second) => firstThat([equal(first, second)], [NOTHING, first])]],
]);

/** A part that reads no column is computed now, so that it can stand where a constant must. */
function folded(part: Part): Part {
  if (part.isText || !isNode(part.expression) || columnsOf([part.expression]).length > 0) return part;
  const oneRow = tableOf(1, []);
  return { ...part, expression: toExpression(new Workspace(oneRow).values([part.expression], oneRow)[0][0]) };
}

/** Constants are decimals in SQL, so 0.06 + 0.01 must be the 0.07 that a cell holds, and not the double just below it. */
function asDecimals(op: string, ...parts: Part[]): Part | undefined {
  const isPlain = ({ levels, isDate, isDuration, months }: Part): boolean =>
    !levels && !isDate && !isDuration && months === undefined;
  const digits = parts.flatMap((part) => {
    const match =
      isPlain(part) &&
      typeof part.expression === "number" &&
      /^-?\d{1,8}(?:\.(\d{1,7}))?$/.exec(String(part.expression));
    return match ? [match] : [];
  });
  if (!["+", "-", "*"].includes(op) || digits.length < 2) return undefined;
  const [[first, second], places] = [digits.map(([text]) => Number(text)), digits.map(([, own = ""]) => own.length)];
  const value = op === "*" ? first * second : op === "+" ? first + second : first - second;
  return partOfConstant(Number(value.toFixed(places[0] + places[1])));
}

export class Lowering {
  /** `resolve` is asked first about each node. It must answer for the names of columns, and may for anything else. */
  constructor(private readonly resolve: (tree: Expr) => Part | undefined) {}

  part(tree: Expr): Part {
    try {
      return this.resolve(tree) ?? folded(this.#lower(tree));
    } catch (error) {
      const misuse = isHushstatError(error) ? new Misuse((error as InputError).problem) : error;
      if (misuse instanceof Misuse) misuse.place ??= tree._location?.start;
      throw misuse;
    }
  }

  #lower(tree: Expr): Part {
    if (tree.type === "null") return NOTHING;
    if (tree.type === "integer" || tree.type === "numeric" || tree.type === "boolean" || tree.type === "string")
      return partOfConstant(tree.value);
    if (tree.type === "unary") return this.#unary(tree);
    if (tree.type === "binary") return this.#binary(tree);
    if (tree.type === "case") return this.#case(tree);
    if (tree.type === "call") return this.#call(tree);
    if (tree.type === "cast") return this.#cast(tree);
    if (tree.type === "extract") return extract(tree.field.name, this.part(tree.from));
    if (tree.type === "substring") {
      const [from, count] = [tree.from, tree.for].map((part) => (part ? this.part(part) : undefined));
      return substring(this.part(tree.value), from, count);
    }
    if (tree.type === "ternary" && !tree.op.includes("SYMMETRIC")) {
      const [value, low, high] = [tree.value, tree.lo, tree.hi].map((part) => asNumber(spelledNumber(this.part(part))));
      const isWithin = expr.and(expr.atMost(low, value), expr.atMost(value, high));
      return truth(tree.op === "BETWEEN" ? isWithin : expr.not(isWithin));
    }
    if (tree.type === "keyword" && /^(current_|local)(date|time)/.test(tree.keyword))
      throw new Misuse(`${tree.keyword} would change from run to run. Write the date out, as in DATE '2026-01-31'.`);
    throw new Misuse(
      "this is not supported. An expression sees one row: use arithmetic, comparisons, CASE and functions of numbers, text and dates.",
    );
  }

  #unary({ op, operand }: ExprUnary): Part {
    const part = this.part(operand);
    if (op === "+") return { expression: asNumber(part) };
    if (op === "-") return { expression: expr.subtract(0, asNumber(part)), isDuration: part.isDuration };
    if (op === "NOT") return truth(expr.not(asCondition(part)));
    const holds = op.endsWith("NULL")
      ? isBlankPart(part)
      : expr.if(expr.equal(asCondition(part), Number(op.endsWith("TRUE"))), 1, 0);
    return truth(op.includes("NOT") ? expr.not(holds) : holds);
  }

  #binary({ op, left, right }: ExprBinary): Part {
    const first = this.part(left);
    const unlessNegated = (holds: Expression): Part => truth(/^(NOT |!=)/.test(op) ? expr.not(holds) : holds);
    if (op === "IN" || op === "NOT IN") {
      const items = (right.type === "list" ? right.expressions : [right]).map((item) => this.part(item));
      return unlessNegated(isAmong(first, items));
    }
    const second = this.part(right);
    if (op === "AND" || op === "OR")
      return truth((op === "AND" ? expr.and : expr.or)(asCondition(first), asCondition(second)));
    if (op === "=" || op === "!=") return unlessNegated(equal(first, second));
    if (op.endsWith("LIKE")) return unlessNegated(like(first, second, op.endsWith("ILIKE")).expression);
    if (op === "||") return joined(first, second);
    // Ids are text, and often stand beside a number.
    const [one, other] = first.isText && second.isText ? [first, second] : [first, second].map(spelledNumber);
    const exact = asDecimals(op, one, other);
    if (exact) return exact;
    if (op === "+" || op === "-") return sumOf(one, other, op === "+" ? 1 : -1);
    const combine = ARITHMETIC[op] ?? ORDER[op];
    if (!combine) throw new Misuse(`${op} is not supported. Use + - * / % ^ ||, a comparison, IN, BETWEEN or LIKE.`);
    const expression = combine(asNumber(one), asNumber(other));
    // A multiple of an interval is one too.
    const isInterval = op === "*" && (first.months ?? second.months) !== undefined;
    return op in ORDER ? truth(expression) : { expression, ...(isInterval && { months: 0, isDuration: true }) };
  }

  #case({ value, whens, else: otherwise }: ExprCase): Part {
    const subject = value && this.part(value);
    const conditions = whens.map(({ when }) =>
      subject ? equal(subject, this.part(when)) : asCondition(this.part(when)),
    );
    const branches = whens.map((branch) => this.part(branch.value));
    return firstThat(conditions, [...branches, otherwise ? this.part(otherwise) : NOTHING]);
  }

  #call({ function: { name }, args, distinct, filter, over, orderBy }: ExprCall): Part {
    const known = ALL_FUNCTIONS.get(name);
    if (!known || (distinct ?? filter ?? over ?? orderBy))
      throw new Misuse(`${name}() is not a function of one row. ${suggest(name, [...ALL_FUNCTIONS.keys()].sort())}`);
    const [least, most, make] = known;
    if (args.length < least || args.length > most)
      throw new Misuse(`${name}() cannot take ${args.length} arguments. Give it ${least}.`);
    return make(...args.map((argument) => this.part(argument)));
  }

  #cast({ operand, to }: ExprCast): Part {
    const [{ name, config = [] }, part] = ["name" in to ? to : { name: "" }, this.part(operand)];
    const call = (known: string, ...parts: Part[]): Part => (ALL_FUNCTIONS.get(known) as PartFunction)[2](...parts);
    if (name === "interval") return interval(constantText(part, "an interval"));
    if (name === "date") return call("date", part);
    if (name.startsWith("timestamp")) return { expression: asNumber(part), isDate: true };
    const number = spelledNumber(part);
    if (WHOLE_TYPES.test(name)) return isTruth(part) ? { expression: part.expression } : call("round", number);
    if (NUMBER_TYPES.test(name)) {
      const hasScale = /^(numeric|decimal)$/.test(name) && config.length > 0;
      return hasScale ? call("round", number, { expression: config[1] ?? 0 }) : { expression: asNumber(number) };
    }
    if (/^(text|varchar)$/.test(name) && config.length === 0) return part.levels ? part : freeText(asText(part));
    throw new Misuse(`a cast to ${name || "a list"} is not supported. Cast to a number or a date.`);
  }
}
