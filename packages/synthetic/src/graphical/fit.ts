// Fits a graphical model to noisy tables.
//
// The model minimises the weighted squared error of its tables (McKenna, Sheldon and Miklau, "Graphical-model Based
// Estimation and Inference for Differential Privacy", 2019), plus a multiple of its relative entropy from the fixed
// factors. That term keeps cells that are smaller than their noise from following it. It also makes the dual problem smooth
// (Chen and Rosenfeld, "A Gaussian Prior for Smoothing Maximum Entropy Models", 1999), so that a quasi-Newton method
// needs some tens of steps. The dual has one variable for each measured cell: the logarithm of that cell's weight.
import { norm } from "@hushstat/numeric";
import { Beliefs } from "./beliefs.js";
import type { Heap } from "./heap.js";
import type { Clique } from "./junction-tree.js";
import { descend, type Evaluation } from "./lbfgs.js";
import type { Factor, Margin } from "./space.js";

/** A noisy table, and the weights that the model has for it so far. */
export interface Target {
  readonly margin: Margin;
  readonly counts: Float64Array;
  /** The variance of each count's noise. */
  readonly variances: Float64Array;
  /** A fit starts from these, and updates them. */
  readonly logWeights: Float64Array;
}

/** How to fit. */
export interface FitSettings {
  readonly rows: number;
  /** The multiple of the relative entropy. */
  readonly smoothing: number;
  /** The fit stops when what it would still change in each table is about this many standard deviations a cell. */
  readonly tolerance: number;
  readonly steps: number;
}

/** Fills `weights`, scaled to at most 1, and gives the logarithm of that scale. */
function exponentiate(logWeights: Float64Array, weights: Float64Array): number {
  let largest = -Infinity;
  for (let cell = 0; cell < weights.length; cell++) if (logWeights[cell] > largest) largest = logWeights[cell];
  for (let cell = 0; cell < weights.length; cell++) weights[cell] = Math.exp(logWeights[cell] - largest);
  return largest;
}

/** What a fitted target adds to the model. */
export function factorOf({ margin, logWeights }: Target): Factor {
  const weights = new Float64Array(margin.size);
  exponentiate(logWeights, weights);
  return { scope: margin.scope, weights: margin.spread(weights) };
}

/** Fits the targets' weights, and gives the model's beliefs. Each scope must lie in a clique of the tree. */
export function fit(
  heap: Heap,
  tree: readonly Clique[],
  fixed: readonly Factor[],
  targets: readonly Target[],
  { rows, smoothing, tolerance, steps }: FitSettings,
): Beliefs {
  const scopes = targets.map(({ margin }) => margin.scope);
  const beliefs = new Beliefs(heap, tree, fixed, scopes);
  let length = 0;
  const starts = targets.map(({ margin }) => (length += margin.size) - margin.size);
  const partOf = (all: Float64Array, at: number): Float64Array => all.subarray(starts[at], starts[at + 1]);
  const weights = new Float64Array(length);

  function evaluate(point: Float64Array): Evaluation {
    let [value, isCloseEnough] = [0, true];
    targets.forEach(({ margin }, at) => {
      value += rows * exponentiate(partOf(point, at), partOf(weights, at));
      margin.spread(partOf(weights, at), beliefs.weightsOf(at));
    });
    value += rows * beliefs.propagate();
    const [gradient, curvature] = [new Float64Array(length), new Float64Array(length)];
    targets.forEach(({ margin, counts, variances }, at) => {
      const chances = margin.gather(beliefs.chancesOf(at));
      let squares = 0;
      for (let cell = 0, place = starts[at]; cell < chances.length; cell++, place++) {
        const fitted = rows * chances[cell];
        const slack = smoothing * variances[cell];
        // The count of an impossible cell is noise alone, and would drive its weight up without end.
        const count = fitted > 0 || counts[cell] < 0 ? counts[cell] : 0;
        const aim = count - slack * point[place];
        value -= (point[place] * (count + aim)) / 2;
        gradient[place] = fitted - aim;
        // A cell's curvature is its fitted count, so on the way to its aim it is about the mean of the two.
        curvature[place] = (fitted + Math.max(0, aim)) / 2 + slack;
        squares += (gradient[place] * gradient[place]) / variances[cell];
      }
      isCloseEnough &&= squares <= tolerance ** 2 * chances.length;
    });
    return { value: Number.isFinite(norm(gradient, 1)) ? value : Infinity, gradient, curvature, isCloseEnough };
  }

  const point = new Float64Array(length);
  targets.forEach(({ logWeights }, at) => partOf(point, at).set(logWeights));
  descend(point, evaluate, steps);
  targets.forEach(({ logWeights }, at) => logWeights.set(partOf(point, at)));
  return beliefs;
}
