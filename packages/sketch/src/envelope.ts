import { InputError, parseWith } from "@hushstat/core";
import type { FlipVariant } from "@hushstat/mechanisms";
import { base64ToWords, countBits, wordsToBase64, xxh64 } from "@hushstat/numeric";
import * as z from "zod";
import { ancestrySchema } from "./ancestry.js";
import { cellCount, layoutOptions, resolveLayout, wordCount, type SketchLayout } from "./layout.js";
import type { PrestoFields } from "./presto.js";

const FORMAT = "hushstat-sketch";

/** The stored form of a released sketch. */
export interface SketchEnvelope extends SketchLayout {
  readonly format: typeof FORMAT;
  readonly version: 1;
  readonly variant: FlipVariant;
  readonly flipProbability: number;
  readonly ancestry: readonly string[];
  /** Base 64 of the bitmap, in Presto's order and padded to whole 32-bit words. */
  readonly bits: string;
  /** Detects damage, not forgery. */
  readonly checksum: string;
}

export interface SketchFields extends PrestoFields {
  readonly variant: FlipVariant;
  readonly ancestry: readonly string[];
}

const envelopeSchema = z.strictObject({
  format: z.literal(FORMAT, `must be "${FORMAT}". Pass what a released sketch's toJSON gave.`),
  version: z.literal(1, "this Hushstat reads sketches of version 1. Upgrade it to read this one."),
  ...layoutOptions,
  variant: z.enum(["symmetric", "xor"]),
  flipProbability: z.number().gt(0).lt(0.5),
  ancestry: ancestrySchema,
  bits: z.string(),
  checksum: z.string(),
});
// Read first, so that a later version is not reported by its unknown keys.
const headSchema = z.object(envelopeSchema.pick({ format: true, version: true }).shape);

function checksumOf(stored: Omit<SketchEnvelope, "checksum">): string {
  const { buckets, precision, hash, variant, flipProbability, ancestry, bits } = stored;
  return xxh64(JSON.stringify([buckets, precision, hash, variant, flipProbability, ancestry, bits]));
}

export function writeEnvelope({ layout, variant, flipProbability, ancestry, words }: SketchFields): SketchEnvelope {
  const bits = wordsToBase64(words);
  const stored = { format: FORMAT, version: 1, ...layout, variant, flipProbability, ancestry, bits } as const;
  return { ...stored, checksum: checksumOf(stored) };
}

function parseText(text: string): unknown {
  try {
    // Trimming also drops a byte-order mark.
    return JSON.parse(text.trim());
  } catch {
    throw new InputError("", "the sketch is not valid JSON. Check that the file is whole, and read it as UTF-8.");
  }
}

export function readEnvelope(given: unknown): SketchFields {
  const document = typeof given === "string" ? parseText(given) : given;
  parseWith(headSchema, document);
  const stored = parseWith(envelopeSchema, document);
  const layout = resolveLayout(stored);
  const words = base64ToWords(stored.bits, wordCount(layout));
  if (!words || countBits(words, cellCount(layout), 32 * words.length) > 0) {
    throw new InputError(
      "bits",
      `is not the base 64 of ${cellCount(layout)} cells. Copy the sketch again from its source.`,
    );
  }
  if (stored.checksum !== checksumOf(stored)) {
    throw new InputError("checksum", "does not match, so the sketch is damaged. Copy it again from its source.");
  }
  return { layout, variant: stored.variant, flipProbability: stored.flipProbability, ancestry: stored.ancestry, words };
}
