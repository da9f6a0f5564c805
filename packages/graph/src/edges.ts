import { InputError, type Cells } from "@hushstat/core";
import { isList } from "@hushstat/mechanisms";
import { triangleWordCount, triangleWordIndex } from "./bit-matrix.js";
import { nodeCount, nodeIndexer, type Nodes } from "./nodes.js";

/** An edge a row: pairs of ends, or one column for each end. */
export type Edges = readonly (readonly unknown[])[] | { readonly x: Cells; readonly y: Cells };

export const EDGE_RULE =
  "repeated and reversed rows are one edge; a loop, or a row with a blank or unlisted end, is left out";

export function checkEdges(edges: Edges): void {
  if (Array.isArray(edges)) return;
  const { x, y } = (edges ?? {}) as { x?: unknown; y?: unknown };
  if (!isList(x) || !isList(y) || x.length !== y.length) {
    throw new InputError("data", "must be an array of pairs, or { x, y } with two columns of equal length.");
  }
}

/** The packed upper triangle of the graph. Each row sets at most one bit, whatever the other rows hold. */
export function edgeBits(edges: Edges, nodes: Nodes): Uint32Array {
  const [placeOf, triangle] = [nodeIndexer(nodes), new Uint32Array(triangleWordCount(nodeCount(nodes)))];
  const add = (one: unknown, other: unknown): void => {
    const first = placeOf(one);
    const second = placeOf(other);
    if (first < 0 || second < 0 || first === second) return;
    const column = Math.max(first, second);
    triangle[triangleWordIndex(Math.min(first, second), column)] |= 1 << (column & 31);
  };
  if ("x" in edges) for (let row = 0; row < edges.x.length; row++) add(edges.x[row], edges.y[row]);
  else for (const pair of edges) if (isList(pair)) add(pair[0], pair[1]);
  return triangle;
}
