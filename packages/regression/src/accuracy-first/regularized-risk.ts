import {
  addScaled,
  bisect,
  cholesky,
  dot,
  norm,
  solveFactored,
  zeros,
  type ScalarLoss,
  type Vector,
} from "@hushstat/numeric";

/** The mean loss of a linear predictor plus `ridge` ‖w‖² / 2. The loss is convex, with bounded curvature. */
export interface RegularizedRisk {
  /** The rows one after another, each of `width` entries and of L2 norm at most 1. */
  readonly design: Float64Array;
  readonly width: number;
  readonly targets: Vector;
  readonly loss: ScalarLoss;
  readonly ridge: number;
}

function predictions({ design, width, targets }: RegularizedRisk, weights: Float64Array): Float64Array {
  const predicted = new Float64Array(targets.length);
  for (let row = 0, next = 0; row < predicted.length; row++) {
    let sum = 0;
    for (let axis = 0; axis < width; axis++) sum += design[next++] * weights[axis];
    predicted[row] = sum;
  }
  return predicted;
}

/** The risk of these weights. With no rows it is the penalty alone. */
export function riskAt(risk: RegularizedRisk, weights: Float64Array): number {
  const predicted = predictions(risk, weights);
  let sum = 0;
  for (let row = 0; row < predicted.length; row++) sum += risk.loss.value(predicted[row], risk.targets[row]);
  return sum / Math.max(1, predicted.length) + (risk.ridge * dot(weights, weights)) / 2;
}

function gradientAt(risk: RegularizedRisk, weights: Float64Array, predicted: Float64Array): Float64Array {
  const { design, width, targets, loss, ridge } = risk;
  const sums = new Float64Array(width);
  for (let row = 0, next = 0; row < predicted.length; row++) {
    const slope = loss.slope(predicted[row], targets[row]);
    for (let axis = 0; axis < width; axis++) sums[axis] += slope * design[next++];
  }
  return sums.map((sum, axis) => sum / Math.max(1, predicted.length) + ridge * weights[axis]);
}

function hessianFactor(risk: RegularizedRisk, predicted: Float64Array): Float64Array[] | undefined {
  const { design, width, targets, loss, ridge } = risk;
  const hessian = zeros(width);
  for (let row = 0, start = 0; row < predicted.length; row++, start += width) {
    const curvature = loss.curvature(predicted[row], targets[row]) / predicted.length;
    for (let first = 0; curvature > 0 && first < width; first++) {
      const entries = hessian[first];
      const factor = curvature * design[start + first];
      for (let second = 0; second <= first; second++) entries[second] += factor * design[start + second];
    }
  }
  hessian.forEach((entries, axis) => (entries[axis] += ridge));
  return cholesky(hessian);
}

/** It reads slopes only, since near the minimum the fall in the risk is lost in rounding. */
function stepLength(risk: RegularizedRisk, weights: Vector, predicted: Vector, direction: Float64Array): number {
  const moves = predictions(risk, direction);
  const bend = risk.ridge * dot(direction, direction);
  const slopeAt = (step: number): number => {
    let sum = 0;
    for (let row = 0; row < moves.length; row++) {
      sum += moves[row] * risk.loss.slope(predicted[row] + step * moves[row], risk.targets[row]);
    }
    return sum / Math.max(1, moves.length) + risk.ridge * dot(weights, direction) + step * bend;
  };
  // By strong convexity the whole step then lowers the risk by at least bend / 4.
  if (slopeAt(1) <= bend / 4) return 1;
  return slopeAt(0) < 0 ? bisect((step) => slopeAt(step) <= 0, 0, 1, 1e-3) : 0;
}

/**
 * Weights at which the computed gradient is at most `tolerance`, by Newton's method with a line search. There is no
 * cap on the steps, so `tolerance` must exceed the rounding of the gradient. `onStep` may throw to abort.
 */
export function minimizeRisk(risk: RegularizedRisk, tolerance: number, onStep?: () => void): Float64Array {
  const weights = new Float64Array(risk.width);
  for (let stalled = false; ;) {
    onStep?.();
    const predicted = predictions(risk, weights);
    const downhill = gradientAt(risk, weights, predicted).map((entry) => -entry);
    const steepness = norm(downhill);
    if (steepness <= tolerance) return weights;
    if (!(steepness < Infinity)) throw new RangeError("The loss has a slope that is not finite.");
    const factor: Float64Array[] | undefined = stalled ? undefined : hessianFactor(risk, predicted);
    const direction: Float64Array = factor
      ? solveFactored(factor, downhill)
      : downhill.map((entry) => entry / risk.ridge);
    const step = stepLength(risk, weights, predicted, direction);
    addScaled(weights, step, direction);
    // A gradient step always gains where rounding spoils Newton's direction.
    stalled = factor !== undefined && step * norm(direction) * (risk.loss.curvatureBound + risk.ridge) < steepness / 4;
  }
}
