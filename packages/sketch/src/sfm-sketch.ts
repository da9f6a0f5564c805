import { defineMethod, type Context, type Estimator, type Method, type TotalsForm } from "@hushstat/core";
import { bitFlip, soleColumn, type BitFlip, type FlipVariant } from "@hushstat/mechanisms";
import { maskTail } from "@hushstat/numeric";
import type * as z from "zod";
import { newMark } from "./ancestry.js";
import {
  bitsPerNeighbour,
  checkItems,
  CITATION,
  itemBinding,
  itemCost,
  itemOptions,
  itemsOf,
  type Items,
} from "./item-options.js";
import { cellCount, layoutOptions, requireLayout, resolveLayout } from "./layout.js";
import { RawSketch, rawWordsOf } from "./raw-sketch.js";
import { sealSketch, type ReleasedSketch } from "./released-sketch.js";

const sketchOptions = itemOptions.extend({
  buckets: layoutOptions.buckets.optional(),
  precision: layoutOptions.precision.optional(),
});

/** Flips every cell, the empty ones too. */
export function releaseSketch(raw: RawSketch, flip: BitFlip, variant: FlipVariant, context: Context): ReleasedSketch {
  const { words, flipProbability } = context.release(flip, rawWordsOf(raw));
  const ancestry = [newMark(context.random)];
  return sealSketch({
    layout: raw.layout,
    variant,
    flipProbability,
    ancestry,
    words: maskTail(words, cellCount(raw.layout)),
  });
}

function defineSketch(
  id: string,
  variant: FlipVariant,
  summary: string,
): Method<z.input<typeof sketchOptions>, Estimator<Items, ReleasedSketch>> {
  return defineMethod({
    id,
    kind: "estimator",
    summary,
    citation: CITATION,
    options: sketchOptions,
    create(options): Estimator<Items, ReleasedSketch> {
      const layout = resolveLayout(options);
      const flip = bitFlip({ epsilon: options.epsilon, sensitivity: bitsPerNeighbour(options), variant });
      const { buckets, precision } = layout;
      const fromTotals: TotalsForm<ReleasedSketch> = {
        query: (input) => ({
          aggregations: [{ keys: [{ type: "hash", column: soleColumn(input, "x"), buckets, precision }] }],
          estimate([{ keys }], context) {
            const raw = new RawSketch(layout);
            for (const cell of Array.from(keys[0], Number)) raw.addCell(cell % buckets, Math.floor(cell / buckets));
            return { value: releaseSketch(raw, flip, variant, context) };
          },
        }),
      };
      return {
        cost: itemCost(options),
        check(data) {
          checkItems(data, options);
          if (data instanceof RawSketch) requireLayout(data.layout, options, "data");
        },
        estimate(data, context) {
          const raw = data instanceof RawSketch ? data : new RawSketch(layout).addAll(itemsOf(data, options));
          return { value: releaseSketch(raw, flip, variant, context) };
        },
        ...(!options.accessor && !options.itemsPerRow && { fromTotals }),
      };
    },
    plan: itemBinding,
    audit: (epsilon) => [
      ...(["replace-one", "add-remove"] as const).map((neighbours) => ({
        options: { epsilon, neighbours, buckets: 2, precision: 3 },
        table: { domains: [{ type: "text" as const }], rows: 3, data: ([cells]: unknown[][]) => cells },
      })),
      {
        options: { epsilon, neighbours: "add-remove", buckets: 8, precision: 2, itemsPerRow: 2 },
        pairs: [[[], [[..."abcdefgh"]]]],
      },
    ],
  });
}

/**
 * A private sketch of a set, which merges with others. An item sets one bit with all its copies, so adding or removing
 * a row changes at most one bit and replacing it two, times `itemsPerRow`. Every bit then gets randomised response.
 * Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023.
 */
export const sfmSketch = defineSketch(
  "sfm-sketch",
  "symmetric",
  "A private sketch of a column's distinct values, which merges with others.",
);

/** {@link sfmSketch} with noise under which a merge is a plain XOR. It is less accurate, and Presto cannot read it. */
export const sfmSketchXor = defineSketch(
  "sfm-sketch-xor",
  "xor",
  "A private sketch whose merge needs no coins; less accurate than sfm-sketch.",
);
