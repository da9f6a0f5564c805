import { InputError } from "@hushstat/core";
import { storedForm, type FlipVariant, type StoredHead } from "@hushstat/mechanisms";
import { base64ToWords, countBits, wordsToBase64 } from "@hushstat/numeric";
import * as z from "zod";
import { ancestrySchema } from "./ancestry.js";
import { cellCount, layoutOptions, resolveLayout, wordCount, type SketchLayout } from "./layout.js";
import type { PrestoFields } from "./presto.js";

/** The stored form of a released sketch, in the format `hushstat-sketch`. */
export interface StoredSketch extends SketchLayout, StoredHead {
  readonly variant: FlipVariant;
  readonly flipProbability: number;
  readonly ancestry: readonly string[];
  /** Base 64 of the bitmap, in Presto's order and padded to whole 32-bit words. */
  readonly bits: string;
}

export interface SketchFields extends PrestoFields {
  readonly variant: FlipVariant;
  readonly ancestry: readonly string[];
}

const form = storedForm<Omit<StoredSketch, keyof StoredHead>>("hushstat-sketch", {
  buckets: layoutOptions.buckets,
  precision: layoutOptions.precision,
  hash: layoutOptions.hash,
  variant: z.enum(["symmetric", "xor"]),
  flipProbability: z.number().gt(0).lt(0.5),
  ancestry: ancestrySchema,
  bits: z.string(),
});

export function writeEnvelope({ layout, variant, flipProbability, ancestry, words }: SketchFields): StoredSketch {
  return form.write({ ...layout, variant, flipProbability, ancestry, bits: wordsToBase64(words) });
}

export function readEnvelope(document: unknown): SketchFields {
  const stored = form.read(document);
  const layout = resolveLayout(stored);
  const words = base64ToWords(stored.bits, wordCount(layout));
  if (!words || countBits(words, cellCount(layout), 32 * words.length) > 0) {
    throw new InputError(
      "bits",
      `is not the base 64 of ${cellCount(layout)} cells. Copy the sketch again from its source.`,
    );
  }
  return { layout, variant: stored.variant, flipProbability: stored.flipProbability, ancestry: stored.ancestry, words };
}
