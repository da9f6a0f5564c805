import { InputError, type Level, type RandomSource, type RunOptions } from "@hushstat/core";
import { norm, type Rows } from "@hushstat/numeric";
import * as z from "zod";

/** One node's community. Communities are numbered from 0, in the order in which the nodes meet them. */
export interface Membership {
  readonly node: Level;
  readonly community: number;
}

/** Controls for work on a noisy graph. Its coins are not privacy noise, so seeding them is safe. */
export interface AnalysisControls extends Pick<RunOptions, "signal"> {
  readonly random?: RandomSource;
}

export const MOST_DIMENSIONS = 256;

export const clusterOptions = {
  k: z.int().min(1).max(MOST_DIMENSIONS).describe("the public number of communities."),
  restarts: z.int().min(1).max(1000).default(10).describe("how many starts the clustering tries."),
};

export function requireEnoughNodes(k: number, nodes: number): void {
  if (k > nodes) throw new InputError("k", `is more than the ${nodes} nodes. Lower it.`);
}

/** Renumbers labels in the order in which they first occur. */
export function inOrderOfAppearance(labels: ArrayLike<unknown>): number[] {
  const numbers = new Map<unknown, number>();
  return Array.from(labels, (label) => numbers.get(label) ?? numbers.set(label, numbers.size).size - 1);
}

export function memberships(nodes: readonly Level[], labels: readonly number[]): Membership[] {
  return nodes.map((node, place) => ({ node, community: labels[place] }));
}

/** Each row scaled to unit length. A row of zeros stays as it is. */
export function unitRows(rows: Rows): Float64Array[] {
  return rows.map((row) => {
    const length = norm(row) || 1;
    return Float64Array.from(row).map((entry) => entry / length);
  });
}
