import { secureRandom, type RandomSource } from "@hushstat/core";
import type { FlippedBits } from "@hushstat/mechanisms";
import { noisyOr, noisyXor, requireSignal } from "./noisy-logic.js";
import { releasedWordsOf, requireCombinable, sealSketch, type ReleasedSketch } from "./released-sketch.js";

/** The coins of a merge. They are not privacy noise, so seeding them is safe. */
export interface MergeOptions {
  readonly random?: RandomSource;
}

/**
 * A released sketch of the union, at no privacy cost. The epsilons may differ. For the count alone, `sfmCardinality` of
 * the list is more accurate. Refuses sketches that differ in layout or variant, or that share a release.
 */
export function mergeSketches(sketches: readonly ReleasedSketch[], options: MergeOptions = {}): ReleasedSketch {
  const ancestry = requireCombinable(sketches);
  const [{ layout, variant }, { random = secureRandom() }] = [sketches[0], options];
  const merged = sketches
    .map((sketch): FlippedBits => ({ words: releasedWordsOf(sketch), flipProbability: sketch.flipProbability }))
    .reduce((union, next) => (variant === "xor" ? noisyXor(union, next) : noisyOr(union, next, random)));
  requireSignal(merged.flipProbability, "sketches");
  return sealSketch({ ...merged, layout, variant, ancestry });
}
