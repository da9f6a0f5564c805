import { InputError, secureRandom } from "@hushstat/core";
import type { FlipVariant } from "@hushstat/mechanisms";
import { wordsToBytes, xxh64 } from "@hushstat/numeric";
import { joinAncestries, newMark } from "./ancestry.js";
import { readEnvelope, writeEnvelope, type StoredSketch, type SketchFields } from "./envelope.js";
import { cellCount, onesByLevel, requireLayout, type SketchLayout } from "./layout.js";
import { readPresto, writePresto } from "./presto.js";
import { RawSketch } from "./raw-sketch.js";

/** For this package alone, so that no caller can pass raw bits off as released. */
export let sealSketch: (fields: SketchFields) => ReleasedSketch;
export let releasedWordsOf: (sketch: ReleasedSketch) => Uint32Array;

/** A noisy sketch. It is safe to publish, and nothing can be added to it. */
export class ReleasedSketch {
  readonly layout: SketchLayout;
  readonly variant: FlipVariant;
  /** The chance that an empty cell reads 1. It is a level of noise: after a merge it says nothing of privacy spent. */
  readonly flipProbability: number;
  /** The number of ones at each level. */
  readonly ones: readonly number[];
  /** Marks of the releases that went into it. */
  readonly ancestry: readonly string[];
  readonly #words: Uint32Array;

  static {
    sealSketch = (fields) => new ReleasedSketch(fields);
    releasedWordsOf = (sketch) => sketch.#words;
  }

  private constructor({ layout, variant, flipProbability, ancestry, words }: SketchFields) {
    this.layout = layout;
    this.variant = variant;
    this.flipProbability = flipProbability;
    this.ones = Object.freeze(onesByLevel(layout, words));
    this.ancestry = Object.freeze([...ancestry]);
    this.#words = words;
    Object.freeze(this);
  }

  /** Reads a noisy sketch that Presto or Velox wrote. Import unmerged ones: those engines' merge is biased. */
  static fromPresto(bytes: Uint8Array): ReleasedSketch {
    const fields = readPresto(bytes);
    if (fields.flipProbability === 0) {
      throw new InputError("bytes", "hold a sketch without noise. Read it with RawSketch.fromPresto, then release it.");
    }
    return new ReleasedSketch({ ...fields, variant: "symmetric", ancestry: [newMark(secureRandom())] });
  }

  /** The stored form, which keeps the variant, the hash's name and the ancestry. */
  toJSON(): StoredSketch {
    return writeEnvelope({ ...this, words: this.#words });
  }

  /** The bytes of Presto's SfmSketch type. They drop the ancestry. */
  toPresto(): Uint8Array {
    if (this.variant === "xor") {
      throw new InputError("variant", "Presto would read an xor sketch as a symmetric one. Store it as JSON.");
    }
    return writePresto({ ...this, words: this.#words });
  }
}

/** Reads a sketch's stored form, as an object or as text. */
export function parseReleasedSketch(stored: unknown): ReleasedSketch {
  return sealSketch(readEnvelope(stored));
}

export function requireReleased(sketch: unknown, path: string): void {
  if (sketch instanceof ReleasedSketch) return;
  const fix =
    sketch instanceof RawSketch
      ? "Its bits have no noise, and would show through: release it with sfmSketch first."
      : "Pass the value of a release, or read a stored one with parseReleasedSketch.";
  throw new InputError(path, `must be a ReleasedSketch. ${fix}`);
}

/**
 * The ancestry, and a hash of the bits, which recognises a sketch that went through Presto's format. The hash is left
 * out if there is so little noise that independent releases could agree in every bit.
 */
function marksOf(sketch: ReleasedSketch): readonly string[] {
  const { flipProbability, layout, ancestry } = sketch;
  const chanceOfTwins = (1 - 2 * flipProbability * (1 - flipProbability)) ** cellCount(layout);
  return chanceOfTwins < 2 ** -40 ? [...ancestry, xxh64(wordsToBytes(releasedWordsOf(sketch)))] : ancestry;
}

/** Refuses sketches that cannot be combined, and returns the ancestry of their combination. */
export function requireCombinable(sketches: readonly ReleasedSketch[]): string[] {
  if (!Array.isArray(sketches) || sketches.length === 0) {
    throw new InputError("sketches", "must be a list of at least one released sketch.");
  }
  for (const [index, sketch] of sketches.entries()) {
    const path = `sketches[${index}]`;
    requireReleased(sketch, path);
    requireLayout(sketch.layout, sketches[0].layout, path);
    if (sketch.variant !== sketches[0].variant) {
      throw new InputError(path, `is ${sketch.variant}, not ${sketches[0].variant}. Release all with the same method.`);
    }
  }
  return joinAncestries(sketches.map(marksOf), "sketches");
}
