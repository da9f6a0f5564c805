// A release is the textbook real number value + noise, rounded to a public grid. The samplers find that grid point
// exactly, so the release is post-processing and the rounding costs no sensitivity.
import { floorPowerOfTwo } from "@hushstat/numeric";

/** The spacing of the outputs for noise of this scale: a power of two, about a millionth of it. */
export function gridStep(scale: number): number {
  return floorPowerOfTwo(scale) * 2 ** -20;
}

/** NaN counts as 0 and huge values are clamped; neither moves two inputs apart. */
export function finite(value: number): number {
  return Math.abs(value) <= 1e300 ? value : value > 0 ? 1e300 : value < 0 ? -1e300 : 0;
}

/** The grid point next to a finite value on the side of zero. `value - anchor` is exact. */
export function anchorOf(value: number, step: number): number {
  const steps = value / step;
  return Math.abs(steps) < 2 ** 53 ? Math.trunc(steps) * step : value;
}

/** One rounding of the exact grid point, so the result depends on nothing else. Adding 0 erases a negative zero. */
export function gridPoint(anchor: number, steps: number, step: number): number {
  return anchor + steps * step + 0;
}
