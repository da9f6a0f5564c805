// The list of a SELECT, and its expressions where the rows are grouped.
import { Lowering, type Expr, type ExprCall, type Part, type SelectFromStatement } from "@hushstat/data/parser";
import { refuse } from "./relation.js";
import { refTo, refuseUnlessOfOneRow, type Scope } from "./scope.js";
import { impliedName, isAggregate, isStar } from "./trees.js";

/** One column of a SELECT. */
export interface Selected {
  readonly name: string;
  readonly tree: Expr;
}

/** The columns, with each `*` spelled out. */
export function selectedIn(select: SelectFromStatement, scope: Scope): Selected[] {
  if (!select.columns?.length) refuse(select, "a SELECT needs a column.");
  return select.columns.flatMap(({ expr: tree, alias }) => {
    if (!isStar(tree))
      return { name: alias?.name ?? (tree.type === "ref" ? scope.field(tree).name : impliedName(tree)), tree };
    const fields = scope.within(tree);
    if (fields.length === 0) scope.field(tree);
    return fields.map((field): Selected => ({ name: field.name, tree: refTo(field, tree) }));
  });
}

/** The selected column that a tree stands for, if it is a place in the list or an alias. */
export function selectedBy(tree: Expr, selected: readonly Selected[]): Selected | undefined {
  if (tree.type === "integer")
    return (
      selected[tree.value - 1] ??
      refuse(tree, `there is no column ${tree.value}, as the SELECT has ${selected.length}.`)
    );
  return tree.type === "ref" && !tree.table ? selected.find(({ name }) => name === tree.name) : undefined;
}

/** The different expressions of a GROUP BY. A column's name comes before an alias, as in PostgreSQL. */
export function groupingOf({ groupBy }: SelectFromStatement, selected: readonly Selected[], scope: Scope): Expr[] {
  const trees = (groupBy ?? []).map((tree) => {
    if (tree.type === "call" && ["rollup", "cube"].includes(tree.function.name))
      refuse(tree, `${tree.function.name}() is not supported. Ask for each level as a query of its own.`);
    return tree.type === "ref" && scope.lookUp(tree) ? tree : (selectedBy(tree, selected)?.tree ?? tree);
  });
  return [...new Map(trees.map((tree) => [scope.keyOf(tree), tree])).values()];
}

/** What an expression on groups is made of. */
export interface Groups {
  readonly scope: Scope;
  readonly selected: readonly Selected[];
  readonly keys: readonly { readonly tree: Expr; readonly part: Part }[];
  aggregate(call: ExprCall): Part;
}

/** Lowers expressions on groups. Aggregates that say the same are made once. */
export function groupLowering({ scope, selected, keys, aggregate }: Groups): Lowering {
  const known = new Map(keys.map(({ tree, part }) => [scope.keyOf(tree), part]));
  const opened = new Set<Selected>();
  const lowering: Lowering = new Lowering((node) => {
    const key = scope.keyOf(node);
    if (isAggregate(node) && !node.over && !known.has(key)) known.set(key, aggregate(node));
    if (known.has(key) || node.type !== "ref") return known.get(key) ?? refuseUnlessOfOneRow(node);
    const alias = selectedBy(node, selected);
    if (!alias || opened.has(alias) || alias.tree === node)
      refuse(node, `"${scope.field(node).name}" must be in GROUP BY, or inside an aggregate such as COUNT or SUM.`);
    opened.add(alias);
    const part = lowering.part(alias.tree);
    opened.delete(alias);
    return part;
  });
  return lowering;
}
