// The search for the scale at which a plan's shares fill its budget. One trial can take seconds, so it makes few.
import type { EpsilonDelta } from "@hushstat/core";

/** How closely the shares fill the budget. */
const TOLERANCE = 1e-4;
/** After so many trials the costs are not as smooth as the guesses assume, and the search just halves its range. */
const MOST_GUESSES = 9;

type Trial = readonly [scale: number, epsilon: number];

/** The scale that would spend `target`, on the line through the last two trials, or through the only one and 0. */
function guessFrom(trials: readonly Trial[], target: number): number {
  const [[scale, epsilon], [earlier, spent] = [0, 0]] = trials.toReversed();
  return scale + ((target - epsilon) * (scale - earlier)) / (epsilon - spent);
}

/** The largest scale of the shares that fits. Each is tried in full, so the answer is never on the wrong side. */
export function fillBudget<Shares extends { readonly spent: EpsilonDelta }>(
  at: (scale: number) => Shares,
  budget: EpsilonDelta,
  start: number,
): Shares | undefined {
  let best: Shares | undefined;
  let [low, high] = [0, Infinity];
  const trials: Trial[] = [];
  for (let scale = start; scale > budget.epsilon * 1e-9 && high - low > low * TOLERANCE;) {
    const shares = at(scale);
    const { epsilon, delta } = shares.spent;
    if (epsilon <= budget.epsilon) [best, low] = [shares, scale];
    else high = scale;
    // With no delta, costs add up and a plan that meets its budget cannot grow. With one, a plain sum that meets it still can.
    const isTight = delta === budget.delta && (scale !== start || epsilon > budget.epsilon);
    const isFull =
      budget.delta === 0
        ? epsilon >= budget.epsilon * (1 - 1e-12)
        : isTight && epsilon >= budget.epsilon * (1 - TOLERANCE);
    if (best === shares && (isFull || low > budget.epsilon * 1e3)) break;

    if (isTight && epsilon < Infinity) trials.push([scale, epsilon]);
    const isGuessing = isTight && trials.length > 0 && trials.length < MOST_GUESSES;
    const guess = isGuessing
      ? Math.max(guessFrom(trials, budget.epsilon * (1 - TOLERANCE / 2)), low * (1 + 0.99 * TOLERANCE))
      : NaN;
    scale =
      guess > low && guess < Math.min(high, 100 * scale) ? guess : high === Infinity ? 2 * scale : (low + high) / 2;
  }
  return best;
}
