// The outer query: the rows that are measured, their keys and aggregates, and what is then done with the noisy rows.
import type { DerivedColumn, Expression } from "@hushstat/core";
import type { RowSet } from "@hushstat/core/internal";
import { isPublic, narrowed } from "@hushstat/data/internal";
import { asCondition, constantOf, Lowering, type Expr, type Part, type SelectStatement } from "@hushstat/data/parser";
import { Aggregates, type Aggregate, type Quantity } from "./aggregates.js";
import type { Context } from "./context.js";
import { keyOf, keyPart, type Key } from "./keys.js";
import { columnFor, derived, refuse } from "./relation.js";
import { RowScope } from "./row-scope.js";
import { groupingOf, groupLowering, selectedBy, selectedIn } from "./select-list.js";
import { isAggregate, nodesIn, selectIn } from "./trees.js";

/** A query that has been lowered. Its expressions read the `shown` columns of its keys and aggregates. */
export interface Query {
  /** They have the columns of the keys and the quantities. */
  readonly rows: RowSet;
  readonly keys: readonly Key[];
  readonly quantities: readonly Quantity[];
  readonly aggregates: readonly Aggregate[];
  readonly outputs: readonly (DerivedColumn & { readonly alias: string })[];
  readonly having?: Expression;
  readonly order: readonly (DerivedColumn & { readonly isDescending: boolean; readonly hasBlanksFirst: boolean })[];
  readonly offset: number;
  readonly limit: number;
}

function wholeNumber(tree: Expr | null | undefined, otherwise: number): number {
  if (!tree || tree.type === "null") return otherwise;
  const problem = "LIMIT and OFFSET must be whole numbers from 0.";
  const value = constantOf(
    new Lowering((node) => (node.type === "ref" ? refuse(node, problem) : undefined)).part(tree),
  );
  return typeof value === "number" && Number.isInteger(value) && value >= 0 ? value : refuse(tree, problem);
}

export function outerQuery(statement: SelectStatement, outer: Context): Query {
  const [select, context] = selectIn(statement, outer);
  const rows = new RowScope(select, context);
  const { scope } = rows;
  if (isPublic(rows.relation.rows))
    refuse(select, "this reads only public tables, which need no noise. Ask their database itself.");
  if ((select.distinct ?? "all") !== "all")
    refuse(
      select,
      "SELECT DISTINCT would publish people's values. Use GROUP BY with a COUNT, which lists the values that enough people have.",
    );
  const selected = selectedIn(select, scope);
  if (!nodesIn([selected, select.having, select.orderBy]).some(isAggregate))
    refuse(
      select,
      "this would publish rows. The outer query must have an aggregate, such as COUNT(*), SUM(x) or AVG(x).",
    );
  selected.forEach(({ name, tree }, place) => {
    if (selected.findIndex((own) => own.name === name) < place)
      refuse(tree, `two columns are named "${name}". Name one with AS.`);
  });

  const trees = groupingOf(select, selected, scope);
  const [keys, aggregates] = [trees.map((tree) => keyOf(tree, rows)), new Aggregates(rows, trees)];
  const lowering = groupLowering({
    scope,
    selected,
    keys: keys.map((key) => ({ tree: key.tree, part: keyPart(key) })),
    aggregate: (call) => aggregates.part(call),
  });
  const columnOf = (part: Part): DerivedColumn => columnFor(part, context.newName("output"));
  const outputs = selected.map(({ name, tree }) => ({ ...columnOf(lowering.part(tree)), alias: name }));
  const having = select.having ? asCondition(lowering.part(select.having)) : undefined;
  const order = (select.orderBy ?? []).map(({ by, order: direction, nulls }) => ({
    ...columnOf(lowering.part(selectedBy(by, selected)?.tree ?? by)),
    isDescending: direction === "DESC",
    hasBlanksFirst: nulls ? nulls === "FIRST" : direction === "DESC",
  }));

  const { quantities } = aggregates;
  const measured = derived(rows.relation, ...quantities.map(({ column, expression }) => ({ column, expression })));
  return {
    rows: narrowed(
      measured.rows,
      [...keys, ...quantities].map(({ column }) => column),
    ),
    keys,
    quantities,
    aggregates: aggregates.all,
    outputs,
    having,
    order,
    offset: wholeNumber(select.limit?.offset, 0),
    limit: wholeNumber(select.limit?.limit, Infinity),
  };
}
