import { defineMethod, type AuditCase, type Context, type Estimator, type PlanBinding } from "@hushstat/core";
import { bitFlip, option } from "@hushstat/mechanisms";
import * as z from "zod";
import { checkEdges, EDGE_RULE, edgeBits, type Edges } from "./edges.js";
import { nodesOption } from "./nodes.js";
import { sealGraph, type NoisyGraph } from "./noisy-graph.js";

export const CITATION = 'Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023';

export const flipOptions = z.strictObject({
  epsilon: option.epsilon,
  nodes: nodesOption,
  neighbours: option.neighbours.unwrap().default("add-remove").describe("how neighbours differ; a row is an edge."),
});

/** Flips the graph once, and hands only the noisy graph to `analyse`. */
export function afterFlipping<Value>(
  { epsilon, nodes, neighbours }: z.output<typeof flipOptions>,
  analyse: (graph: NoisyGraph, context: Context) => Value,
  alsoPublic: readonly string[] = [],
): Estimator<Edges, Value> {
  const flip = bitFlip({ epsilon, sensitivity: neighbours === "replace-one" ? 2 : 1 });
  const notes = ["single edges are protected, not nodes", EDGE_RULE];
  return {
    cost: { ...flip.cost, neighbours, public: ["the nodes", ...alsoPublic], notes },
    check: checkEdges,
    estimate: (edges, context) => ({
      value: analyse(sealGraph(nodes, context.release(flip, edgeBits(edges, nodes))), context),
    }),
  };
}

const end = { types: ["numeric", "text", "categorical"], unbounded: true } as const;

export const edgeBinding = {
  roles: { x: end, y: end },
  skipsBlanks: true,
  options: () => ({}),
  data: ({ x, y }) => ({ x: x[0], y: y[0] }),
} satisfies PlanBinding<object, Edges>;

/** Both relations on a few nodes, with one end that is not among them. */
export function edgeAudit<Extra>(
  epsilon: number,
  nodes: number,
  extra: Extra,
): AuditCase<z.input<typeof flipOptions> & Extra, Edges>[] {
  const domain = { type: "categorical", levels: Array.from({ length: nodes + 1 }, (_, node) => node) } as const;
  return (["add-remove", "replace-one"] as const).map((neighbours) => ({
    options: { epsilon, nodes, neighbours, ...extra },
    table: { domains: [domain, domain], rows: 3, data: ([x, y]) => ({ x, y }) },
  }));
}

/**
 * Randomised response on every pair of nodes, by a curator who holds the edges. A row sets at most one bit of the upper
 * triangle, so adding or removing it changes one bit and replacing it two. Each bit is flipped once and mirrored.
 * Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023, definition 2.5.
 */
export const edgeFlip = defineMethod({
  id: "edge-flip",
  kind: "estimator",
  summary: "A noisy copy of a graph that hides each edge, for any later analysis.",
  citation: CITATION,
  options: flipOptions,
  create: (options): Estimator<Edges, NoisyGraph> => afterFlipping(options, (graph) => graph),
  plan: edgeBinding,
  audit: (epsilon) => edgeAudit(epsilon, 3, {}),
});
