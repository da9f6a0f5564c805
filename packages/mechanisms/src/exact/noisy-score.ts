import type { RandomSource } from "@hushstat/core";
import { toDyadic } from "@hushstat/numeric";
import { boundsOf, logOf, negated, plus, times, type Bounds } from "./fixed-point.js";
import { finite } from "./grid.js";
import { decide, exponentialError, FLOAT_ERROR, LazyUniform } from "./lazy-uniform.js";

/** The laws that selection adds to scores. Each is a function of one exponential variable E; Gumbel is -ln E. */
export type ScoreNoise = "gumbel" | "exponential" | "laplace";

/**
 * The real number score + scale * (noise + ln weight). It is never rounded or shown, only compared, and comparisons
 * are exact.
 */
export class NoisyScore {
  private readonly score: number;
  private readonly sign: number;
  private readonly prefix: number;
  private readonly noise: number;
  private readonly margin: number;
  private uniform: LazyUniform | undefined = undefined;

  constructor(
    score: number,
    private readonly scale: number,
    private readonly law: ScoreNoise,
    private readonly random: RandomSource,
    private readonly weight = 1,
  ) {
    this.score = finite(+score);
    this.sign = law === "laplace" && random.uint32() & 1 ? -1 : 1;
    this.prefix = random.uniform();
    const exponential = -Math.log(this.prefix);
    const error = exponentialError(this.prefix, exponential);
    const unit = law === "gumbel" ? -Math.log(exponential) : this.sign * exponential;
    const unitError = law === "gumbel" ? error / Math.max(0, exponential - error) : error;
    const bonus = weight === 1 ? 0 : Math.log(weight);
    this.noise = scale * (unit + bonus);
    this.margin = scale * (unitError + (Math.abs(unit) + Math.abs(bonus)) * FLOAT_ERROR);
  }

  exceeds(other: NoisyScore): boolean {
    const lead = this.score - other.score;
    const gap = lead + (this.noise - other.noise);
    if (Math.abs(gap) > this.margin + other.margin + Math.abs(lead) * FLOAT_ERROR) return gap > 0;
    return this.exactlyExceeds(other);
  }

  exactlyExceeds(other: NoisyScore): boolean {
    return decide((precision) => {
      const [mine, theirs] = [this.bounds(precision), other.bounds(precision)];
      if (!mine || !theirs) return undefined;
      return mine[0] > theirs[1] ? true : mine[1] < theirs[0] ? false : undefined;
    });
  }

  private bounds(precision: number): Bounds | undefined {
    this.uniform ??= new LazyUniform(this.prefix, this.random);
    let unit = this.uniform.exponential(precision);
    if (this.law === "gumbel") {
      if (unit[0] <= 0n) return undefined;
      unit = negated(logOf(unit, precision, precision));
    }
    const { mantissa, exponent } = toDyadic(this.weight);
    const shifted = plus(times(unit, this.sign), logOf([mantissa, mantissa], -exponent, precision));
    return plus(boundsOf(this.score, precision), times(shifted, this.scale));
  }
}
