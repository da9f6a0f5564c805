import type { ColumnSpec, Expression, TextExpression } from "@hushstat/core";

/** An expression that is no constant. */
export type Node = Exclude<Expression, number | null>;
export type TextNode = Exclude<TextExpression, string>;

export const isNode = (expression: Expression): expression is Node =>
  typeof expression === "object" && expression !== null;

function partsOf(node: Node | TextNode): readonly (Expression | TextExpression)[] {
  if ("texts" in node) return node.op === "choose" ? [node.condition, ...node.texts] : node.texts;
  return "of" in node ? node.of : "vector" in node ? node.vector.entries : "index" in node ? [node.index] : [];
}

/** The columns that some expressions read. */
export function columnsOf(expressions: readonly Expression[]): ColumnSpec[] {
  const [seen, columns] = [new Set<Expression | TextExpression>(expressions), [] as ColumnSpec[]];
  // A set's loop also visits what is added on the way.
  for (const node of seen) {
    if (typeof node !== "object" || node === null) continue;
    if ("column" in node) columns.push(node.column);
    else if (node.op === "term") columns.push(node.term.column);
    else for (const part of partsOf(node)) seen.add(part);
  }
  return columns;
}
