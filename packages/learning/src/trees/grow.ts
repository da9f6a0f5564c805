// Grows a tree on a noisy table, best split first. Each cell counts by its precision, so that cells which hold little but
// noise have no say, and a split must gain more than noise and chance would.
import { total } from "@hushstat/numeric";
import type { FeatureAxis } from "./features.js";
import { MOST_LEAVES, type Split, type Tree } from "./tree.js";

/** The noisy sums of the loss's slope and curvature in each cell of a table, with the last axis varying fastest. */
export interface NoisyTable {
  readonly axes: readonly FeatureAxis[];
  readonly slopes: readonly number[];
  readonly curvatures: readonly number[];
  /** The variance of the noise on a slope. */
  readonly noiseVariance: number;
  /** The variance that chance gives a slope, for each unit of curvature. */
  readonly dispersion: number;
  /** The most that a leaf may differ from the table's mean. */
  readonly longestStep: number;
}

/** A tree, and what it has found. */
export interface Grown {
  /** The step that all rows need. The leaves come on top of it. */
  readonly shift: number;
  readonly tree: Tree;
  /** For each axis: the evidence for its splits beyond what they needed, and the loss that they remove. */
  readonly gains: readonly number[];
  readonly explained: readonly number[];
}

/** What some cells say: their step is `pull / precision`. */
interface Evidence {
  pull: number;
  precision: number;
  curvature: number;
}

interface Cell extends Evidence {
  readonly places: readonly number[];
}

/** A way to split some cells: the first few places of an axis, in some order, go left. */
interface Choice {
  /** What it gains beyond the hurdle. */
  readonly gain: number;
  readonly hurdle: number;
  /** The precision of the lesser side. */
  readonly balance: number;
  readonly axis: number;
  readonly order: readonly number[];
  readonly taken: number;
}

interface Node {
  readonly cells: readonly Cell[];
  readonly choice: Choice;
  children?: readonly [Node, Node];
}

/** Before any evidence, a leaf is taken to differ from its table's mean by about 1 over the root of this. */
const PRIOR_PRECISION = 4;
/** The least gain of a split, in units of chi-square. */
const LEAST_GAIN = 1.5;
/** A split counts for half if its evidence is this many times its hurdle. */
const DISCOUNT = 1.5;

const nothing = (): Evidence => ({ pull: 0, precision: 0, curvature: 0 });
const stepOf = ({ pull, precision }: Evidence): number => pull / (precision + PRIOR_PRECISION);
const scoreOf = (evidence: Evidence): number => evidence.pull * stepOf(evidence);

function addTo(sum: Evidence, { pull, precision, curvature }: Evidence): Evidence {
  sum.pull += pull;
  sum.precision += precision;
  sum.curvature += curvature;
  return sum;
}

const sumOf = (cells: readonly Evidence[]): Evidence => cells.reduce(addTo, nothing());

function cellsOf({ axes, slopes, curvatures, noiseVariance, dispersion }: NoisyTable): Cell[] {
  return slopes.flatMap((slope, index) => {
    const curvature = curvatures[index];
    if (!(curvature > 0)) return [];
    const places = axes.map(() => 0);
    for (let axis = axes.length - 1; axis >= 0; index = Math.floor(index / axes[axis--].size))
      places[axis] = index % axes[axis].size;
    // A slope is about the curvature times the step, give or take chance and noise.
    const weight = curvature / (curvature * dispersion + noiseVariance);
    return { places, pull: slope * weight, precision: curvature * weight, curvature };
  });
}

/** Every way to split some cells along one axis. A gain is below 0 if noise and chance would give as much. */
function choicesOn(cells: readonly Cell[], axis: number, { size, cuts }: FeatureAxis): Choice[] {
  const [whole, sums] = [sumOf(cells), Array.from({ length: size }, nothing)];
  for (const cell of cells) addTo(sums[cell.places[axis]], cell);
  const rising = [...sums.keys()];
  // Levels with little evidence are sorted as if they were like the rest. A number's blanks may go with either end.
  const steps = sums.map((sum) => stepOf({ ...sum, pull: sum.pull - sum.precision * stepOf(whole) }));
  const orders = cuts
    ? [rising, [size - 1, ...rising.slice(0, -1)]]
    : [rising.toSorted((one, other) => steps[one] - steps[other])];
  // Sorting the levels lets chance gain about this much more.
  const sorting = cuts ? 0 : total(sums.map(({ precision }) => precision / (precision + PRIOR_PRECISION))) / 3;
  const hurdle = LEAST_GAIN + sorting;
  return orders.flatMap((order) => {
    const left = nothing();
    const choices = order.slice(0, -1).map((place, before): Choice => {
      addTo(left, sums[place]);
      const right = { ...whole, pull: whole.pull - left.pull, precision: whole.precision - left.precision };
      const gain = scoreOf(left) + scoreOf(right) - scoreOf(whole) - hurdle;
      const balance = Math.min(left.precision, right.precision);
      return { gain, hurdle, balance, axis, order, taken: before + 1 };
    });
    // The first order has already set the blanks apart by themselves.
    return order === orders[0] ? choices : choices.slice(1);
  });
}

/** The first of the best. Splits that divide the rows alike differ by rounding alone, which should not decide. */
const bestBy = <Entry>(entries: readonly Entry[], valueOf: (entry: Entry) => number): Entry =>
  entries.reduce((best, next) => (valueOf(next) > valueOf(best) + 1e-9 * (1 + Math.abs(valueOf(best))) ? next : best));

function nodeOf(cells: readonly Cell[], axes: readonly FeatureAxis[]): Node {
  const choices = axes.flatMap((own, axis) => choicesOn(cells, axis, own));
  return { cells, choice: bestBy(choices, ({ gain }) => gain) };
}

/** Makes the root's split, whatever it gains, and then the best of the others for as long as they gain something. */
function grownFrom(root: Node, axes: readonly FeatureAxis[]): { root: Node; gain: number } {
  const leaves = [root];
  let gain = 0;
  for (let node = root; leaves.length < MOST_LEAVES && (node === root || node.choice.gain > 0);) {
    const { cells, choice } = node;
    const left = new Set(choice.order.slice(0, choice.taken));
    const sideOf = (isLeft: boolean): Node =>
      nodeOf(
        cells.filter(({ places }) => left.has(places[choice.axis]) === isLeft),
        axes,
      );
    node.children = [sideOf(true), sideOf(false)];
    leaves.splice(leaves.indexOf(node), 1, ...node.children);
    gain += choice.gain;
    node = bestBy(leaves, (leaf) => leaf.choice.gain);
  }
  return { root, gain };
}

function ruleOf({ column, size, cuts }: FeatureAxis, left: readonly number[]): Omit<Split, "left" | "right"> {
  const places = left.filter((place) => place < size - 1).sort((one, other) => one - other);
  const blanks = places.length < left.length ? "left" : "right";
  // No number is as large as 1e101, so that cut leaves the blanks alone on the right.
  return { column, ...(cuts ? { below: cuts[places.length - 1] ?? 1e101 } : { among: places }), blanks };
}

export function growTree(table: NoisyTable): Grown {
  const [{ axes, longestStep }, given] = [table, cellsOf(table)];
  const limited = (step: number): number => Math.max(-longestStep, Math.min(longestStep, step));
  const shift = stepOf(sumOf(given));
  const cells = given.map((cell) => ({ ...cell, pull: cell.pull - cell.precision * shift }));
  // Where columns matter only together, no first split gains anything. So an even one on each axis is tried too.
  const even =
    axes.length > 1 ? axes.map((own, axis) => bestBy(choicesOn(cells, axis, own), ({ balance }) => balance)) : [];
  const tries = [nodeOf(cells, axes), ...even.map((choice) => ({ cells, choice }))].map((root) =>
    grownFrom(root, axes),
  );
  const best = bestBy(tries, ({ gain }) => gain);

  const [gains, explained] = [axes.map(() => 0), axes.map(() => 0)];
  const treeOf = ({ cells: own, choice, children }: Node, value: number): Tree => {
    if (!children) return limited(value);
    const [whole, ...sides] = [own, ...children.map((child) => child.cells)].map(sumOf);
    // The best of many splits looks better than it is, so one that barely clears its hurdle counts for little.
    const evidence = choice.gain + choice.hurdle;
    const trust = evidence > 0 ? evidence / (evidence + DISCOUNT * choice.hurdle) : 0;
    const [left, right] = sides.map((side) => value + trust * (stepOf(side) - stepOf(whole)));
    gains[choice.axis] += Math.max(choice.gain, Number.MIN_VALUE);
    explained[choice.axis] += (limited(left) - limited(right)) ** 2 / (1 / sides[0].curvature + 1 / sides[1].curvature);
    const rule = ruleOf(axes[choice.axis], choice.order.slice(0, choice.taken));
    return { ...rule, left: treeOf(children[0], left), right: treeOf(children[1], right) };
  };
  return { shift: limited(shift), tree: best.gain > 0 ? treeOf(best.root, 0) : 0, gains, explained };
}
