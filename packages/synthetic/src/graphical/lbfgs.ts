// Limited-memory BFGS for a smooth convex function (Liu and Nocedal, "On the Limited Memory BFGS Method", 1989).
import { addScaled, dot, subtract } from "@hushstat/numeric";

/** What is known of the function at one point. */
export interface Evaluation {
  readonly value: number;
  readonly gradient: Float64Array;
  /** Roughly the second derivative along each coordinate. */
  readonly curvature: Float64Array;
  readonly isCloseEnough: boolean;
}

/** One move, and the change that it made in the gradient. */
interface Memory {
  readonly move: Float64Array;
  readonly change: Float64Array;
  readonly product: number;
}

const MEMORIES = 5;
const MOST_CUTS = 20;

function directionOf({ gradient, curvature }: Evaluation, memories: readonly Memory[]): Float64Array {
  const direction = new Float64Array(gradient.length);
  addScaled(direction, -1, gradient);
  const amounts = memories.map(({ move, change, product }) => {
    const amount = dot(move, direction) / product;
    addScaled(direction, -amount, change);
    return amount;
  });
  let scale = 1;
  if (memories.length > 0) {
    const { change, product } = memories[0];
    let length = 0;
    for (let at = 0; at < change.length; at++) length += (change[at] * change[at]) / curvature[at];
    scale = product / length;
  }
  for (let at = 0; at < direction.length; at++) direction[at] *= scale / curvature[at];
  for (let at = memories.length - 1; at >= 0; at--) {
    const { move, change, product } = memories[at];
    addScaled(direction, amounts[at] - dot(change, direction) / product, move);
  }
  return direction;
}

/** Moves `point` towards the minimum, in place. The last evaluation is at the point where it stops. */
export function descend(point: Float64Array, evaluate: (point: Float64Array) => Evaluation, steps: number): void {
  const [trial, memories] = [new Float64Array(point.length), [] as Memory[]];
  for (let here = evaluate(point); steps > 0 && !here.isCloseEnough; steps--) {
    const direction = directionOf(here, memories);
    const slope = dot(here.gradient, direction);
    let next: Evaluation | undefined;
    for (let cuts = 0, length = 1; !next && cuts < MOST_CUTS; cuts++, length /= 3) {
      trial.set(point);
      addScaled(trial, length, direction);
      const there = evaluate(trial);
      // A convex function that still falls has fallen all the way, which shows even where rounding hides the change.
      const hasFallen = there.value <= here.value + 1e-4 * length * slope || dot(there.gradient, direction) <= 0;
      if (Number.isFinite(there.value) && hasFallen) next = there;
    }
    if (!next) return void evaluate(point);
    const [move, change] = [subtract(trial, point), subtract(next.gradient, here.gradient)];
    const product = dot(move, change);
    if (product > 0) memories.unshift({ move, change, product });
    memories.length = Math.min(memories.length, MEMORIES);
    point.set(trial);
    here = next;
  }
}
