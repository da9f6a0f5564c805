import type { Cells, Interval } from "@hushstat/core";
import { clamp, ExactSums } from "@hushstat/mechanisms";
import { floorPowerOfTwo } from "@hushstat/numeric";

/** Sums clamped values exactly, as whole steps above the lower bound. */
export interface Quantizer {
  /** The width of the bounds after rounding. Each row lies between 0 and this. */
  readonly width: number;
  /** The sum of `value - low` over the rows that count, and their number. `fill` is NaN to skip blanks. */
  sum(cells: Cells, fill: number): { excess: number; count: number };
}

/** Steps are a power of two, about 2^-40 of the width, so whole numbers stay whole. */
export function quantizer(bounds: Interval): Quantizer {
  const [low, high] = bounds;
  const step = floorPowerOfTwo(high - low) * 2 ** -40;
  const toSteps = (value: number): number => Math.floor((value - low) / step + 0.5);
  return {
    width: toSteps(high) * step,
    sum(cells, fill) {
      const sums = new ExactSums(1);
      let count = 0;
      for (let row = 0; row < cells.length; row++) {
        const value = clamp(cells[row], bounds, fill);
        if (Number.isNaN(value)) continue;
        sums.add(0, toSteps(value));
        count++;
      }
      return { excess: sums.read(step)[0], count };
    },
  };
}
