// The aggregates of the outer query, and the quantities in each row that they are taken of.
import type { ColumnSpec, Expression, Interval } from "@hushstat/core";
import { expr, hasOneRowEach, LARGEST, toExpression } from "@hushstat/data/internal";
import { asCondition, constantOf, type Expr, type ExprCall, type Part } from "@hushstat/data/parser";
import { argumentOf, boundedArgument, countedBy } from "./arguments.js";
import { partOf, refuse } from "./relation.js";
import type { RowScope } from "./row-scope.js";
import { samplesOf } from "./samples.js";

/** A number in each row, which is blank where the row does not count. Aggregates of the same one share its measurement. */
export interface Quantity {
  readonly column: ColumnSpec;
  expression: Expression;
  /** Present if more than its count is wanted. */
  bounds?: Interval;
  /** It is counted once for each person in a group. */
  readonly isOfPeople: boolean;
}

export type Kind = "count" | "sum" | "avg" | "variance" | "stddev" | "percentile";

export interface Aggregate {
  readonly kind: Kind;
  /** Absent for a count of all rows, or of all people. */
  readonly quantity?: Quantity;
  readonly isOfPeople: boolean;
  /** A variance divides by n - 1. */
  readonly isOfSample?: boolean;
  /** The share of the values below a percentile. */
  readonly q?: number;
  /** The column that holds it in the noisy rows, with all the values that it could have. */
  readonly shown: ColumnSpec & { readonly bounds: Interval };
}

const KINDS: Partial<Record<string, Kind>> = {
  sum: "sum",
  avg: "avg",
  variance: "variance",
  var_samp: "variance",
  var_pop: "variance",
  stddev: "stddev",
  stddev_samp: "stddev",
  stddev_pop: "stddev",
};

const INSTEAD: Partial<Record<string, string>> = {
  min: "is one person's value. Use percentile_cont(0.01) WITHIN GROUP (ORDER BY x), or take it in a subquery that is grouped by the person.",
  max: "is one person's value. Use percentile_cont(0.99) WITHIN GROUP (ORDER BY x), or take it in a subquery that is grouped by the person.",
  bool_or:
    "can turn on one person. Use COUNT(*) FILTER (WHERE ...), or take it in a subquery that is grouped by the person.",
};

/** All that an aggregate of values within these bounds can be. A sample's variance is largest for two values. */
function rangeOf(kind: Kind, [low, high]: Interval): Interval {
  if (kind === "count" || kind === "sum") return [low < 0 ? -LARGEST : 0, high > 0 ? LARGEST : 0];
  if (kind === "variance") return [0, (high - low) ** 2 / 2];
  return kind === "stddev" ? [0, (high - low) / Math.SQRT2] : [low, high];
}

/** Collects the aggregates as the query's expressions are lowered. */
export class Aggregates {
  readonly all: Aggregate[] = [];
  readonly #quantities = new Map<string, Quantity>();

  /** `keys` are the expressions of the GROUP BY. */
  constructor(
    private readonly rows: RowScope,
    private readonly keys: readonly Expr[],
  ) {}

  get quantities(): Quantity[] {
    return [...this.#quantities.values()];
  }

  part(call: ExprCall): Part {
    const { name } = call.function;
    if (name === "count") return call.distinct === "distinct" ? this.#people(call) : this.#count(call);
    if (call.distinct === "distinct")
      refuse(call, `${name}(DISTINCT ...) would let one person's value hide another's. Remove DISTINCT.`);
    if (/^(median|percentile_|quantile_)/.test(name)) return this.#percentile(call);
    const kind = KINDS[name];
    if (kind) return this.#ofValues(kind, call, argumentOf(call) as Expr, { isOfSample: !name.endsWith("_pop") });
    const instead = INSTEAD[name === "bool_and" || name === "every" ? "bool_or" : name];
    return refuse(
      call,
      `${name}() ${instead ?? "is not supported. Use COUNT, SUM, AVG, VARIANCE, STDDEV or percentile_cont."}`,
    );
  }

  #add(aggregate: Omit<Aggregate, "shown">, label: string, isDate?: boolean): Part {
    const bounds = rangeOf(aggregate.kind, (aggregate.kind !== "count" && aggregate.quantity?.bounds) || [0, 1]);
    const shown = {
      name: this.rows.context.newName(label),
      type: "numeric",
      bounds,
      date: isDate ? true : undefined,
    } as const;
    this.all.push({ ...aggregate, shown });
    return partOf(shown);
  }

  #quantity(key: unknown, expression: Expression, isOfPeople: boolean): Quantity {
    const text = this.rows.scope.keyOf([key, isOfPeople]);
    const column = { name: this.rows.context.newName("value"), type: "numeric" } as const;
    if (!this.#quantities.has(text)) this.#quantities.set(text, { column, expression, isOfPeople });
    return this.#quantities.get(text) as Quantity;
  }

  #counted(call: ExprCall, tree: Expr | undefined, expression: Expression, isOfPeople: boolean): Part {
    const quantity = expression === 1 ? undefined : this.#quantity([tree, call.filter], expression, isOfPeople);
    return this.#add({ kind: "count", quantity, isOfPeople }, "count");
  }

  #count(call: ExprCall): Part {
    const tree = argumentOf(call);
    return this.#counted(call, tree, countedBy(call, tree, this.rows), false);
  }

  /** `COUNT(DISTINCT id)`, or `COUNT(DISTINCT CASE WHEN ... THEN id END)`. */
  #people(call: ExprCall): Part {
    const [tree, { relation }] = [argumentOf(call) as Expr, this.rows];
    const choice =
      tree.type === "case" && !tree.value && tree.whens.length === 1 && (tree.else?.type ?? "null") === "null"
        ? tree.whens[0]
        : undefined;
    const id = choice?.value ?? tree;
    if (!this.rows.roleOf(id)?.endsWith("id")) {
      refuse(
        tree,
        "COUNT(DISTINCT ...) can count only people here, since any other value may be shared by several. Count the person's id, group by this value, or count it for each person in a subquery.",
      );
    }
    this.#requireOneDay(call);
    const counted = countedBy(call, id, this.rows);
    const expression = choice ? expr.if(asCondition(this.rows.part(choice.when)), counted, null) : counted;
    return this.#counted(call, tree, expression, !hasOneRowEach(relation.rows));
  }

  /** Where the unit is a person's day, the owners in a group are different people only if the group has one day. */
  #requireOneDay(call: ExprCall): void {
    const { relation, context } = this.rows;
    if (!context.isDaily || this.keys.some((tree) => ["time", "day"].includes(String(this.rows.roleOf(tree))))) return;
    const times = relation.fields.filter(({ role }) => role === "time" || role === "day");
    if (times.some(({ column }) => Number(samplesOf(expr.floor(toExpression(column)), relation)?.values.length) <= 1))
      return;
    refuse(
      call,
      "the unit is a person's day, so people can be counted only within a day. Group by the day, or keep one day with WHERE.",
    );
  }

  #ofValues(kind: Kind, call: ExprCall, tree: Expr, details: Pick<Aggregate, "isOfSample" | "q">): Part {
    const { of, bounds } = boundedArgument(call, tree, this.rows);
    const quantity = Object.assign(this.#quantity([tree, call.filter], of, false), { expression: of, bounds });
    const isDate = (kind === "avg" || kind === "percentile") && this.rows.part(tree).isDate;
    return this.#add({ kind, quantity, isOfPeople: false, ...details }, call.function.name, isDate);
  }

  #percentile(call: ExprCall): Part {
    const { args, withinGroup, function: named } = call;
    if (named.name === "median") return this.#ofValues("percentile", call, argumentOf(call) as Expr, { q: 0.5 });
    const [tree, share, ...more] = withinGroup ? [withinGroup.by, ...args] : args;
    const q = share && more.length === 0 ? constantOf(this.rows.part(share)) : undefined;
    if (typeof q !== "number" || q < 0 || q > 1)
      refuse(
        call,
        "a percentile needs one constant from 0 to 1, as in percentile_cont(0.9) WITHIN GROUP (ORDER BY x).",
      );
    return this.#ofValues("percentile", call, tree, { q: withinGroup?.order === "DESC" ? 1 - q : q });
  }
}
