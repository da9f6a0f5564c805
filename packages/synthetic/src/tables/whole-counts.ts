// Whole counts for each clique of a tree. Cliques agree exactly on their separators, so all tables taken from them agree.
import type { RandomSource } from "@hushstat/core";
import type { Beliefs } from "../graphical/beliefs.js";
import { isWithin, stridesOf, sumByPlace, sumsOverCells, type Scope, type Space } from "../graphical/space.js";
import type { Aim } from "./scale-to-tables.js";

/** Deals out each group's whole sum in proportion to the weights, so that every count is rounded up or down without bias. */
function dealOut(
  weights: Float64Array,
  open: Float64Array,
  groups: Int32Array,
  sums: Float64Array,
  random: RandomSource,
): Float64Array {
  const isUsable = sumByPlace(weights, groups, sums.length).map((sum) => Number(sum > 0 && sum < Infinity));
  const shares = weights.map((weight, cell) => (isUsable[groups[cell]] ? weight : open[cell]));
  const wholes = sumByPlace(shares, groups, sums.length);
  const [starts, passed, dealt] = [sums.map(() => random.uniform()), sums.map(() => 0), sums.map(() => 0)];
  return shares.map((share, cell) => {
    const group = groups[cell];
    if (share === 0) return 0;
    // These additions repeat those of the whole, so the last cell of a group reaches exactly its sum.
    passed[group] += share;
    const due = sums[group] * (passed[group] / wholes[group]);
    const before = dealt[group];
    dealt[group] = Math.floor(due) + Number(due - Math.floor(due) > starts[group]);
    return dealt[group] - before;
  });
}

/** How far one table is from its aim, and how the cells of a clique lie in it. */
interface Miss {
  readonly gaps: Float64Array;
  readonly weight: number;
  /** For each axis of the clique, what each level adds to the place of a cell in the table. */
  readonly parts: readonly Int32Array[];
}

/** A row is offered to this many other levels of each variable in a sweep. */
const OFFERS = 12;
const MOST_SWEEPS = 15;
/** Bounds the offers that all the sweeps look at. */
const MOST_WORK = 3e8;

/**
 * Moves rows between cells that differ in one variable, wherever that brings the tables nearer to their aims in weighted
 * squares. Rounding cell by cell would leave a sum of n cells about the root of n rows off.
 */
function polish(
  counts: Float64Array,
  open: Float64Array,
  sizes: readonly number[],
  axes: readonly number[],
  misses: readonly Miss[],
): void {
  const [strides, levels, places] = [stridesOf(sizes), new Int32Array(sizes.length), new Int32Array(misses.length)];
  const touched = sizes.map((_, axis) => [...misses.keys()].filter((at) => misses[at].parts[axis].some(Boolean)));
  let work = 0;

  /** Moves as many of a cell's rows to another level as is best, and says whether any moved. */
  function offer(cell: number, axis: number, level: number): boolean {
    const target = cell + (level - levels[axis]) * strides[axis];
    if (!open[target]) return false;
    let [pull, stiffness] = [0, 0];
    for (const at of touched[axis]) {
      const { gaps, weight, parts } = misses[at];
      const shift = parts[axis][level] - parts[axis][levels[axis]];
      if (shift === 0) continue;
      pull += weight * (gaps[places[at]] - gaps[places[at] + shift]);
      stiffness += 2 * weight;
    }
    work += touched[axis].length;
    // A tie stays as it is, or two cells could trade a row for ever.
    const moved = Math.min(counts[cell], Math.ceil(pull / stiffness - 0.5 - 1e-6));
    if (!(moved > 0)) return false;
    counts[cell] -= moved;
    counts[target] += moved;
    for (const at of touched[axis]) {
      const { gaps, parts } = misses[at];
      gaps[places[at]] -= moved;
      gaps[places[at] + parts[axis][level] - parts[axis][levels[axis]]] += moved;
    }
    return true;
  }

  for (let sweep = 0, hasMoved = true, turn = 0; hasMoved && sweep < MOST_SWEEPS && work < MOST_WORK; sweep++) {
    hasMoved = false;
    for (let cell = 0; cell < counts.length; cell++) {
      if (counts[cell] === 0) continue;
      for (let axis = 0; axis < sizes.length; axis++) levels[axis] = Math.floor(cell / strides[axis]) % sizes[axis];
      for (let at = 0; at < misses.length; at++) {
        places[at] = 0;
        for (let axis = 0; axis < sizes.length; axis++) places[at] += misses[at].parts[axis][levels[axis]];
      }
      for (const axis of axes) {
        const others = sizes[axis] - 1;
        for (let made = 0; made < Math.min(OFFERS, others) && counts[cell] > 0; made++) {
          // Of many levels, half the offers go to those next to it, which often share a region, and the rest take turns.
          const near = made % 2 ? others - (made >> 1) : 1 + (made >> 1);
          const step = others <= OFFERS || made < OFFERS / 2 ? near : 1 + (turn++ % others);
          hasMoved = offer(cell, axis, (levels[axis] + step) % sizes[axis]) || hasMoved;
        }
      }
    }
  }
}

/** For each cell of a scope, its place in an aim's table. */
const partsIn = (space: Space, scope: Scope, { margin }: Aim): Int32Array[] => space.partsOf(scope, margin.views);

/** Whole counts of `rows` rows for each aim's table. They follow the `fitted` beliefs, and keep to the `possible` ones. */
export function wholeCounts(
  fitted: Beliefs,
  possible: Beliefs,
  aims: readonly Aim[],
  rows: number,
  random: RandomSource,
): Float64Array[] {
  const [{ heap, tree }, cliques, tables] = [fitted, [] as Float64Array[], [] as Float64Array[]];
  const { space } = heap;
  tree.forEach(({ scope, separator, parent }, at) => {
    const sums =
      parent < 0
        ? Float64Array.of(rows)
        : sumByPlace(cliques[parent], space.placesIn(tree[parent].scope, separator), space.cellsIn(separator));
    const open = possible.heap.valuesOf(possible.cliques[at]);
    const counts = dealOut(heap.valuesOf(fitted.cliques[at]), open, space.placesIn(scope, separator), sums, random);
    const own = [...aims.keys()].filter((aim) => !tables[aim] && isWithin(aims[aim].margin.scope, scope));
    const tableOf = (aim: Aim): Float64Array =>
      sumByPlace(counts, sumsOverCells(partsIn(space, scope, aim)), aim.margin.size);
    // A coarser table weighs more, since its cells were settled first.
    const misses = own
      .map((place) => aims[place])
      .map((aim) => ({
        gaps: tableOf(aim).map((count, cell) => count - aim.counts[cell]),
        weight: 1 / Math.sqrt(aim.margin.size),
        parts: partsIn(space, scope, aim),
      }));
    const axes = [...scope.keys()].filter((axis) => !separator.includes(scope[axis]));
    const sizes = scope.map((variable) => space.sizes[variable]);
    // Heavy, small tables block most of the moves that a middling one needs, and few moves mend them. So they wait.
    const isSmall = ({ gaps }: Miss): boolean => gaps.length ** 2 < counts.length;
    if (!misses.every(isSmall))
      polish(
        counts,
        open,
        sizes,
        axes,
        misses.map((miss) => (isSmall(miss) ? { ...miss, weight: 0.1 / Math.sqrt(counts.length) } : miss)),
      );
    polish(counts, open, sizes, axes, misses);
    for (const aim of own) tables[aim] = tableOf(aims[aim]);
    cliques.push(counts);
  });
  return tables;
}
