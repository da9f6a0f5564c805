// Values for $1, $2 and so on. They enter the syntax tree as constants, so no value is ever read as SQL.
import { InputError } from "@hushstat/core";
import { isoText } from "@hushstat/data/internal";
import type { Expr, PGNode } from "@hushstat/data/parser";
import type { Parameter } from "../plan/schema.js";
import { refuse } from "./relation.js";

function constantFor(value: Parameter, { _location }: PGNode): Expr {
  if (value === null) return { type: "null", _location };
  if (value instanceof Date)
    return { type: "cast", to: { name: "timestamp" }, operand: { type: "string", value: isoText(value) }, _location };
  if (typeof value === "object") {
    if (value.length === 0)
      refuse({ _location }, "this parameter is an empty list, which IN cannot take. Give it a value.");
    return { type: "list", expressions: value.map((entry) => constantFor(entry, { _location })), _location };
  }
  if (typeof value === "number") return { type: Number.isInteger(value) ? "integer" : "numeric", value, _location };
  return typeof value === "string" ? { type: "string", value, _location } : { type: "boolean", value, _location };
}

const MEMBERSHIPS = new Map<string, "IN" | "NOT IN">([
  ["= any", "IN"],
  ["!= all", "NOT IN"],
]);

/** `x = ANY($1)` is how PostgreSQL's drivers pass a list, and means `x IN (...)`. */
function asMembership(node: Expr): Expr {
  if (node.type !== "binary" || node.right.type !== "call" || node.right.args.length !== 1) return node;
  const op = MEMBERSHIPS.get(`${node.op} ${node.right.function.name}`);
  return op ? { ...node, op, right: node.right.args[0] } : node;
}

/** A copy of a tree, with each parameter's value in its place. */
export function withParameters<Tree>(tree: Tree, values: readonly Parameter[]): Tree {
  const unused = new Set(values.map((_, at) => at + 1));
  const filled = (given: unknown): unknown => {
    if (typeof given !== "object" || given === null) return given;
    if (Array.isArray(given)) return given.map(filled);
    const node = given as Expr;
    if (node.type !== "parameter")
      return asMembership(
        Object.fromEntries(Object.entries(node).map(([key, part]) => [key, filled(part)])) as unknown as Expr,
      );
    const place = Number(node.name.slice(1));
    if (!(place >= 1 && place <= values.length))
      refuse(node, `${node.name} has no value, as ${values.length} are given. List them in parameters.`);
    unused.delete(place);
    return constantFor(values[place - 1], node);
  };
  const whole = filled(tree) as Tree;
  if (unused.size > 0)
    throw new InputError("parameters", `has a value for $${[...unused][0]}, which the query does not use. Remove it.`);
  return whole;
}
