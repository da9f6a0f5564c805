import type { ColumnSpec, Expression } from "@hushstat/core";

/** An expression that is no constant. */
export type Node = Exclude<Expression, number | null>;

export const isNode = (expression: Expression): expression is Node =>
  typeof expression === "object" && expression !== null;

/** The columns that some expressions read. */
export function columnsOf(expressions: readonly Expression[]): ColumnSpec[] {
  const [seen, columns] = [new Set(expressions), [] as ColumnSpec[]];
  // A set's loop also visits what is added on the way.
  for (const node of seen) {
    if (!isNode(node)) continue;
    if ("column" in node) columns.push(node.column);
    else if (node.op === "term") columns.push(node.term.column);
    else
      for (const part of "of" in node ? node.of : "vector" in node ? node.vector.entries : [node.index]) seen.add(part);
  }
  return columns;
}
