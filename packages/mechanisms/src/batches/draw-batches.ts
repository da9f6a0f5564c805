// Where the number of rows is secret, their coins come from a stream of their own, in order. An appended row then
// changes no other coin, here or later in the run.
import type { RandomSource } from "@hushstat/core";
import { countUp } from "@hushstat/numeric";
import { sampleGeometric } from "../exact/discrete.js";
import { WIDEN } from "../margin.js";
import { drawKey, keyedRandom } from "./keyed-random.js";

/**
 * Takes each row independently, with a chance of at most `rate` and within 1e-12 of it. It jumps over exactly
 * geometric gaps, so its time follows the size of the batch, which must stay secret.
 */
export function poissonBatch(rows: number, rate: number, random: RandomSource): Int32Array {
  if (rate >= 1) return countUp(rows);
  const coins = keyedRandom(drawKey(random));
  const scale = (-1 / Math.log1p(-rate)) * WIDEN;
  const batch: number[] = [];
  for (let row = sampleGeometric(scale, coins); row < rows; row += 1 + sampleGeometric(scale, coins)) batch.push(row);
  return Int32Array.from(batch);
}

/** How rows are dealt into the batches of an epoch. */
export interface BatchOrder {
  readonly batchesPerEpoch: number;
  readonly neighbours: "replace-one" | "add-remove" | "zero-out";
  /** Whether to shuffle once, before the first epoch. Under add-remove the rows are always dealt at random. */
  readonly shuffle: boolean;
}

/**
 * Puts each row in exactly one batch, so that neighbours differ in one batch alone. Under add-remove each row picks
 * its batch independently, because in batches of a set size a new row would displace another.
 */
export function fixedBatches(rows: number, order: BatchOrder, random: RandomSource): Int32Array[] {
  const { batchesPerEpoch: count, neighbours, shuffle } = order;
  if (count === 1) return [countUp(rows)];
  if (neighbours === "add-remove") {
    const coins = keyedRandom(drawKey(random));
    const batches = Array.from({ length: count }, (): number[] => []);
    for (let row = 0; row < rows; row++) batches[coins.below(count)].push(row);
    return batches.map((batch) => Int32Array.from(batch));
  }
  const dealt = shuffle ? random.shuffle(countUp(rows)) : countUp(rows);
  const start = (batch: number): number => Math.floor((batch * rows) / count);
  return Array.from({ length: count }, (_, batch) => dealt.subarray(start(batch), start(batch + 1)));
}
