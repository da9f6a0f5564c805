import type { Level } from "@hushstat/core";
import { levelIndexer, option, toNumber } from "@hushstat/mechanisms";
import * as z from "zod";

/** The public nodes in their public order: a list, or a count n for 0..n-1. */
export type Nodes = number | readonly Level[];

/** The noisy graph is dense, and at this size its bits take 512 MiB. */
const MOST_NODES = 65_536;

export const nodeCount = (nodes: Nodes): number => (typeof nodes === "number" ? nodes : nodes.length);

export const nodesOption = z
  .union([z.int(), z.array(option.level).readonly()], {
    error: ({ input }) => (input === undefined ? undefined : "must be a whole number or a list of names."),
  })
  .refine((nodes) => nodeCount(nodes) >= 2 && nodeCount(nodes) <= MOST_NODES, `must be 2 to ${MOST_NODES} nodes.`)
  .refine(
    (nodes) => typeof nodes === "number" || new Set(nodes.map(String)).size === nodes.length,
    "lists a node twice. List each once.",
  )
  .describe("the public list of nodes, or their number n for 0..n-1; never read it from the edges.");

export function nodeList(nodes: Nodes): readonly Level[] {
  return Object.freeze(typeof nodes === "number" ? Array.from({ length: nodes }, (_, index) => index) : [...nodes]);
}

/** Finds a cell's place among the nodes, or -1. The number 1 and the text "1" name the same node. */
export function nodeIndexer(nodes: Nodes): (cell: unknown) => number {
  if (typeof nodes !== "number") return levelIndexer(nodes);
  return (cell) => {
    const place = toNumber(cell);
    return Number.isInteger(place) && place >= 0 && place < nodes ? place : -1;
  };
}
