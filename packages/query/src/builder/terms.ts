// The expressions that a builder's callbacks can make.
import type { Parameter } from "../plan/schema.js";
import { AggregateTerm, joinedBy, oneOf, reference, Term, type Fragment } from "./fragments.js";
import type { Comparable, DateText, Reference, Referenced, ReferenceTo } from "./schema.js";

const COMPARISONS = ["=", "!=", "<", "<=", ">", ">="] as const;
const ARITHMETIC = ["+", "-", "*", "/", "%"] as const;
const OPERATORS = [...COMPARISONS, ...ARITHMETIC, "in", "not in", "like", "not like", "ilike", "is", "is not"];
const TIME_UNITS = ["year", "quarter", "month", "week", "day", "hour"] as const;
const TIME_FIELDS = [...TIME_UNITS, "dow", "isodow", "doy"] as const;

export type Condition = Term<boolean | null>;

/** A column's name, or an expression. */
export type Operand<Scope> = Reference<Scope> | Term<unknown>;
export type ValueOf<Scope, Given> = Given extends Term<infer Value> ? Value : Referenced<Scope, Given>;
type Of<Scope, Value> = ReferenceTo<Scope, Value> | Term<Value | null>;

/** An operator of comparison, and what it compares a value of this type with. */
export type Test<Value> =
  | [operator: (typeof COMPARISONS)[number], other: Comparable<NonNullable<Value>> | Term<unknown>]
  | [operator: "in" | "not in", values: readonly Comparable<NonNullable<Value>>[]]
  | [operator: "like" | "not like" | "ilike", pattern: string]
  | [operator: "is" | "is not", value: null];

/** Makes expressions on the tables in scope. A string on the left is a column, and one on the right is a value. */
export interface Terms<in out Scope> {
  <const Left extends Operand<Scope>>(left: Left, ...test: Test<ValueOf<Scope, Left>>): Condition;
  (
    left: Of<Scope, number | DateText>,
    operator: (typeof ARITHMETIC)[number],
    right: number | Term<number | DateText | null>,
  ): Term<number | null>;
  ref<const Name extends Reference<Scope>>(name: Name): Term<Referenced<Scope, Name> | null>;
  and(conditions: readonly Condition[]): Condition;
  or(conditions: readonly Condition[]): Condition;
  not(condition: Condition): Condition;
  /** Whether a subquery on the same person has a row. */
  exists(subquery: { readonly fragment: Fragment }): Condition;
  /** The value of the first condition that holds, and else `otherwise`. */
  when<const Value extends Parameter>(
    branches: readonly (readonly [Condition, Value | Term<Value | null>])[],
    otherwise?: Value | Term<Value | null>,
  ): Term<Value | null>;
  /** Any other expression, as in ``sql<number>`ln(1 + ${ref("amount")})` ``. Values between its pieces are parameters. */
  sql<Value>(pieces: TemplateStringsArray, ...values: readonly (Parameter | Term<unknown>)[]): Term<Value | null>;
  /** Counts the rows, or those in which a value is not blank. */
  count(value?: Operand<Scope>): AggregateTerm<number>;
  /** In the outer query, this counts only people: give it the column of their ids. */
  countDistinct(value: Operand<Scope>): AggregateTerm<number>;
  sum(value: Of<Scope, number>): AggregateTerm<number>;
  avg(value: Of<Scope, number>): AggregateTerm<number | null>;
  variance(value: Of<Scope, number>): AggregateTerm<number | null>;
  stddev(value: Of<Scope, number>): AggregateTerm<number | null>;
  percentile(value: Of<Scope, number>, q: number): AggregateTerm<number>;
  /** This and the next two are for a subquery that is grouped by the person. */
  min<const Value extends Of<Scope, number | DateText>>(value: Value): AggregateTerm<ValueOf<Scope, Value> | null>;
  max<const Value extends Of<Scope, number | DateText>>(value: Value): AggregateTerm<ValueOf<Scope, Value> | null>;
  boolOr(condition: Condition): AggregateTerm<boolean | null>;
  coalesce<const Value extends Operand<Scope>>(
    value: Value,
    otherwise: NonNullable<ValueOf<Scope, Value>>,
  ): Term<NonNullable<ValueOf<Scope, Value>>>;
  least(value: Of<Scope, number>, most: number): Term<number>;
  greatest(value: Of<Scope, number>, least: number): Term<number>;
  floor(value: Of<Scope, number>): Term<number | null>;
  dateTrunc(unit: (typeof TIME_UNITS)[number], value: Of<Scope, DateText>): Term<DateText | null>;
  extract(field: (typeof TIME_FIELDS)[number], value: Of<Scope, DateText>): Term<number | null>;
}

export const operand = (given: unknown): Fragment =>
  given instanceof Term ? given.fragment : reference(String(given));
const constant = (given: unknown): Fragment =>
  given instanceof Term ? given.fragment : [{ value: given as Parameter }];

const term = (...parts: (string | Fragment)[]): Term<never> => new Term(parts.flat());
const call = (name: string, ...args: Fragment[]): Fragment => [`${name}(`, ...joinedBy(", ", args), ")"];
const aggregate =
  (name: string) =>
  (value: unknown): Term<never> =>
    new AggregateTerm(call(name, operand(value)));
const withConstant =
  (name: string) =>
  (value: unknown, other: unknown): Term<never> =>
    term(call(name, operand(value), constant(other)));
const chained =
  (word: string, none: string) =>
  (conditions: readonly Condition[]): Term<never> =>
    conditions.length === 0 ? term(none) : term("(", joinedBy(` ${word} `, conditions.map(operand)), ")");

export function compared(left: unknown, operator: string, right: unknown): Term<never> {
  const word = oneOf(operator, OPERATORS);
  const other = word.startsWith("IS")
    ? ["NULL"]
    : word.endsWith("IN")
      ? ["(", ...constant(right), ")"]
      : constant(right);
  return term("(", operand(left), ` ${word} `, other, ")");
}

/** The scope is only a type, so one object serves every query. */
export const TERMS = /* @__PURE__ */ Object.assign((...parts: Parameters<typeof compared>) => compared(...parts), {
  ref: (name: string) => term(reference(name)),
  and: chained("AND", "TRUE"),
  or: chained("OR", "FALSE"),
  not: (condition: Condition) => term("(NOT ", condition.fragment, ")"),
  exists: ({ fragment }: Term<unknown>) => term("EXISTS (", fragment, ")"),
  when: (branches: readonly (readonly [Condition, unknown])[], otherwise: unknown = null) =>
    term(
      "CASE",
      ...branches.flatMap(([test, value]) => [" WHEN ", test.fragment, " THEN ", constant(value)]),
      " ELSE ",
      constant(otherwise),
      " END",
    ),
  sql: (pieces: readonly string[], ...values: unknown[]) =>
    term("(", ...pieces.flatMap((piece, at) => (at === 0 ? [piece] : [constant(values[at - 1]), piece])), ")"),
  count: (value?: unknown) => new AggregateTerm(call("COUNT", value === undefined ? ["*"] : operand(value))),
  countDistinct: (value: unknown) => new AggregateTerm(call("COUNT", ["DISTINCT ", ...operand(value)])),
  sum: aggregate("SUM"),
  avg: aggregate("AVG"),
  variance: aggregate("VARIANCE"),
  stddev: aggregate("STDDEV"),
  percentile: (value: unknown, q: number) => new AggregateTerm(call("quantile_cont", operand(value), constant(q))),
  min: aggregate("MIN"),
  max: aggregate("MAX"),
  boolOr: aggregate("BOOL_OR"),
  coalesce: withConstant("COALESCE"),
  least: withConstant("LEAST"),
  greatest: withConstant("GREATEST"),
  floor: (value: unknown) => term(call("floor", operand(value))),
  dateTrunc: (unit: string, value: unknown) => term(call("date_trunc", constant(unit), operand(value))),
  extract: (field: string, value: unknown) => term(`EXTRACT(${oneOf(field, TIME_FIELDS)} FROM `, operand(value), ")"),
}) as unknown as Terms<never>;
