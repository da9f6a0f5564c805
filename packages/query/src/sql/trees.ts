// Questions about a syntax tree that need no knowledge of the tables.
import type { Expr, ExprCall, ExprRef, SelectFromStatement, SelectStatement } from "@hushstat/data/parser";
import type { Context } from "./context.js";
import { refuse } from "./relation.js";

const STATEMENTS = ["select", "with", "with recursive", "union", "union all", "values"];

/** The name of an aggregate. Other calls are not narrowed away by a test for it. */
type Aggregate = Lowercase<string>;

const AGGREGATES = new Set(
  `count sum avg min max bool_or bool_and every variance var_samp var_pop stddev stddev_samp stddev_pop median
  percentile_cont percentile_disc quantile_cont quantile_disc array_agg string_agg mode corr covar_pop covar_samp`.split(
    /\s+/,
  ),
);

export const isStatement = (tree: Expr): tree is SelectStatement => STATEMENTS.includes(tree.type);
export const isAggregate = (tree: Expr): tree is ExprCall & { function: { name: Aggregate } } =>
  tree.type === "call" && AGGREGATES.has(tree.function.name);
export const isStar = (tree: Expr): tree is ExprRef & { name: "*" } => tree.type === "ref" && tree.name === "*";

/** A tree's nodes, from its root. A subquery is one node. */
export function nodesIn(tree: unknown): Expr[] {
  if (typeof tree !== "object" || tree === null) return [];
  const own = "type" in tree ? [tree as Expr] : [];
  return own.some(isStatement) ? own : [...own, ...Object.values(tree).flatMap(nodesIn)];
}

export const refsIn = (tree: Expr): ExprRef[] => nodesIn(tree).filter((node) => node.type === "ref");
export const hasSubquery = (tree: Expr): boolean => nodesIn(tree).some(isStatement);

/** The conditions that AND joins at the top of a tree. */
export function conjunctsOf(tree: Expr | null | undefined): Expr[] {
  if (!tree) return [];
  return tree.type === "binary" && tree.op === "AND" ? [...conjunctsOf(tree.left), ...conjunctsOf(tree.right)] : [tree];
}

export const isGrouped = ({ groupBy, having, columns, distinct = "all" }: SelectFromStatement): boolean =>
  Boolean(groupBy ?? having) || distinct !== "all" || nodesIn(columns).some(isAggregate);

/** The name that PostgreSQL gives a column which has no alias. */
export function impliedName(tree: Expr): string {
  if (tree.type === "ref") return tree.name;
  if (tree.type === "cast") return impliedName(tree.operand);
  return tree.type === "call" ? tree.function.name : ["case", "extract"].includes(tree.type) ? tree.type : "?column?";
}

/** The SELECT under any WITH, and the context in which that WITH's names are known. */
export function selectIn(statement: SelectStatement, context: Context): [SelectFromStatement, Context] {
  if (statement.type === "select") return [statement, context];
  if (statement.type === "with") {
    const inner = statement.bind.reduce((outer, { alias, statement: own }) => {
      if (!isStatement(own as Expr)) refuse(own, "only a SELECT can be named by WITH.");
      const named = new Map(outer.named).set(alias.name, { statement: own as SelectStatement, context: outer });
      return { ...outer, named };
    }, context);
    return selectIn(statement.in as SelectStatement, inner);
  }
  if (statement.type.startsWith("union"))
    refuse(
      statement,
      "UNION is not supported. Ask each part as a query of its own, or tell the parts apart with CASE.",
    );
  if (statement.type === "values") refuse(statement, "VALUES is not supported. Declare those rows as a public table.");
  if (statement.type === "with recursive")
    refuse(statement, "WITH RECURSIVE is not supported. Write out each step as a join.");
  return refuse(statement, "only a SELECT can be asked.");
}

/** What a tree takes the day of, if it is `x::date`, `date(x)` or `date_trunc('day', x)`. */
export function underDay(tree: Expr): Expr | undefined {
  if (tree.type === "cast") return "name" in tree.to && tree.to.name === "date" ? tree.operand : undefined;
  if (tree.type !== "call") return undefined;
  const [first, second] = tree.args;
  if (tree.function.name === "date") return first;
  return tree.function.name === "date_trunc" && first?.type === "string" && /^day$/i.test(first.value)
    ? second
    : undefined;
}
