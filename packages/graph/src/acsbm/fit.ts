// Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023, algorithm 3, run on a flipped graph.
import { parseWith, secureRandom, type Coefficient, type RandomSource } from "@hushstat/core";
import { option } from "@hushstat/mechanisms";
import { symmetricEigen, transpose, unpackSymmetric, zeros, type Rows } from "@hushstat/numeric";
import * as z from "zod";
import { cheapestMatching } from "../assignment.js";
import {
  clusterOptions,
  inOrderOfAppearance,
  memberships,
  unitRows,
  type AnalysisControls,
  type Membership,
} from "../communities.js";
import { kMeans, squaredGap } from "../k-means.js";
import { dominantEigenpairs, type Eigenpair, type SymmetricOperator } from "../lanczos.js";
import { debiased, requireGraph, type NoisyGraph } from "../noisy-graph.js";
import { fitBlockGlm, type BlockCell } from "./block-glm.js";
import { stratify, type Stratum } from "./covariates.js";
import { refineByMixture } from "./mixture.js";

export const acsbmOptions = z.strictObject({
  ...clusterOptions,
  covariates: z
    .record(z.string(), z.array(option.level).readonly())
    .describe("public traits by name, each a list with one value a node."),
  link: z.enum(["identity", "log", "logit", "probit"]).default("log").describe("the scale on which effects add up."),
  clustering: z
    .enum(["k-means", "unit-k-means", "gaussian-mixture"])
    .default("k-means")
    .describe("how nodes with the same covariates are split."),
});

/** What {@link fitAcsbm} takes. */
export type AcsbmOptions = z.input<typeof acsbmOptions>;

/** On the link's scale, an edge's probability is its communities' entry in `blocks` plus the effect of each shared trait. */
export interface AcsbmFit {
  readonly communities: Membership[];
  readonly blocks: number[][];
  /** One for each covariate, named `same NAME`. */
  readonly coefficients: Coefficient[];
}

type Settings = z.output<typeof acsbmOptions>;

/** The rows of U |Λ|^½. */
function embed(pairs: readonly Eigenpair[]): Float64Array[] {
  return transpose(pairs.map(({ value, vector }) => vector.map((entry) => entry * Math.sqrt(Math.abs(value)))));
}

function split(points: Rows, { k, restarts, clustering }: Settings, random: RandomSource): Int32Array {
  const { labels, cost } = kMeans(clustering === "unit-k-means" ? unitRows(points) : points, k, random, restarts);
  return clustering === "gaussian-mixture" ? refineByMixture(points, labels, k, cost) : labels;
}

/** For each two groups, the number of ordered pairs of different nodes and the mean of the matrix over them. */
function blockMeans(
  matrix: SymmetricOperator,
  groupOf: Int32Array,
  groups: number,
): Record<"pairs" | "means", Float64Array[]> {
  const [sizes, sums] = [new Float64Array(groups), zeros(groups)];
  for (const group of groupOf) sizes[group]++;
  sums.forEach((row, group) => {
    const product = matrix.multiply(new Float64Array(groupOf).map((own) => Number(own === group)));
    product.forEach((entry, place) => (row[groupOf[place]] += entry));
  });
  const pairs = sums.map((_, group) => sizes.map((size, other) => size * (sizes[group] - Number(other === group))));
  return { pairs, means: sums.map((row, group) => row.map((sum, other) => sum / Math.max(1, pairs[group][other]))) };
}

/**
 * Each group's community: the group of the first stratum that it is matched with. The thesis returns the inverse
 * permutation, which is wrong for more than two communities.
 */
function alignStrata(means: Rows, k: number): number[] {
  const { values, vectors } = symmetricEigen(means);
  const rows = embed(values.map((value, index) => ({ value, vector: vectors[index] })));
  return Array.from({ length: means.length / k }, (_, stratum) => {
    const local = rows.slice(stratum * k, (stratum + 1) * k);
    return cheapestMatching(rows.slice(0, k).map((reference) => local.map((row) => squaredGap(reference, row))));
  }).flat();
}

/** Fits validated settings. Group `stratum * k + label` holds the nodes of one stratum with one local label. */
export function fitStrata(
  graph: NoisyGraph,
  strata: readonly Stratum[],
  settings: Settings,
  controls: AnalysisControls,
): AcsbmFit {
  const [{ k }, { random = secureRandom() }, matrix] = [settings, controls, debiased(graph, controls)];
  const groups = k * strata.length;
  const rows = embed(dominantEigenpairs(matrix, groups, random));
  const groupOf = new Int32Array(matrix.size);
  strata.forEach(({ members }, stratum) => {
    const labels = split(
      members.map((place) => rows[place]),
      settings,
      random,
    );
    members.forEach((place, index) => (groupOf[place] = stratum * k + labels[index]));
  });

  const { pairs, means } = blockMeans(matrix, groupOf, groups);
  const aligned = alignStrata(means, k);
  // Numbered in one list, so that nodes and groups agree even if a community is empty.
  const numbers = inOrderOfAppearance([...groupOf, ...aligned.keys()].map((group) => aligned[group]));
  const communityOf = numbers.slice(matrix.size);

  const names = Object.keys(settings.covariates);
  const intercepts = (k * (k + 1)) / 2;
  const interceptOf = unpackSymmetric(
    Array.from({ length: intercepts }, (_, term) => term),
    k,
  );
  const cells: BlockCell[] = [];
  for (let group = 0; group < groups; group++) {
    for (let other = group; other < groups; other++) {
      const [own, theirs] = [group, other].map((member) => strata[Math.floor(member / k)].codes);
      const shared = own.flatMap((code, covariate) => (code === theirs[covariate] ? [intercepts + covariate] : []));
      cells.push({
        terms: [interceptOf[communityOf[group]][communityOf[other]], ...shared],
        pairs: pairs[group][other] / (group === other ? 2 : 1),
        density: means[group][other],
      });
    }
  }
  const fitted = fitBlockGlm(cells, intercepts + names.length, settings.link, graph.flipProbability);
  return {
    communities: memberships(graph.nodes, numbers),
    blocks: unpackSymmetric(fitted, k).map((row) => Array.from(row)),
    coefficients: names.map((name, covariate) => ({ name: `same ${name}`, estimate: fitted[intercepts + covariate] })),
  };
}

/** The communities that remain beside public covariates, and the covariates' effects. It costs no privacy. */
export function fitAcsbm(graph: NoisyGraph, options: AcsbmOptions, controls: AnalysisControls = {}): AcsbmFit {
  requireGraph(graph);
  const settings = parseWith(acsbmOptions, options ?? {});
  return fitStrata(graph, stratify(settings.covariates, graph.nodes.length, settings.k), settings, controls);
}
