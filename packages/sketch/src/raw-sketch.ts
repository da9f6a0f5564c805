import { InputError, parseWith, type Cells } from "@hushstat/core";
import { requireCells, sketchCell } from "@hushstat/mechanisms";
import * as z from "zod";
import { hashItems } from "./items.js";
import {
  DEFAULT_LAYOUT,
  layoutOptions,
  onesByLevel,
  requireLayout,
  resolveLayout,
  wordCount,
  type SketchLayout,
} from "./layout.js";
import { CountFit, type CountEstimate } from "./likelihood.js";
import { readPresto, writePresto } from "./presto.js";

const layoutSchema = z.strictObject(layoutOptions).partial();

/** The bits of a raw sketch, for this package alone. */
export let rawWordsOf: (sketch: RawSketch) => Uint32Array;

function setCells(words: Uint32Array, { buckets, precision }: SketchLayout, halves: Uint32Array): void {
  const indexBits = 31 - Math.clz32(buckets);
  for (let at = 0, end = halves.length; at < end; at += 2) {
    const cell = sketchCell(halves[at] | 0, halves[at + 1] | 0, indexBits, precision);
    words[cell >>> 5] |= 1 << (cell & 31);
  }
}

/**
 * A sketch that is still being filled. It has no noise and is as sensitive as the items themselves: release it with
 * `sfmSketch`. Each item sets one bit, however often it is added.
 */
export class RawSketch {
  readonly layout: SketchLayout;
  readonly #words: Uint32Array;

  static {
    rawWordsOf = (sketch) => sketch.#words;
  }

  /** A sketch with a `hash` of another name than "xxh64" is filled by {@link addHash} or {@link addCell}. */
  constructor(layout: Partial<SketchLayout> = {}) {
    this.layout = resolveLayout(parseWith(layoutSchema, layout));
    this.#words = new Uint32Array(wordCount(this.layout));
  }

  /** Reads a sketch that Presto or Velox wrote without noise. */
  static fromPresto(bytes: Uint8Array): RawSketch {
    const { layout, flipProbability, words } = readPresto(bytes);
    if (flipProbability > 0)
      throw new InputError("bytes", "hold a noisy sketch. Read it with ReleasedSketch.fromPresto.");
    const sketch = new RawSketch(layout);
    sketch.#words.set(words);
    return sketch;
  }

  /** Adds one item. {@link addAll} is much faster for many. */
  add(item: unknown): this {
    return this.addAll([item]);
  }

  /** Adds an array or a typed array of items. Blanks are left out, and 1 and "1" are different items. */
  addAll(items: Cells): this {
    requireCells(items, "items");
    if (this.layout.hash !== DEFAULT_LAYOUT.hash) {
      throw new InputError("hash", `this sketch uses "${this.layout.hash}". Hash the items yourself and call addHash.`);
    }
    hashItems(items, (halves) => setCells(this.#words, this.layout, halves));
    return this;
  }

  /** Adds an item by its 64-bit hash, signed or not. */
  addHash(hash: bigint): this {
    if (typeof hash !== "bigint") throw new InputError("hash", "must be a bigint of 64 bits.");
    const halves = [hash, hash >> 32n].map((half) => Number(BigInt.asUintN(32, half)));
    setCells(this.#words, this.layout, Uint32Array.from(halves));
    return this;
  }

  /** Adds an item by its bucket and the number of trailing zeros of its hash. */
  addCell(bucket: number, zeros: number): this {
    const { buckets, precision } = this.layout;
    if (!(Number.isInteger(bucket) && bucket >= 0 && bucket < buckets)) {
      throw new InputError("bucket", `must be a whole number from 0 to ${buckets - 1}.`);
    }
    if (!(Number.isInteger(zeros) && zeros >= 0)) throw new InputError("zeros", "must be a whole number from 0.");
    const cell = Math.min(zeros, precision - 1) * buckets + bucket;
    this.#words[cell >>> 5] |= 1 << (cell & 31);
    return this;
  }

  /** Adds every item of another raw sketch. This loses nothing, unlike a merge after release. */
  addSketch(other: RawSketch): this {
    if (!(other instanceof RawSketch)) {
      throw new InputError("other", "must be a RawSketch. Released sketches combine with mergeSketches.");
    }
    requireLayout(other.layout, this.layout, "other");
    other.#words.forEach((word, index) => (this.#words[index] |= word));
    return this;
  }

  /** The count from the bits as they are, for the holder's eyes only. */
  estimateNotPrivate(): CountEstimate & { readonly guarantee: null } {
    const model = { ...this.layout, variant: "symmetric", flipProbability: 0 } as const;
    return { ...new CountFit(model, onesByLevel(this.layout, this.#words)).estimate(0.95), guarantee: null };
  }

  /** The bits as they are in Presto's format, which is not safe to publish. */
  toPrestoNotPrivate(): Uint8Array {
    return writePresto({ layout: this.layout, flipProbability: 0, words: this.#words });
  }
}
