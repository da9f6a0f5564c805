// From noisy tables to real, non-negative ones that agree.
//
// Cutting negative cells to 0 inflates every sum of small cells. So the tables first agree by least squares, which is
// unbiased (Hay, Rastogi, Miklau and Suciu, "Boosting the Accuracy of Differentially Private Histograms Through Consistency",
// 2010). Only then is each made non-negative, from the coarsest down, and held to the sums that are already settled (Abowd
// and others, "The 2020 Census Disclosure Avoidance System TopDown Algorithm", 2022).
import { norm, subtract } from "@hushstat/numeric";
import { sumByPlace } from "../graphical/space.js";
import { isCoarser, placesIn, type Node } from "./lattice.js";

/** A measured table. */
export interface NoisyTable {
  readonly node: Node;
  readonly counts: Float64Array;
  readonly variance: number;
}

/** For each table, 1 in each cell that a row can have, and 0 in the others. */
export type Possible = ReadonlyMap<Node, Float64Array>;

/** A change of fewer rows than this ends a loop. */
const SETTLED = 1e-3;
const MOST_SWEEPS = 200;
/** Bounds the cells that one loop visits. Rounding makes the tables agree exactly even if a loop stops early. */
const MOST_VISITS = 5e8;

const sweepsOver = (cells: number): number => Math.max(2, Math.min(MOST_SWEEPS, MOST_VISITS / cells));

/**
 * The step that makes some tables agree on a coarser one: it takes the mean of their sums, weighted by precision, and each
 * spreads its difference evenly. That is a projection, so such steps in turn converge to the least-squares tables.
 */
function agreement(node: Node, tables: readonly NoisyTable[], possible: Possible, known?: number): () => number {
  const { size } = node.margin;
  const parts = tables.map((table) => {
    const [places, open] = [placesIn(table.node, node), possible.get(table.node) as Float64Array];
    return { ...table, places, open, members: sumByPlace(open, places, size) };
  });
  return () => {
    const sums = parts.map(({ counts, places }) => sumByPlace(counts, places, size));
    const agreed = new Float64Array(size).map((_, cell) => {
      let [weighted, precision] = [0, 0];
      for (let at = 0; at < parts.length; at++) {
        const own = 1 / (parts[at].variance * Math.max(1, parts[at].members[cell]));
        weighted += own * sums[at][cell];
        precision += own;
      }
      return known ?? weighted / precision;
    });
    const changes = parts.map(({ counts, places, open, members }, at) => {
      const gaps = subtract(agreed, sums[at]);
      for (let cell = 0; cell < counts.length; cell++)
        if (open[cell]) counts[cell] += gaps[places[cell]] / members[places[cell]];
      return norm(gaps, "max");
    });
    return Math.max(...changes);
  };
}

/** The least-squares estimate of each node, given the number of `rows` if that is known. */
export function leastSquares(
  nodes: readonly Node[],
  noisy: readonly NoisyTable[],
  possible: Possible,
  rows?: number,
): Map<Node, Float64Array> {
  const tables = noisy.map((table) => {
    const open = possible.get(table.node) as Float64Array;
    // A huge epsilon can round a variance to 0.
    return {
      ...table,
      counts: table.counts.map((count, cell) => count * open[cell]),
      variance: Math.max(1e-12, table.variance),
    };
  });
  const holders = nodes.map((node) => tables.filter((table) => table.node === node || isCoarser(node, table.node)));
  const steps = nodes.flatMap((node, at) => {
    const known = node.axes.length === 0 ? rows : undefined;
    return holders[at].length > 1 || known !== undefined ? agreement(node, holders[at], possible, known) : [];
  });
  const visits = holders.flat().reduce((sum, { counts }) => sum + counts.length, 0);
  for (let left = sweepsOver(visits); left > 0 && Math.max(...steps.map((step) => step())) > SETTLED;) left--;
  return new Map(
    nodes.map((node, at) => {
      const [{ counts, node: holder }] = holders[at];
      return [node, sumByPlace(counts, placesIn(holder, node), node.margin.size)];
    }),
  );
}

/**
 * Shifts the entries of each group alike, so that their positive parts add up to the group's sum. Each pass shifts by the
 * mean excess of the entries that are still positive, which finds the shift in a few passes (Michelot, "A Finite Algorithm for
 * Finding the Projection of a Point onto the Canonical Simplex", 1986). Gives the largest gap that it found.
 */
function shiftToSums(entries: Float64Array, places: Int32Array, sums: Float64Array): number {
  const highest = sums.map(() => -Infinity);
  for (let cell = 0; cell < entries.length; cell++)
    highest[places[cell]] = Math.max(highest[places[cell]], entries[cell]);
  for (let pass = 0, firstGap = 0; ; pass++) {
    const [gaps, counted] = [sums.slice(), new Float64Array(sums.length)];
    for (let cell = 0; cell < entries.length; cell++) {
      if (entries[cell] <= 0) continue;
      gaps[places[cell]] -= entries[cell];
      counted[places[cell]]++;
    }
    const gap = norm(gaps, "max");
    if (pass === 0) firstGap = gap;
    if (gap < SETTLED / 10 || pass === 30) return firstGap;
    // A group with no positive entry starts by lifting its highest to the whole sum.
    const shifts = gaps.map((own, group) =>
      counted[group] > 0 ? own / counted[group] : own > 0 && highest[group] > -Infinity ? own - highest[group] : 0,
    );
    for (let cell = 0; cell < entries.length; cell++) entries[cell] += shifts[places[cell]];
    shifts.forEach((shift, group) => (highest[group] += shift));
  }
}

/** For each node, the non-negative table nearest to its estimate that adds up to the coarser ones. The total is whole. */
export function topDown(
  nodes: readonly Node[],
  estimates: ReadonlyMap<Node, Float64Array>,
  possible: Possible,
): Map<Node, Float64Array> {
  const settled = new Map<Node, Float64Array>();
  for (const node of nodes) {
    const open = possible.get(node) as Float64Array;
    const entries = (estimates.get(node) as Float64Array).map((count, cell) => (open[cell] ? count : -Infinity));
    const coarser = [...settled.keys()].filter((other) => isCoarser(other, node));
    const bounds = coarser
      .filter((one) => !coarser.some((other) => isCoarser(one, other)))
      .map((other) => [placesIn(node, other), settled.get(other) as Float64Array] as const);
    const sweep = (): number => Math.max(...bounds.map((bound) => shiftToSums(entries, ...bound)));
    for (let left = sweepsOver(10 * bounds.length * entries.length); left > 0 && sweep() > 10 * SETTLED;) left--;
    settled.set(
      node,
      entries.map((count) => Math.max(0, node.axes.length > 0 ? count : Math.round(count))),
    );
  }
  return settled;
}
