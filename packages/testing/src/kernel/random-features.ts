// Random Fourier features (Rahimi and Recht, "Random Features for Large-Scale Kernel Machines", 2007). The dot product of
// two records' features is their Gaussian kernel on average, and there are few features however many columns there are.
import type { RandomSource } from "@hushstat/core";
import { normalVariate, type MixedPoints } from "@hushstat/numeric";
import type { Columns } from "../columns.js";

const WAVES = 16;
/** A cosine and a sine for each wave, scaled so that a record's features have the length 1. */
export const FEATURES = 2 * WAVES;

export interface RandomFeatures {
  /** A bound on the distance between any two records' features, rounding included. No record has a say in it. */
  readonly diameter: number;
  /** Writes the features of some records, as one list for each feature. */
  write(records: Int32Array, into: readonly Float64Array[]): void;
}

/**
 * Draws the waves, from coins and declared facts alone. `points` are the records in bandwidths, and `corners` are two
 * points at the opposite ends of the bounds.
 */
export function drawFeatures(
  { points, corners, columns }: { points: MixedPoints; corners: MixedPoints; columns: Columns },
  random: RandomSource,
): RandomFeatures {
  const { axes, categories } = points;
  const levelCounts = columns.flatMap(({ levels }) => levels?.length ?? []);
  // A normal phase of variance 2d has a mean cosine of exp(-d), which is the kernel at the squared distance d.
  const waves = Array.from({ length: WAVES }, () => ({
    slopes: axes.map(() => Math.SQRT2 * normalVariate(random)),
    shifts: categories.map(({ distance }, at) =>
      Float64Array.from({ length: levelCounts[at] }, () => Math.sqrt(distance) * normalVariate(random)),
    ),
  }));
  // Each phase is within `reach` of another. Two points of a circle are no farther apart than their arc, nor than 2.
  const chords = waves.map(({ slopes, shifts }) => {
    const spans = [
      ...slopes.map((slope, axis) => Math.abs(slope) * corners.axes[axis][1]),
      ...shifts.map((own) => 2 * own.reduce((most, shift) => Math.max(most, Math.abs(shift)), 0)),
    ];
    const reach = spans.reduce((sum, span) => sum + span, 0);
    return reach < 2 ? reach : 2;
  });
  const scale = 1 / Math.sqrt(WAVES);
  return {
    diameter: Math.hypot(...chords) * scale * (1 + 2 ** -30) + 2 ** -40,
    write(records, into) {
      waves.forEach(({ slopes, shifts }, wave) => {
        const [cosines, sines] = [into[2 * wave], into[2 * wave + 1]];
        for (let index = 0; index < records.length; index++) {
          const record = records[index];
          let phase = 0;
          for (let axis = 0; axis < slopes.length; axis++) phase += slopes[axis] * axes[axis][record];
          for (let at = 0; at < shifts.length; at++) phase += shifts[at][categories[at].codes[record]];
          cosines[index] = scale * Math.cos(phase);
          sines[index] = scale * Math.sin(phase);
        }
      });
    },
  };
}
