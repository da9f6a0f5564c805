import { InputError } from "@hushstat/core";
import { countBits } from "@hushstat/numeric";
import * as z from "zod";

/** The public shape of a sketch. Sketches combine only if theirs agree. */
export interface SketchLayout {
  /** A power of two. The relative error falls as its square root. */
  readonly buckets: number;
  /** The number of levels in each bucket. Each one doubles the largest count that the sketch can tell. */
  readonly precision: number;
  /** The name of the function that hashed the items. */
  readonly hash: string;
}

export const DEFAULT_LAYOUT: SketchLayout = { buckets: 4096, precision: 24, hash: "xxh64" };
export const MOST_INDEX_BITS = 20;

export const layoutOptions = {
  buckets: z
    .int()
    .min(2)
    .max(2 ** MOST_INDEX_BITS)
    .refine((buckets) => (buckets & (buckets - 1)) === 0, "must be a power of two, such as 4096.")
    .describe("a power of two, 4096 by default; four times as many halve the error of a large count."),
  precision: z.int().min(1).max(63).describe("the levels in each bucket, 24 by default."),
  hash: z.string().min(1).max(100),
};

/** Fills in the defaults of options that have passed {@link layoutOptions}. */
export function resolveLayout(given: Partial<SketchLayout>): SketchLayout {
  const { buckets = DEFAULT_LAYOUT.buckets, precision = DEFAULT_LAYOUT.precision, hash = DEFAULT_LAYOUT.hash } = given;
  const most = 64 - Math.log2(buckets);
  if (precision > most) {
    throw new InputError(
      "precision",
      `can be at most ${most} with ${buckets} buckets, as a hash has 64 bits. Lower it.`,
    );
  }
  return Object.freeze({ buckets, precision, hash });
}

/** Refuses a layout that differs from whatever `expected` states. */
export function requireLayout(layout: SketchLayout, expected: Partial<SketchLayout>, path: string): void {
  for (const key of ["buckets", "precision", "hash"] as const) {
    if (expected[key] === undefined || expected[key] === layout[key]) continue;
    throw new InputError(
      path,
      `has ${key} ${layout[key]}, not ${expected[key]}. Build every sketch with the same ${key}.`,
    );
  }
}

/** Bit `level * buckets + bucket` is one cell. */
export const cellCount = ({ buckets, precision }: SketchLayout): number => buckets * precision;
export const wordCount = (layout: SketchLayout): number => Math.ceil(cellCount(layout) / 32);

export function onesByLevel({ buckets, precision }: SketchLayout, words: Uint32Array): number[] {
  return Array.from({ length: precision }, (_, level) => countBits(words, level * buckets, (level + 1) * buckets));
}
