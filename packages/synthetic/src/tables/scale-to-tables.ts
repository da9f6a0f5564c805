// Iterative proportional fitting (Deming and Stephan, "On a Least Squares Adjustment of a Sampled Frequency Table", 1940).
import { Beliefs } from "../graphical/beliefs.js";
import { Heap } from "../graphical/heap.js";
import type { Clique } from "../graphical/junction-tree.js";
import type { Factor, Margin, Space } from "../graphical/space.js";

/** Counts that a table should have. */
export interface Aim {
  readonly margin: Margin;
  readonly counts: Float64Array;
}

/** Tables can agree two by two and still fit no one set of rows. These limits keep the weights finite when they do not. */
const [LEAST_COUNT, MOST_WEIGHT] = [1e-6, 1e15];
const MOST_SWEEPS = 100;
/** Bounds the numbers that all the sweeps work out. */
const MOST_WORK = 4e9;

/** A model of some rows whose tables are the aims, or as near to them as the fitting comes. */
export function scaleToTables(
  space: Space,
  tree: readonly Clique[],
  rules: readonly Factor[],
  aims: readonly Aim[],
  rows: number,
  onSweep: () => void,
): Beliefs {
  const scopes = aims.map(({ margin }) => margin.scope);
  const beliefs = new Beliefs(new Heap(space), tree, rules, scopes);
  const weights = aims.map(({ margin }, at) => (beliefs.weightsOf(at).fill(1), new Float64Array(margin.size).fill(1)));
  beliefs.propagate();
  const sweeps = Math.max(2, Math.min(MOST_SWEEPS, MOST_WORK / (aims.length * beliefs.heap.used)));
  for (let sweep = 0, gap = Infinity; sweep < sweeps && gap > 0.05; sweep++) {
    gap = 0;
    aims.forEach(({ margin, counts }, at) => {
      margin.gather(beliefs.chancesOf(at)).forEach((chance, cell) => {
        if (!(chance > 0)) return;
        gap = Math.max(gap, Math.abs(rows * chance - counts[cell]));
        const weight = (weights[at][cell] * Math.max(LEAST_COUNT, counts[cell])) / (Math.max(1, rows) * chance);
        weights[at][cell] = Math.max(1 / MOST_WEIGHT, Math.min(MOST_WEIGHT, weight));
      });
      margin.spread(weights[at], beliefs.weightsOf(at));
      beliefs.propagate();
    });
    onSweep();
  }
  return beliefs;
}
