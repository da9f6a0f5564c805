// The rounds of McKenna, Mullins, Sheldon and Miklau, "AIM: An Adaptive and Iterative Mechanism for Differentially Private
// Synthetic Data", 2022: pick a table that the model gets wrong, measure it, and fit again.
import type { RunOptions } from "@hushstat/core";
import { measurePolynomials, type RowStep, type Steps } from "@hushstat/mechanisms";
import { pickFarthest } from "@hushstat/mechanisms/internal";
import { norm, subtract, total } from "@hushstat/numeric";
import type { GrowingModel } from "./growing-model.js";
import { Noise } from "./noise.js";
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
export interface Rounds extends RunOptions {
  readonly model: GrowingModel;
  readonly candidates: readonly Candidate[];
  readonly rows: readonly RowStep[];
  readonly count: RowCount;
  /** The part of the allowance that is left. */
  readonly share: number;
  /** The most rounds. */
  readonly most: number;
  /** The noise of any earlier measurement. */
  readonly noise: Noise;
  /** Each piece of evidence may be wrong with the chance exp(-risk). */
  readonly risk: number;
}

/** The events in a round on which its evidence rests. */
export const EVENTS_IN_A_ROUND = 3;

const distance = (one: Float64Array, other: Float64Array): number => norm(subtract(one, other), 1);

/** One round. Gives the noise of its measurement, and whether that moved the model by more than such noise would. */
function* round(
  { model, candidates, rows, count, risk }: Rounds,
  planned: Noise,
  pickShare: number,
): Steps<{ noise: Noise; hasLearnt: boolean }> {
  const offsetOf = ({ margin }: Candidate): number => TUNING.noisePenalty * planned.meanError * margin.size;
  // A table whose noise would exceed the rows can teach nothing. A single column always stays, so that one is left.
  const open = candidates
    .flatMap((own) => (own.banded ? [own, own.banded] : own))
    .filter((own) => (own.columns.length === 1 || offsetOf(own) < model.rows) && model.hasRoomFor(own.margin));
  const offers = open.map((own) => ({
    cells: own.cells,
    weight: own.weight,
    offset: offsetOf(own),
    estimates: model.estimate(own.margin),
  }));
  const { place, scale } = yield* pickFarthest({ rows, share: pickShare, candidates: offers });
  const [{ margin, cells, evidence, banded }, { weight, offset, estimates }] = [open[place], offers[place]];
  const { totals: counts, noise: law } = yield* measurePolynomials({ rows, cells, share: planned.share });
  const noise = Noise.of(law, planned.share);

  // The measurement bounds the picked table's score, and no other score is much above that one.
  const picked = weight * (distance(counts, estimates) + noise.sumBound(margin.size, risk) - offset);
  const highest = picked + scale * (Math.log(open.length) + risk);
  offers.forEach((offer, at) => {
    open[at].evidence.passedOver = {
      counts: offer.estimates,
      distance: Math.max(0, highest / offer.weight + offer.offset),
    };
  });
  evidence.measured = { counts, distance: noise.distanceBound(margin.size, risk) };

  count.add(counts, noise);
  model.rows = Math.max(1, count.estimate);
  model.add(
    margin,
    counts,
    counts.map(() => noise.deviation ** 2),
  );
  if (banded) model.addSums(banded.margin, margin, counts, noise.deviation);
  model.refit(noise.deviation, TUNING.roundFit);
  return { noise, hasLearnt: distance(model.estimate(margin), estimates) > offset };
}

/** Spends the rest of the allowance. Whenever a round teaches nothing, the next ones get half its noise. */
export function* measureInRounds(rounds: Rounds): Steps<Noise> {
  const { onProgress, signal } = rounds;
  const pickPart = TUNING.pickShare[rounds.noise.kind];
  let [left, share, last] = [rounds.share, rounds.share / rounds.most, rounds.noise];
  while (left > 0) {
    onProgress?.({ done: Math.floor(100 * (1 - left)), total: 100 });
    signal?.throwIfAborted();
    if (left < 2 * share) share = left;
    left -= share;
    const { noise, hasLearnt } = yield* round(rounds, last.at(share * (1 - pickPart)), share * pickPart);
    if (!hasLearnt) share = noise.at(share).halvingShare;
    last = noise;
  }
  return last;
}
