// The rounds of McKenna, Mullins, Sheldon and Miklau, "AIM: An Adaptive and Iterative Mechanism for Differentially Private
// Synthetic Data", 2022: pick a table that the model gets wrong, measure it, and fit again.
import type { RunOptions } from "@hushstat/core";
import type { Steps } from "@hushstat/mechanisms";
import { canSelect } from "@hushstat/mechanisms/internal";
import { total } from "@hushstat/numeric";
import type { GrowingModel } from "./growing-model.js";
import type { Noise } from "./noise.js";
import { distance, measureRoughly, pickByMeasurements, pickPrivately, type Offer, type Setting } from "./pickers.js";
import { TUNING } from "./tuning.js";
import type { Candidate } from "./workload.js";

/** The number of rows: exact where it is public, and otherwise the mean of every table's sum, weighted by precision. */
export class RowCount {
  #weighted = 0;
  #precision = 0;

  constructor(private readonly known?: number) {}

  add(counts: Float64Array, noise: Noise): void {
    const precision = 1 / (counts.length * noise.deviation ** 2);
    this.#weighted += precision * total(counts);
    this.#precision += precision;
  }

  get estimate(): number {
    return this.known ?? Math.max(0, this.#weighted / this.#precision);
  }
}

/** What the rounds work with. */
export interface Rounds extends RunOptions, Setting {
  readonly model: GrowingModel;
  readonly candidates: readonly Candidate[];
  readonly count: RowCount;
  /** The part of the allowance that is left. */
  readonly share: number;
  /** The most rounds. */
  readonly most: number;
  /** The noise of a typical round. */
  readonly noise: Noise;
}

const offsetOf = ({ margin }: Candidate, noise: Noise): number => TUNING.noisePenalty * noise.meanError * margin.size;

/** A table whose noise would exceed the rows can teach nothing. A single column always stays, so that one is left. */
const isWorthMeasuring = (table: Candidate, model: GrowingModel, noise: Noise): boolean =>
  (table.columns.length === 1 || offsetOf(table, noise) < model.rows) && model.hasRoomFor(table.margin);

const withBands = (table: Candidate): Candidate[] => (table.banded ? [table, table.banded] : [table]);

/** The most cells in all the tables on offer, each of which is held in memory several times. */
const MOST_OFFERED_CELLS = 8_000_000;

/** The tables that rounds may offer. If they are too many, those that are largest for their weight are left out. */
export function tablesOnOffer(candidates: readonly Candidate[], limit = MOST_OFFERED_CELLS): Candidate[] {
  const [all, kept] = [candidates.flatMap(withBands), new Set<Candidate>()];
  for (const table of all.toSorted((one, other) => one.margin.size / one.weight - other.margin.size / other.weight)) {
    if (table.margin.size > limit && table.columns.length > 1) continue;
    kept.add(table);
    limit -= table.margin.size;
  }
  return all.filter((table) => kept.has(table));
}

/** One round. Says whether its measurement moved the model by more than such noise would. */
function* round(rounds: Rounds, tables: readonly Candidate[], share: number, pickPart: number): Steps<boolean> {
  const { model, count } = rounds;
  const planned = rounds.noise.at(share * (1 - pickPart));
  const offers = tables
    .filter((table) => isWorthMeasuring(table, model, planned))
    .map((table): Offer => ({ ...table, offset: offsetOf(table, planned), estimates: model.estimate(table.margin) }));
  const [{ margin, banded, estimates, offset }, { counts, noise }] = yield* pickPart > 0
    ? pickPrivately(offers, rounds, share * pickPart, planned.share)
    : pickByMeasurements(offers, rounds, share);

  count.add(counts, noise);
  model.rows = Math.max(1, count.estimate);
  const variances = new Float64Array(counts.length).fill(noise.deviation ** 2);
  model.add(margin, counts, variances);
  if (banded) model.addSums(banded.margin, margin, counts, noise.deviation);
  model.refit(noise.deviation, TUNING.roundFit);
  return distance(model.estimate(margin), estimates) > offset;
}

/** Spends the rest of the allowance. Whenever a round teaches nothing, the next ones get half its noise. */
export function* measureInRounds(rounds: Rounds): Steps<void> {
  const { model, candidates, noise, onProgress, signal } = rounds;
  const pickPart = (yield* canSelect()) ? TUNING.pickShare[noise.kind] : 0;
  const onOffer = tablesOnOffer(candidates);
  let left = rounds.share;
  if (pickPart === 0 && left > 0) {
    const rough = new Set(
      onOffer.filter((table) => table.isReported && table.columns.length > 1 && isWorthMeasuring(table, model, noise)),
    );
    // A table's bands are measured only where the table itself is not.
    for (const { banded } of rough) if (banded) rough.delete(banded);
    yield* measureRoughly([...rough], rounds, left * TUNING.roughShare);
    left *= 1 - TUNING.roughShare;
  }
  for (let share = left / rounds.most; left > 0;) {
    onProgress?.({ done: Math.floor(100 * (1 - left)), total: 100 });
    signal?.throwIfAborted();
    if (left < 2 * share) share = left;
    left -= share;
    if (!(yield* round(rounds, onOffer, share, pickPart))) share = noise.at(share).halvingShare;
  }
}
