/**
 * Narrows the border between a point where `holds` is true and one where it is false.
 * The answer is always on the true side, so a calibration never ends on the unsafe one.
 */
export function bisect(holds: (x: number) => boolean, inside: number, outside: number, tolerance = 1e-14): number {
  while (Math.abs(inside - outside) > tolerance * Math.abs(inside)) {
    const middle = inside / 2 + outside / 2;
    if (middle === inside || middle === outside) break;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}

/** The least positive x at which `holds` is true, given that it stays true above; `Infinity` if there is none. */
export function leastPositive(holds: (x: number) => boolean, guess = 1, tolerance = 1e-14): number {
  let high = guess;
  if (holds(high)) {
    while (high > 1e-300 && holds(high / 2)) high /= 2;
  } else {
    do high *= 2;
    while (high < 1e300 && !holds(high));
    if (high >= 1e300) return Infinity;
  }
  return bisect(holds, high, high / 2, tolerance);
}

/** The minimum of a function with one trough in [low, high], by golden-section search. */
export function minimize(
  objective: (x: number) => number,
  low: number,
  high: number,
  steps = 60,
): { at: number; value: number } {
  const shrink = (Math.sqrt(5) - 1) / 2;
  const probe = (at: number): { at: number; value: number } => ({ at, value: objective(at) });
  let left = probe(high - shrink * (high - low));
  let right = probe(low + shrink * (high - low));
  for (let step = 0; step < steps; step++) {
    if (left.value <= right.value) {
      high = right.at;
      [left, right] = [probe(high - shrink * (high - low)), left];
    } else {
      low = left.at;
      [left, right] = [right, probe(low + shrink * (high - low))];
    }
  }
  return left.value <= right.value ? left : right;
}
