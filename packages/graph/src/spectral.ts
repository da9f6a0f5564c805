import { defineMethod, parseWith, secureRandom, type Estimator, type Method } from "@hushstat/core";
import { norm, transpose } from "@hushstat/numeric";
import * as z from "zod";
import {
  clusterOptions,
  inOrderOfAppearance,
  memberships,
  requireEnoughNodes,
  unitRows,
  type AnalysisControls,
  type Membership,
} from "./communities.js";
import { afterFlipping, CITATION, edgeAudit, edgeBinding, flipOptions } from "./edge-flip.js";
import type { Edges } from "./edges.js";
import { kMeans, kMedians } from "./k-means.js";
import { dominantEigenpairs } from "./lanczos.js";
import { nodeCount } from "./nodes.js";
import { debiased, requireGraph, type NoisyGraph } from "./noisy-graph.js";

const spectralOptions = z.strictObject({ ...clusterOptions, model: z.enum(["sbm", "dcbm"]).default("dcbm") });
const methodOptions = flipOptions.extend(clusterOptions);

/** What {@link spectralCommunities} takes. The default model, `dcbm`, lets degrees vary within a community. */
export type SpectralOptions = z.input<typeof spectralOptions>;

/** A row of the eigenvectors that is this short is rounding error, and has no direction. */
const ZERO_ROW = 1e-12;

function cluster(
  graph: NoisyGraph,
  { k, restarts, model }: z.output<typeof spectralOptions>,
  controls: AnalysisControls,
): Membership[] {
  const { random = secureRandom() } = controls;
  const rows = transpose(dominantEigenpairs(debiased(graph, controls), k, random).map(({ vector }) => vector));
  if (model === "sbm") return memberships(graph.nodes, inOrderOfAppearance(kMeans(rows, k, random, restarts).labels));

  const placed = [...rows.keys()].filter((place) => norm(rows[place]) > ZERO_ROW);
  const found = kMedians(unitRows(placed.map((place) => rows[place])), k, random, restarts);
  const labels = rows.map(() => 0);
  inOrderOfAppearance(found.labels).forEach((label, index) => (labels[placed[index]] = label));
  return memberships(graph.nodes, labels);
}

/** Communities from the k eigenvectors of a noisy graph that are largest in magnitude. It costs no privacy. */
export function spectralCommunities(
  graph: NoisyGraph,
  options: SpectralOptions,
  controls: AnalysisControls = {},
): Membership[] {
  requireGraph(graph);
  const parsed = parseWith(spectralOptions, options ?? {});
  requireEnoughNodes(parsed.k, graph.nodes.length);
  return cluster(graph, parsed, controls);
}

/** The `count` eigenvalues of a noisy graph that are largest in magnitude, for choosing k at no privacy cost. */
export function noisySpectrum(
  graph: NoisyGraph,
  count: number,
  controls: AnalysisControls = {},
): {
  readonly eigenvalues: number[];
  /** Flipping alone gives eigenvalues up to about this magnitude. Only those well beyond it are structure. */
  readonly noiseEdge: number;
} {
  requireGraph(graph);
  parseWith(z.object({ count: clusterOptions.k }), { count });
  const pairs = dominantEigenpairs(debiased(graph, controls), count, controls.random ?? secureRandom());
  const flip = graph.flipProbability;
  const noiseEdge = (2 * Math.sqrt(graph.nodes.length * flip * (1 - flip))) / (1 - 2 * flip);
  return { eigenvalues: pairs.map(({ value }) => value), noiseEdge };
}

function defineSpectral(
  model: "sbm" | "dcbm",
  summary: string,
): Method<z.input<typeof methodOptions>, Estimator<Edges, Membership[]>> {
  return defineMethod({
    id: `edge-flip-spectral-${model}`,
    kind: "estimator",
    summary,
    citation: CITATION,
    options: methodOptions,
    create(options): Estimator<Edges, Membership[]> {
      requireEnoughNodes(options.k, nodeCount(options.nodes));
      return afterFlipping(options, (graph, context) => cluster(graph, { ...options, model }, context));
    },
    plan: edgeBinding,
    audit: (epsilon) => edgeAudit(epsilon, 3, { k: 2, restarts: 1 }),
  });
}

/**
 * `edgeFlip`, then k-means on the leading eigenvectors, for communities whose members have like degrees. The clustering
 * is post-processing. Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023, algorithm 1.
 */
export const edgeFlipSpectralSbm = defineSpectral(
  "sbm",
  "Communities under edge privacy, when a community's nodes have like degrees.",
);

/**
 * `edgeFlip`, then k-medians on the directions of the leading eigenvectors' rows, so that hubs do not form communities
 * of their own. The clustering is post-processing. Hehir, "Problems of Discrete Inference with Noisy or Incomplete
 * Data", 2023, algorithm 2.
 */
export const edgeFlipSpectralDcbm = defineSpectral(
  "dcbm",
  "Communities under edge privacy, corrected for degrees; the usual choice.",
);
