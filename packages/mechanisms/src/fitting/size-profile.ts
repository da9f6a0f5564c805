// What a noisy histogram shows of some positive sizes, one for each person.
import type { Expression } from "@hushstat/core";
import { expr, justAbove } from "@hushstat/data/internal";
import { total } from "@hushstat/numeric";
import type { Steps } from "../measure/request.js";
import type { RowStep } from "../measure/rows.js";
import type { Measurer } from "./measurer.js";
import type { Noisy, RowTerm } from "./terms.js";

/** A bin this many deviations above zero holds people. With Gaussian noise an empty one passes once in 30,000 times. */
const SURE = { gaussian: 4, pure: 6 };
/** A bin this far above zero counts too when its neighbour does. */
const LIKELY = 1.5;

/** Bins whose upper edges fall from `top` by a constant ratio. The outer two are open-ended. */
export interface Ladder {
  readonly top: number;
  readonly ratio: number;
  readonly bins: number;
}

/** Which bins hold people. A thin tail can hide in each of its bins and still show in their sum. */
function showing(counts: readonly number[], sure: number, deviation: number): boolean[] {
  const shows = counts.map((count) => count > sure);
  const spread = (bin: number, from: number): void =>
    void (shows[bin] ||= shows[from] && counts[bin] > LIKELY * deviation);
  for (const width of [1, 2, 4, 8]) {
    const rest = counts.map((count, bin) => (shows[bin] ? 0 : count));
    const sums = rest.map((_, first) => total(rest.slice(first, first + width)));
    const best = sums.indexOf(Math.max(...sums));
    if (sums[best] > sure * Math.sqrt(width))
      rest.slice(best, best + width).forEach((count, at) => (shows[best + at] ||= count > deviation));
    for (let bin = counts.length - 2; bin >= 0; bin--) spread(bin, bin + 1);
    for (let bin = 1; bin < counts.length; bin++) spread(bin, bin - 1);
  }
  return shows;
}

export class SizeProfile {
  /** How many people can hide in the noise of one bin. */
  readonly hidden: number;
  /** The counts from the top bin down, with 0 for those that noise alone could give. */
  readonly #counts: number[];
  readonly #highest: number;

  constructor(
    private readonly ladder: Ladder,
    { value, deviation }: Noisy<Float64Array>,
    isPure: boolean,
  ) {
    const counts = Array.from(value).reverse();
    this.hidden = SURE[isPure ? "pure" : "gaussian"] * deviation;
    const shows = showing(counts, this.hidden, deviation);
    this.#counts = counts.map((count, bin) => (shows[bin] ? count : 0));
    this.#highest = shows.indexOf(true);
  }

  #edge(bin: number): number {
    return this.ladder.top / this.ladder.ratio ** bin;
  }

  /** How many people show above the noise. With none, the sizes below have no meaning. */
  get shown(): number {
    return total(this.#counts);
  }

  /** The end of the tail, as far as it shows. */
  get largest(): number {
    return this.#edge(this.#highest);
  }

  /** How far beyond that a radius should reach where it can, for those who are too few to show. */
  get farthest(): number {
    return this.largest * (this.hidden < 1 ? 1.5 : 4);
  }

  get mean(): number {
    const last = this.#counts.length - 1;
    return total(this.#counts.map((count, bin) => (bin < last ? count * this.#edge(bin + 0.5) : 0))) / this.shown;
  }

  /** The size that this many of the people who show are beyond. */
  beyond(people: number): number {
    let rest = Math.min(people, this.shown * (1 - 1e-9));
    const bin = this.#counts.findIndex((count) => (rest -= count) < 0);
    return this.#edge(bin + 1 + rest / this.#counts[bin]);
  }

  /**
   * The size that about this many people are beyond, though they may be too few to show. The visible end of the tail is
   * continued as a power law, which errs on the far side for every lighter tail.
   */
  extrapolated(people: number, mostExponent: number): number {
    const near = Math.min(1.2 * this.hidden, this.shown / 10);
    if (people >= near || this.hidden < 1) return this.largest;
    // The bins above the last that shows hold about this many.
    const unseen = Math.min(near / 2, this.hidden / 3);
    const [inner, outer] = [this.beyond(5 * near - unseen), this.beyond(near - unseen)];
    const exponent = Math.min(mostExponent, Math.log(outer / inner) / Math.log(5));
    return Math.max(this.largest, outer * (near / people) ** exponent);
  }
}

export function* sizeProfile(
  measurer: Measurer,
  sizes: { readonly rows: readonly RowStep[]; readonly of: Expression },
  ladder: Ladder,
  share: number,
): Steps<SizeProfile> {
  const { top, ratio, bins } = ladder;
  const edges = Array.from({ length: bins - 1 }, (_, below) => justAbove(top / ratio ** (bins - 1 - below)));
  return new SizeProfile(ladder, yield* measurer.histogram(sizes, edges, share), measurer.isPure);
}

/** The norms of people's scores, of which none should pass `top`. */
export function scoreProfile(measurer: Measurer, score: RowTerm, ladder: Ladder, share: number): Steps<SizeProfile> {
  const { rows, of } = measurer.termOf(score, ladder.top);
  return sizeProfile(measurer, { rows, of: expr.multiply(expr.abs(of.factor), expr.norm(of.vector)) }, ladder, share);
}

/** The roots of the traces of people's Hessians. */
export function rootProfile(measurer: Measurer, root: RowTerm, ladder: Ladder, share: number): Steps<SizeProfile> {
  const size = expr.multiply(root.factor, expr.norm(root.vector));
  if (measurer.rows.maxRows === 1) return sizeProfile(measurer, measurer.totalOf(size, ladder.top), ladder, share);
  const { rows, of } = measurer.totalOf(expr.multiply(size, size), ladder.top ** 2);
  return sizeProfile(measurer, { rows, of: expr.sqrt(of) }, ladder, share);
}

/**
 * The rough mean of a value from 0 to `bound`, however loose that is: over rows, or of each person's total. It is 0 if
 * nothing shows above the noise.
 */
export function* roughMean(
  measurer: Measurer,
  value: Expression,
  bound: number,
  share: number,
  over: "rows" | "people",
): Steps<number> {
  const sizes = over === "rows" ? { rows: measurer.oneEach, of: value } : measurer.totalOf(value, bound);
  const ladder = { top: bound * (over === "rows" ? 1 : measurer.rows.maxRows), ratio: 2, bins: 26 };
  const profile = yield* sizeProfile(measurer, sizes, ladder, share);
  return profile.shown > 0 ? profile.mean : 0;
}
