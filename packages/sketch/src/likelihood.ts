// The composite likelihood of a count, which treats cells as independent.
// Hehir, "Problems of Discrete Inference with Noisy or Incomplete Data", 2023, chapter 1.
import type { Interval } from "@hushstat/core";
import type { FlipVariant } from "@hushstat/mechanisms";
import { bisect, minimize, normalQuantile, total } from "@hushstat/numeric";
import type { SketchLayout } from "./layout.js";

/** An estimated number of distinct items. */
export interface CountEstimate {
  readonly value: number;
  readonly standardError: number;
  readonly interval: Interval;
  /** The interval reaches the most that the sketch can tell, so the count may be any larger. */
  readonly saturated: boolean;
}

/** How a sketch's cells respond to a count. */
export interface CellModel extends Pick<SketchLayout, "buckets" | "precision"> {
  readonly variant: FlipVariant;
  readonly flipProbability: number;
  /** Gives the top level half of its true share of the items, as Presto does. */
  readonly likePresto?: boolean;
}

/** One level's cells at a given count. */
export interface LevelLaw {
  /** The chance that no item falls in a cell. */
  readonly empty: number;
  /** The chances that a cell reads 1 and 0, each at full precision. */
  readonly one: number;
  readonly zero: number;
  /** The derivative of `one` by the count. */
  readonly slope: number;
}

const GRID_RATIO = Math.SQRT2;

/** The chance that a set bit reads 0. */
export const missChance = ({ variant, flipProbability }: CellModel): number =>
  variant === "xor" ? 0.5 : flipProbability;
/** How much more often a set bit reads 1 than a clear one. */
export const gainOf = (model: CellModel): number => 1 - missChance(model) - model.flipProbability;
/** At this count even the top level is full. */
export const capacityOf = ({ buckets, precision }: CellModel): number => 16 * buckets * 2 ** precision;
/** The standard errors on each side of a normal interval. */
export const deviationsFor = (confidence: number): number => -normalQuantile((1 - confidence) / 2);

export function levelLaws(model: CellModel, count: number): LevelLaw[] {
  const [gain, laws] = [gainOf(model), [] as LevelLaw[]];
  for (let level = 0, share = 1 / model.buckets; level < model.precision; level++) {
    if (level < model.precision - 1 || model.likePresto) share /= 2;
    const rate = Math.log1p(-share);
    const empty = Math.exp(count * rate);
    const one = model.flipProbability - gain * Math.expm1(count * rate);
    laws.push({ empty, one, zero: missChance(model) + gain * empty, slope: -gain * empty * rate });
  }
  return laws;
}

/** How far one more 1 at each level moves the estimate, to first order, and the standard error that follows. */
export function influenceAt(model: CellModel, count: number): { weights: number[]; standardError: number } {
  const laws = levelLaws(model, count);
  const scores = laws.map(({ one, zero, slope }) => slope / Math.max(one * zero, 1e-300));
  const information = model.buckets * total(scores.map((score, level) => score * laws[level].slope));
  return {
    weights: scores.map((score) => (information > 0 ? score / information : 0)),
    standardError: Math.min(information ** -0.5, capacityOf(model)),
  };
}

/** The most likely count, given the (perhaps fractional) number of ones at each level. */
export class CountFit {
  readonly value: number;
  readonly #grid: { readonly count: number; readonly height: number }[];

  constructor(
    readonly model: CellModel,
    private readonly ones: readonly number[],
  ) {
    // The likelihood is not concave, so a grid finds the highest peak first.
    const counts = [0];
    for (let count = 0.5; count < capacityOf(model) / 1.1; count *= GRID_RATIO) counts.push(count);
    counts.push(capacityOf(model));
    const grid = (this.#grid = counts.map((count) => ({ count, height: this.#logLikelihood(count) })));
    const peak = grid.reduce((best, { height }, index) => (height > grid[best].height ? index : best), 0);
    const [low, high] = [counts[Math.max(0, peak - 1)], counts[peak + 1] ?? counts[peak]];
    const refined = minimize((count) => -this.#logLikelihood(count), low, high, 40);
    this.value = -refined.value > grid[peak].height ? refined.at : counts[peak];
  }

  /**
   * Adds the likelihood-ratio interval, which stays honest when the error is as large as the count. A `standardError`
   * other than the model's own rescales it.
   */
  estimate(confidence: number, standardError?: number): CountEstimate {
    const { value, model } = this;
    const own = influenceAt(model, value).standardError;
    const error = Math.min(standardError ?? own, capacityOf(model));
    const floor = this.#logLikelihood(value) - ((deviationsFor(confidence) * error) / own) ** 2 / 2;
    const plausible = [value, ...this.#grid.filter(({ height }) => height >= floor).map(({ count }) => count)];
    const [low, high] = [Math.min(...plausible), Math.max(...plausible)];
    const edge = (inside: number, outside = inside): number =>
      bisect((count) => this.#logLikelihood(count) >= floor, inside, outside, 1e-7);
    const interval = [
      edge(low, this.#grid.findLast(({ count }) => count < low)?.count),
      edge(Math.max(high, 1e-6), this.#grid.find(({ count }) => count > high)?.count),
    ] as const;
    return { value, standardError: error, interval, saturated: high === capacityOf(model) };
  }

  #logLikelihood(count: number): number {
    const term = (cells: number, chance: number): number => (cells > 0 ? cells * Math.log(chance) : 0);
    return levelLaws(this.model, count).reduce(
      (sum, { one, zero }, level) =>
        sum + term(this.ones[level], one) + term(this.model.buckets - this.ones[level], zero),
      0,
    );
  }
}
