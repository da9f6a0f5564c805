// A subquery's GROUP BY. It must include the person, so that each group is still one person's.
import type { ColumnSpec, DerivedColumn, Expression, Interval } from "@hushstat/core";
import type { OwnerTotal, RowSet } from "@hushstat/core/internal";
import { copyOf, expr, isPublic, LARGEST, ownerOf } from "@hushstat/data/internal";
import {
  asCondition,
  asNumber,
  truth,
  type Expr,
  type ExprCall,
  type Lowering,
  type Part,
  type PGNode,
} from "@hushstat/data/parser";
import { argumentOf, boundedArgument, countedBy, whereKept } from "./arguments.js";
import { withId } from "./from-clause.js";
import { columnFor, partOf, refuse, type Field, type Relation } from "./relation.js";
import type { RowScope } from "./row-scope.js";
import { samplesOf } from "./samples.js";
import { groupLowering, type Selected } from "./select-list.js";
import { isAggregate, nodesIn } from "./trees.js";

/** A sum of counts within this bound is exact. */
const MOST_COUNTED = 2 ** 30;

function requireOwnGroups(trees: readonly Expr[], at: PGNode, rows: RowScope): ColumnSpec {
  const { relation, context } = rows;
  const owner = ownerOf(relation.rows);
  if (isPublic(relation.rows))
    refuse(at, "a public table cannot be grouped in a subquery. Declare the grouped rows as a public table.");
  const hasRole = (role: Field["role"]): boolean => trees.some((tree) => rows.roleOf(tree) === role);
  if (!owner || !hasRole("id")) {
    const id = relation.fields.find(({ role }) => role === "id");
    const fix = id
      ? `Group it by ${id.table}.${id.name} too`
      : owner
        ? "Select the person's id and group by it"
        : 'Give the table a "person" and group by it';
    refuse(
      at,
      `this subquery would merge the rows of different people. ${fix}, or do this step in the outer query, where HAVING, ORDER BY and LIMIT act on the noisy rows.`,
    );
  }
  if (context.isDaily && !hasRole("day"))
    refuse(
      at,
      "this subquery would merge the rows of different days, and the unit is a person's day. Group it by the day too, as in at::date.",
    );
  return owner;
}

/** The totals of one subquery, as its aggregates ask for them. */
class Totals {
  readonly all: OwnerTotal[] = [];
  readonly fields: Field[] = [];
  /** The value whose different cells are counted. The rows are then first grouped by it too. */
  distinct?: { readonly key: string; readonly column: ColumnSpec };

  constructor(private readonly rows: RowScope) {}

  #add(
    total: Pick<OwnerTotal, "aggregate" | "expression"> & { bounds?: Interval },
    like: Partial<ColumnSpec>,
    facts?: Partial<Field>,
  ): ColumnSpec {
    const column = { ...like, type: "numeric", name: this.rows.context.newName(total.aggregate) } as ColumnSpec;
    this.all.push({ ...total, column } as OwnerTotal);
    this.fields.push({ identity: {}, name: "", column, ...facts });
    return column;
  }

  #count(expression: Expression): ColumnSpec {
    return this.#add({ aggregate: "count", expression }, { bounds: [0, LARGEST] }, { isCount: true });
  }

  #sum(call: ExprCall, tree: Expr): Part {
    const { of, bounds } = boundedArgument(call, tree, this.rows);
    const open = [bounds[0] < 0 ? -LARGEST : 0, bounds[1] > 0 ? LARGEST : 0] as const;
    const sum = this.#add({ aggregate: "sum", expression: of, bounds }, { bounds: open });
    if (call.function.name === "sum") return partOf(sum);
    // The mean lies within the bounds already. Saying so gives it a range.
    return { expression: expr.least(expr.greatest(expr.divide(sum, this.#count(of)), bounds[0]), bounds[1]) };
  }

  #extreme(call: ExprCall, tree: Expr, aggregate: "min" | "max", isCondition: boolean): Part {
    const [part, { relation }] = [this.rows.part(tree), this.rows];
    const value = isCondition ? asCondition(part) : asNumber(part);
    const { column: like } = columnFor({ expression: value, isDate: part.isDate }, "");
    const column = this.#add({ aggregate, expression: whereKept(value, call, this.rows) }, like, {
      samples: () => samplesOf(value, relation),
    });
    return isCondition ? truth(partOf(column).expression) : partOf(column);
  }

  part(call: ExprCall): Part {
    const [{ name }, tree] = [call.function, argumentOf(call)];
    if (name === "count" || !tree) {
      if (call.distinct === "distinct" && tree) this.#countDistinct(call, tree);
      const column = this.#count(countedBy(call, tree, this.rows));
      if (call.distinct === "distinct") this.#distinctCounts.add(column);
      return partOf(column);
    }
    if (name === "min" || name === "max") return this.#extreme(call, tree, name, false);
    if (["bool_or", "bool_and", "every"].includes(name))
      return this.#extreme(call, tree, name === "bool_or" ? "max" : "min", true);
    if (["sum", "avg"].includes(name) && call.distinct !== "distinct") return this.#sum(call, tree);
    return refuse(
      call,
      "this aggregate is not supported in a subquery. Use COUNT, COUNT(DISTINCT ...), SUM, AVG, MIN, MAX, BOOL_OR or BOOL_AND.",
    );
  }

  readonly #distinctCounts = new Set<ColumnSpec>();

  #countDistinct(call: ExprCall, tree: Expr): void {
    const key = this.rows.scope.keyOf(tree);
    this.distinct ??= { key, column: this.rows.field(tree, "value").column };
    if (this.distinct.key !== key)
      refuse(
        call,
        "a subquery can count the different values of one expression only. Count the others in a second one, and join them.",
      );
  }

  /** The step that makes these totals. */
  step(keys: readonly DerivedColumn[], at: PGNode): RowSet {
    const { relation, context } = this.rows;
    if (!this.distinct) return { type: "group-by-owner", from: relation.rows, keys, totals: this.all };
    if (this.all.some(({ aggregate }) => aggregate === "sum"))
      refuse(
        at,
        "a subquery cannot have both COUNT(DISTINCT ...) and SUM or AVG. Put them in two subqueries, and join those on the person.",
      );
    const finer = [...keys, copyOf(this.distinct.column, context.newName("value"))];
    const parts = this.all.map((total) => ({ ...total, column: { ...total.column, name: context.newName("part") } }));
    const totals = this.all.map(({ column, aggregate }, at): OwnerTotal => {
      const { expression } = partOf(parts[at].column);
      if (aggregate === "min" || aggregate === "max") return { column, aggregate, expression };
      const each = this.#distinctCounts.has(column) ? expr.least(expression, 1) : expression;
      return { column, aggregate: "sum", expression: each, bounds: [0, MOST_COUNTED] };
    });
    const from = { type: "group-by-owner", from: relation.rows, keys: finer, totals: parts } as const;
    return { type: "group-by-owner", from, keys: keys.map(({ column }) => copyOf(column)), totals };
  }
}

/** What a grouped subquery says. */
export interface OwnerGrouping {
  readonly trees: readonly Expr[];
  readonly selected: readonly Selected[];
  readonly having?: Expr | null;
  readonly at: PGNode;
}

/** One row for each person and combination of the other keys, and the way to lower expressions on those rows. */
export function groupedByOwner(rows: RowScope, { trees, selected, having, at }: OwnerGrouping): [Relation, Lowering] {
  const { scope, context } = rows;
  const owner = requireOwnGroups(trees, at, rows);
  const others = trees.filter((tree) => rows.roleOf(tree) !== "id");
  const sources = others.map((tree) => rows.field(tree, "key"));
  const keys = sources.map(({ column, name }) => copyOf(column, context.newName(name)));
  const before = rows.relation;
  const keyFields = sources.map((field, place): Field => ({
    ...field,
    column: keys[place].column,
    samples: () => samplesOf(keys[place].expression, before),
  }));

  // The step must know all of its totals before anything is computed from them.
  const totals = new Totals(rows);
  const calls = nodesIn([selected.map(({ tree }) => tree), having])
    .filter(isAggregate)
    .filter(({ over }) => !over);
  const made = new Map<string, Part>();
  for (const call of calls) if (!made.has(scope.keyOf(call))) made.set(scope.keyOf(call), totals.part(call));
  const grouped = { rows: totals.step(keys, at), fields: [...keyFields, ...totals.fields], conditions: [] };
  const [relation, id] = withId(grouped, owner, "id", context);
  const partFor = (tree: Expr): Part => partOf((keyFields[others.indexOf(tree)] ?? id).column);
  return [
    { ...relation, fields: [id, ...relation.fields] },
    groupLowering({
      scope,
      selected,
      keys: trees.map((tree) => ({ tree, part: partFor(tree) })),
      aggregate: (call) => made.get(scope.keyOf(call)) as Part,
    }),
  ];
}
