import { InputError, type Level, type RunOptions } from "@hushstat/core";
import { storedForm, type FlippedBits, type StoredHead } from "@hushstat/mechanisms";
import { base64ToWords, total, wordsToBase64 } from "@hushstat/numeric";
import * as z from "zod";
import { SymmetricBitMatrix, triangleWordCount } from "./bit-matrix.js";
import type { SymmetricOperator } from "./lanczos.js";
import { nodeCount, nodeList, nodesOption, type Nodes } from "./nodes.js";

/** The stored form of a noisy graph, in the format `hushstat-noisy-graph`. */
export interface StoredGraph extends StoredHead {
  readonly nodes: Nodes;
  readonly flipProbability: number;
  /** Base 64 of the upper triangle, in strips of 32 columns with one little-endian word a row. */
  readonly bits: string;
}

const form = storedForm<Omit<StoredGraph, keyof StoredHead>>("hushstat-noisy-graph", {
  nodes: nodesOption,
  flipProbability: z.number().gt(0).lt(0.5),
  bits: z.string(),
});

/** For this package alone, so that no caller can pass a true graph off as noisy. */
export let sealGraph: (nodes: Nodes, triangle: FlippedBits) => NoisyGraph;
let matrixOf: (graph: NoisyGraph) => SymmetricBitMatrix;

/** A graph in which every pair of nodes has been flipped. It is safe to publish, and to analyse any number of times. */
export class NoisyGraph {
  readonly nodes: readonly Level[];
  /** The chance that a pair reads the opposite of the truth. */
  readonly flipProbability: number;
  readonly #declared: Nodes;
  readonly #matrix: SymmetricBitMatrix;

  static {
    sealGraph = (nodes, triangle) => new NoisyGraph(nodes, triangle);
    matrixOf = (graph) => graph.#matrix;
  }

  private constructor(nodes: Nodes, { words, flipProbability }: FlippedBits) {
    this.nodes = nodeList(nodes);
    this.flipProbability = flipProbability;
    this.#declared = typeof nodes === "number" ? nodes : this.nodes;
    this.#matrix = new SymmetricBitMatrix(this.nodes.length, words);
  }

  /** Each noisy edge once, in the order of the nodes, which says nothing of which ones are real. */
  *edges(): Generator<[Level, Level]> {
    for (const [row, node] of this.nodes.entries()) {
      for (const column of this.#matrix.columnsAfter(row)) yield [node, this.nodes[column]];
    }
  }

  /** An unbiased estimate of each node's true degree, in the order of the nodes. It can be negative. */
  degrees(): number[] {
    return Array.from(debiased(this).multiply(new Float64Array(this.nodes.length).fill(1)));
  }

  /** The stored form. */
  toJSON(): StoredGraph {
    return form.write({
      nodes: this.#declared,
      flipProbability: this.flipProbability,
      bits: wordsToBase64(this.#matrix.triangle()),
    });
  }
}

/** Reads a graph's stored form, as an object or as text. */
export function parseNoisyGraph(stored: unknown): NoisyGraph {
  const { nodes, bits, flipProbability } = form.read(stored);
  const words = base64ToWords(bits, triangleWordCount(nodeCount(nodes)));
  if (!words) {
    throw new InputError("bits", "do not match the nodes, so the graph is damaged. Copy it again from its source.");
  }
  return sealGraph(nodes, { words, flipProbability });
}

export function requireGraph(graph: NoisyGraph): void {
  if (graph instanceof NoisyGraph) return;
  throw new InputError("graph", "must be a NoisyGraph, from edgeFlip, assembleGraph or parseNoisyGraph.");
}

/** (A' - q (11ᵀ - I)) / (1 - 2 q), which is unbiased for the true adjacency matrix. The shift happens inside each product. */
export function debiased(graph: NoisyGraph, { signal }: RunOptions = {}): SymmetricOperator {
  const [matrix, flip] = [matrixOf(graph), graph.flipProbability];
  return {
    size: matrix.size,
    multiply(vector) {
      signal?.throwIfAborted();
      const [product, sum] = [matrix.multiply(vector), total(vector)];
      for (let row = 0; row < product.length; row++)
        product[row] = (product[row] - flip * (sum - vector[row])) / (1 - 2 * flip);
      return product;
    },
  };
}
