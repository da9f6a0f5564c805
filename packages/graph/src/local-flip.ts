// Edge flipping with no trusted curator: each node flips its own pairs, and a server puts the reports together.
import { InputError, parseWith, secureRandom, type Cells, type Level } from "@hushstat/core";
import {
  bitFlip,
  option,
  requireAllowedEpsilon,
  requireCells,
  storedForm,
  type ClientLimit,
  type StoredHead,
} from "@hushstat/mechanisms";
import { base64ToWords, lowBits, maskTail, wordsToBase64, xxh64 } from "@hushstat/numeric";
import * as z from "zod";
import { triangleWordCount, triangleWordIndex } from "./bit-matrix.js";
import { nodeCount, nodeIndexer, nodeList, nodesOption, type Nodes } from "./nodes.js";
import { sealGraph, type NoisyGraph } from "./noisy-graph.js";

/** What the nodes and the server agree on, as plain JSON. */
export interface EdgeProtocol {
  readonly nodes: Nodes;
  readonly epsilon: number;
}

/** One node's message, as plain JSON in the format `hushstat-edge-report`. */
export interface EdgeReport extends StoredHead {
  /** A hash of the protocol. */
  readonly protocol: string;
  readonly node: Level;
  /** Base 64 of a noisy bit for each later node, from the start of the 32-bit word that holds this node. */
  readonly bits: string;
}

const protocolSchema = z.strictObject({ nodes: nodesOption, epsilon: option.epsilon });
const reportForm = storedForm<Omit<EdgeReport, keyof StoredHead>>("hushstat-edge-report", {
  protocol: z.string(),
  node: option.level,
  bits: z.string(),
});
const assemblySchema = z.strictObject({
  reports: z.array(z.unknown()),
  missing: z.enum(["refuse", "no-edges"]).default("refuse"),
});

const hashOf = ({ nodes, epsilon }: EdgeProtocol): string =>
  xxh64(JSON.stringify([nodeList(nodes).map(String), epsilon]));
const rowWordCount = (place: number, size: number): number => Math.ceil(size / 32) - (place >>> 5);

/**
 * Makes the function that turns one node's neighbours into its report. A node reports only its pairs with later nodes,
 * so each edge is one bit of one report, and all reports together are epsilon-DP for adding or removing an edge,
 * whoever sees them. That needs one order of the nodes for all: a server that hands out different orders can make both
 * ends report an edge, at 2 epsilon. Each call spends epsilon again, so send one report a node. Unlisted neighbours are left out.
 */
export function edgeRandomizer(
  protocol: EdgeProtocol,
  limit: ClientLimit,
): (node: Level, neighbours: Cells) => EdgeReport {
  const { nodes, epsilon } = parseWith(protocolSchema, protocol);
  requireAllowedEpsilon(epsilon, limit);
  const [flip, placeOf, list, hash] = [bitFlip({ epsilon }), nodeIndexer(nodes), nodeList(nodes), hashOf(protocol)];
  return (node, neighbours) => {
    const place = placeOf(node);
    if (place < 0)
      throw new InputError("node", `"${String(node)}" is not one of the protocol's nodes. Pass a listed one.`);
    requireCells(neighbours, "neighbours");
    const row = new Uint32Array(rowWordCount(place, list.length));
    for (let index = 0; index < neighbours.length; index++) {
      const other = placeOf(neighbours[index]);
      if (other > place) row[(other >>> 5) - (place >>> 5)] |= 1 << (other & 31);
    }
    const { words } = flip.sample(row, secureRandom());
    words[0] &= ~lowBits((place & 31) + 1);
    const bits = wordsToBase64(maskTail(words, list.length - (place & ~31)));
    return reportForm.write({ protocol: hash, node: list[place], bits });
  };
}

/**
 * Puts the nodes' reports together, in any order. With `missing: "no-edges"`, a node that sent none counts as having no
 * edge to a later node.
 */
export function assembleGraph(
  protocol: EdgeProtocol,
  reports: readonly EdgeReport[],
  options: { readonly missing?: "refuse" | "no-edges" } = {},
): NoisyGraph {
  const { nodes, epsilon } = parseWith(protocolSchema, protocol);
  const { missing } = parseWith(assemblySchema, { ...options, reports });
  const [flip, placeOf, size, hash] = [bitFlip({ epsilon }), nodeIndexer(nodes), nodeCount(nodes), hashOf(protocol)];
  const [triangle, heard] = [new Uint32Array(triangleWordCount(size)), new Set<number>()];
  const store = (place: number, row: Uint32Array): void =>
    row.forEach((word, index) => (triangle[triangleWordIndex(place, place + 32 * index)] = word));

  for (const [index, given] of reports.entries()) {
    const path = `reports[${index}]`;
    const report = reportForm.read(given, path);
    const place = placeOf(report.node);
    if (report.protocol !== hash) {
      throw new InputError(
        path,
        "follows another protocol. Give every node the same nodes, in one order, and the same epsilon.",
      );
    }
    const row = place < 0 ? undefined : base64ToWords(report.bits, rowWordCount(place, size));
    if (!row)
      throw new InputError(
        path,
        "is damaged: its node or its bits do not fit the protocol. Have it sent again as it was.",
      );
    if (heard.has(place)) throw new InputError(path, `is a second report from node "${report.node}". Keep one.`);
    heard.add(place);
    store(place, row);
  }
  // The last node has no later pairs to report.
  for (let place = 0; place < size - 1; place++) {
    if (heard.has(place)) continue;
    if (missing === "refuse") {
      throw new InputError(
        "reports",
        `has none from node "${nodeList(nodes)[place]}". Add it, or pass missing: "no-edges".`,
      );
    }
    store(place, flip.sample(new Uint32Array(rowWordCount(place, size)), secureRandom()).words);
  }
  return sealGraph(nodes, { words: triangle, flipProbability: flip.flipProbability });
}
