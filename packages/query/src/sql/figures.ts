// Each aggregate's value from the noisy totals, and the other values that the noise leaves plausible.
//
// A plausible total is the noisy one less a fresh draw of its noise. The middle 95% of a figure over such draws is an exact
// interval for a weighted sum of totals and for a ratio of two (Fieller, "Some Problems in Interval Estimation", 1954), and a
// close one for any other smooth function of them.
import type { Interval, RandomSource } from "@hushstat/core";
import { clamp, type MeasuredPolynomials } from "@hushstat/mechanisms";
import type { Aggregate } from "./aggregates.js";
import type { Form, Moments, Tally } from "./tallies.js";

/** One aggregate in every group. A value that does not exist is NaN. */
export interface Figure {
  valueIn(group: number): number;
  drawsIn(group: number): Float64Array;
  /** For a count or a sum: how far the noise reaches, in every group alike. */
  readonly margin?: number;
}

/** How intervals are drawn. */
export interface Drawing {
  readonly confidence: number;
  readonly count: number;
  readonly random: RandomSource;
}

/** Each tail holds 50 draws, up to a confidence of 99.9%. */
export const drawingFor = (confidence: number, random: RandomSource): Drawing => ({
  confidence,
  count: Math.round(clamp(100 / (1 - confidence), [2000, 100_000])),
  random,
});

/** The middle of some draws. A draw with no value could be anything, so it counts in both tails. */
export function middleOf(draws: Float64Array, confidence: number, [least, most]: Interval): Interval {
  // Blanks sort last.
  const sorted = draws.slice().sort();
  const filled = sorted.findLastIndex((draw) => !Number.isNaN(draw)) + 1;
  const skipped = Math.floor((draws.length * (1 - confidence)) / 2 + 1e-6) - (draws.length - filled) - 1;
  return skipped < 0 ? [least, most] : [sorted[skipped], sorted[filled - 1 - skipped]];
}

/** Evenly spaced quantiles of a law of noise. They leave far less to chance than independent draws would. */
function quantilesOf({ noise }: MeasuredPolynomials, count: number): Float64Array {
  return new Float64Array(count).map((_, at) => {
    const centred = (2 * at + 1) / count - 1;
    return Math.sign(centred) * noise.errorBound(Math.abs(centred));
  });
}

function shuffled(values: Float64Array, random: RandomSource): Float64Array {
  const copy = values.slice();
  for (let last = copy.length - 1; last > 0; last--) {
    const other = random.below(last + 1);
    [copy[last], copy[other]] = [copy[other], copy[last]];
  }
  return copy;
}

/** The sums that an aggregate needs, and how it follows from them. */
function recipeOf({
  kind,
  quantity,
  isOfSample,
  shown,
}: Aggregate): [(keyof Moments)[], (...sums: number[]) => number] {
  const [low, high] = quantity?.bounds ?? [0, 1];
  const within = (value: number): number => (Number.isNaN(value) ? NaN : clamp(value, shown.bounds) + 0);
  if (kind === "count") return [["count"], (count) => within(Math.round(count))];
  if (kind === "sum") return [["sum"], within];
  if (kind === "avg")
    return [
      ["count", "scaled"],
      (count, scaled) => (count < 0.5 ? NaN : within(low + ((high - low) * scaled) / count)),
    ];
  const varianceOf = (count: number, scaled: number, squares: number): number => {
    const freedom = count - Number(isOfSample);
    return freedom < 0.5 ? NaN : ((high - low) ** 2 * Math.max(0, squares - scaled ** 2 / count)) / freedom;
  };
  const finish = kind === "stddev" ? Math.sqrt : Number;
  return [
    ["count", "scaled", "squares"],
    (count, scaled, squares) => within(finish(varianceOf(count, scaled, squares))),
  ];
}

/** The noisy totals of one tally. */
export class NoisyTally {
  readonly #width: number;
  readonly #noises: Float64Array[] = [];
  #quantiles?: Float64Array;

  constructor(
    private readonly tally: Tally,
    private readonly measured: MeasuredPolynomials,
    private readonly drawing: Drawing,
  ) {
    this.#width = measured.totals.length / (measured.keys.length || 1);
  }

  /** A test of whether a group has rows, which an empty one passes with at most this chance. */
  standingOut(chance: number): (group: number) => boolean {
    const [{ totals, noise }, width] = [this.measured, this.#width];
    const bound = noise.errorBound(1 - chance / (width || 1));
    return (group) => totals.subarray(group * width, (group + 1) * width).some((total) => Math.abs(total) > bound);
  }

  /** Draws of the noise in a weighted sum. Sums that share a total share its draws. */
  #noiseIn(form: Form): Float64Array {
    const { count, random } = this.drawing;
    const draws = new Float64Array(count);
    for (const [weight, at] of form) {
      this.#quantiles ??= quantilesOf(this.measured, count);
      this.#noises[at] ??= shuffled(this.#quantiles, random);
      this.#noises[at].forEach((noise, draw) => (draws[draw] += weight * noise));
    }
    return draws;
  }

  #marginOf(form: Form, draws: Float64Array): number {
    const [{ noise }, { confidence }] = [this.measured, this.drawing];
    // Gaussian noises add up to a Gaussian one.
    if (form.length === 1 || noise.variance === noise.scale ** 2)
      return Math.hypot(...form.map(([weight]) => weight)) * noise.errorBound(confidence);
    return draws.map(Math.abs).sort()[Math.min(draws.length - 1, Math.ceil(confidence * draws.length))];
  }

  figureOf(aggregate: Aggregate): Figure {
    const [names, valueOf] = recipeOf(aggregate);
    const forms = names.map((name) => this.tally.moments.get(aggregate.quantity)?.[name] ?? []);
    const noises = forms.map((form) => this.#noiseIn(form));
    const sumsIn = (group: number): number[] =>
      forms.map((form) =>
        form.reduce((sum, [weight, at]) => sum + weight * this.measured.totals[group * this.#width + at], 0),
      );
    const [first, second = first, third = first] = noises;
    return {
      valueIn: (group) => valueOf(...sumsIn(group)),
      drawsIn(group) {
        const [one, two, three] = sumsIn(group);
        return first.map((noise, draw) => valueOf(one - noise, two - second[draw], three - third[draw]));
      },
      ...(forms.length === 1 && { margin: this.#marginOf(forms[0], first) }),
    };
  }
}

/** A percentile has only the ends of its interval. Its draws take each at random, so a figure sees all their combinations. */
export function percentileFigure(estimates: readonly (readonly number[])[], { count, random }: Drawing): Figure {
  const ends = Uint8Array.from({ length: count }, () => 1 + random.below(2));
  return {
    valueIn: (group) => estimates[group][0],
    drawsIn: (group) => Float64Array.from(ends, (end) => estimates[group][end]),
  };
}
