import { InputError, parseWith } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import type { NodeId, Slot } from "../protocol/protocol.js";
import { setting } from "./options.js";
import type { Wire } from "./wire.js";

/** A named shape, or the edges between parties counted from 0. */
export type TopologySpec = "ring" | "complete" | "star" | "bipartite" | readonly (readonly [number, number])[];

/** A connected graph of parties. */
export interface Topology {
  /** Each party's neighbours, in rising order. */
  readonly neighbours: readonly (readonly number[])[];
  /** The Metropolis mixing weight of two parties. The matrix is symmetric, with rows that sum to 1. */
  weight(first: number, second: number): number;
}

const SHAPES: Record<Extract<TopologySpec, string>, (low: number, high: number, parties: number) => boolean> = {
  ring: (low, high, parties) => high - low === 1 || high - low === parties - 1,
  complete: () => true,
  star: (low) => low === 0,
  bipartite: (low, high) => (low + high) % 2 === 1,
};

const MOST_PARTIES = 2000;

/** Builds a graph. A star has the first party at its centre; `bipartite` joins every even place to every odd one. */
export function createTopology(spec: TopologySpec, parties: number): Topology {
  const shape = parseWith(setting.topology, spec) ?? "ring";
  if (!(Number.isInteger(parties) && parties >= 2 && parties <= MOST_PARTIES)) {
    throw new InputError("parties", `must be from 2 to ${MOST_PARTIES} on a graph.`);
  }
  const linked = Array.from({ length: parties }, () => new Set<number>());
  function join(first: number, second: number): void {
    if (first === second || Math.max(first, second) >= parties) {
      throw new InputError("topology", `has the edge [${first}, ${second}]. Join two of 0 to ${parties - 1}.`);
    }
    linked[first].add(second);
    linked[second].add(first);
  }
  if (typeof shape !== "string") for (const [first, second] of shape) join(first, second);
  for (let high = 1; typeof shape === "string" && high < parties; high++) {
    for (let low = 0; low < high; low++) if (SHAPES[shape](low, high, parties)) join(low, high);
  }
  const reached = new Set([0]);
  for (const party of reached) for (const other of linked[party]) reached.add(other);
  const stranded = linked.findIndex((_, party) => !reached.has(party));
  if (stranded >= 0) throw new InputError("topology", `has no path from 0 to ${stranded}. Add an edge.`);

  const neighbours = linked.map((others) => [...others].sort((first, second) => first - second));
  const across = (first: number, second: number): number =>
    linked[first].has(second) ? 1 / (1 + Math.max(linked[first].size, linked[second].size)) : 0;
  const own = neighbours.map((others, party) => 1 - total(others.map((other) => across(party, other))));
  return { neighbours, weight: (first, second) => (first === second ? own[first] : across(first, second)) };
}

/** One slot for each direction of each edge. */
export function edgeSlots({ neighbours }: Topology, parties: readonly NodeId[], wire: Wire, kind: string): Slot[] {
  return neighbours.flatMap((others, party) => others.map((other) => wire.slot(parties[party], parties[other], kind)));
}
