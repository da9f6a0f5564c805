import type { Context } from "@hushstat/core";
import { Design, productSum, type AdditiveMechanism } from "@hushstat/mechanisms";
import { norm, subtract, unpackSymmetric } from "@hushstat/numeric";
import type { RobustLoss } from "./robust-loss.js";

/** A noisy mean with the standard deviation of its noise on one entry. */
export interface NoisyMean<Value> {
  readonly mean: Value;
  readonly deviation: number;
}

/** Keeps a run that diverges finite. */
const LARGEST = 1e60;

/**
 * A robust loss on one data set. Only noisy means leave it. Each is summed in units of the largest size of a row's term,
 * and each term is clipped to that size, so the sensitivities are those of `Design` whatever the loss does.
 * A point is the weights, then the scale if that is estimated. A row with a term that is not finite adds nothing.
 */
export class Objective {
  readonly #rowWeights: Float64Array;
  readonly #residualWeights: Float64Array;

  constructor(
    private readonly model: RobustLoss,
    private readonly design: Design,
    private readonly targets: Float64Array,
    private readonly context: Context,
  ) {
    const counts = (row: number): boolean => Number.isFinite(targets[row]) && !design.isZero(row);
    this.#rowWeights = design.norms.map((size, row) => (counts(row) ? model.rowWeight(size) : 0));
    this.#residualWeights = design.norms.map(model.residualWeight);
  }

  scaleAt(point: Float64Array): number {
    return this.model.joint ? point[point.length - 1] : this.model.scale;
  }

  /** The largest norm of a row's Hessian. The scale in it is public or already released. */
  hessianBound(point: Float64Array): number {
    return this.model.hessianBound / this.scaleAt(point);
  }

  /**
   * `point - step`, with the scale kept above its floor. On standardised rows a step at most halves or doubles it, since a
   * scale that overshoots towards 0 leaves no row with any curvature.
   */
  move(point: Float64Array, step: Float64Array): Float64Array {
    const moved = subtract(point, step).map((entry) => Math.max(-LARGEST, Math.min(LARGEST, entry)) || 0);
    const { joint, curvature } = this.model;
    const [least, most] = curvature ? [this.scaleAt(point) / 2, this.scaleAt(point) * 2] : [0, Infinity];
    if (joint) moved[moved.length - 1] = Math.max(joint.least, least, Math.min(most, this.scaleAt(moved)));
    return moved;
  }

  /** One number a row, from its prediction and target in units of the scale, and its two weights. */
  #perRow(point: Float64Array, term: (fitted: number, target: number, w: number, v: number) => number): Float64Array {
    const [terms, scale] = [this.design.predict(point), this.scaleAt(point)];
    for (let row = 0; row < terms.length; row++) {
      const v = this.#residualWeights[row];
      terms[row] = term((terms[row] * v) / scale, (this.targets[row] * v) / scale, this.#rowWeights[row], v) || 0;
    }
    return terms;
  }

  #slopes(point: Float64Array): Float64Array {
    return this.#perRow(point, (fitted, target, w, v) => w * v * this.model.loss.slope(fitted, target));
  }

  /** The score of the scale. It lies in [(kappa - c²) / 2, kappa / 2], which holds 0. */
  #scaleScores(point: Float64Array, kappa: number): Float64Array {
    return this.#perRow(point, (fitted, target, w) => (w * (kappa - this.model.loss.slope(fitted, target) ** 2)) / 2);
  }

  /** The largest norm of a row's whole score. */
  #wholeBound(): number {
    const { scoreBound, joint, loss } = this.model;
    return joint ? Math.hypot(scoreBound, Math.max(joint.kappa, loss.slopeBound ** 2 - joint.kappa) / 2) : scoreBound;
  }

  #sumOf(terms: Float64Array): number {
    return productSum(new Float64Array(terms.length).fill(1), terms);
  }

  #release(noise: AdditiveMechanism, sums: Float64Array, unit: number): NoisyMean<Float64Array> {
    const factor = unit / this.design.rows;
    return { mean: this.context.release(noise, sums).map((sum) => sum * factor), deviation: noise.scale * factor };
  }

  #releaseOuter(
    noise: AdditiveMechanism,
    rows: Design,
    factors: Float64Array,
    bound: number,
  ): NoisyMean<Float64Array[]> {
    const { mean, deviation } = this.#release(noise, rows.outer(factors, bound), bound ** 2);
    return { mean: unpackSymmetric(mean, rows.width), deviation };
  }

  /** The mean score. That of the scale is summed around the middle of its range, which is c² / 2 wide. */
  score(point: Float64Array, noise: AdditiveMechanism): NoisyMean<Float64Array> {
    const { scoreBound, joint, loss } = this.model;
    const sums = this.design.sum(this.#slopes(point), scoreBound);
    if (!joint) return this.#release(noise, sums, scoreBound);
    const half = loss.slopeBound ** 2 / 4;
    const [middle, unit] = [joint.kappa / 2 - half, Math.hypot(scoreBound, half)];
    const scaleSum = this.#sumOf(this.#scaleScores(point, joint.kappa).map((score) => (score - middle) / half));
    const whole = Float64Array.of(...sums.map((sum) => sum * (scoreBound / unit)), scaleSum * (half / unit));
    const noisy = this.#release(noise, whole, unit);
    noisy.mean[sums.length] += middle;
    return noisy;
  }

  /** The mean Hessian. `reweighted` takes the slope over the residual for the curvature, which also lies in [0, 1]. */
  hessian(point: Float64Array, noise: AdditiveMechanism, reweighted = false): NoisyMean<Float64Array[]> {
    const { loss, joint } = this.model;
    const scale = this.scaleAt(point);
    const roots = this.#perRow(point, (fitted, target, w, v) => {
      const isSecant = reweighted && fitted !== target;
      const curvature = isSecant ? loss.slope(fitted, target) / (fitted - target) : loss.curvature(fitted, target);
      return v * Math.sqrt((w * curvature) / scale);
    });
    // Where the curvature is not 0, the slope is minus the residual.
    const residuals = (): Float64Array => this.#perRow(point, (fitted, target) => -loss.slope(fitted, target));
    const release = (rows: Design): NoisyMean<Float64Array[]> =>
      this.#releaseOuter(noise, rows, roots, Math.sqrt(this.hessianBound(point)));
    return joint ? Design.using([...this.design.readColumns(), residuals()], release) : release(this.design);
  }

  /** The mean outer product of the rows' scores. */
  scoreMoments(point: Float64Array, noise: AdditiveMechanism): NoisyMean<Float64Array[]> {
    const { joint } = this.model;
    const slopes = this.#slopes(point);
    if (!joint) return this.#releaseOuter(noise, this.design, slopes, this.#wholeBound());
    const scaled = this.design.readColumns().map((column) => column.map((entry, row) => entry * slopes[row]));
    return Design.using([...scaled, this.#scaleScores(point, joint.kappa)], (scores) =>
      this.#releaseOuter(noise, scores, slopes.fill(1), this.#wholeBound()),
    );
  }

  /**
   * The mean rise of the loss from one point to another. A row's is at most the distance times the bound on its score.
   * It is clamped to that, since with a huge response rounding alone can exceed it.
   */
  rise(from: Float64Array, to: Float64Array, noise: AdditiveMechanism): number {
    const { loss, joint } = this.model;
    const [before, after] = [from, to].map((point) => {
      const scale = this.scaleAt(point);
      return this.#perRow(
        point,
        (fitted, target, w) => w * scale * (loss.value(fitted, target) + (joint?.kappa ?? 0) / 2),
      );
    });
    const bound = this.#wholeBound() * norm(subtract(to, from));
    const sum = this.#sumOf(after.map((value, row) => (value - before[row]) / bound));
    return this.#release(noise, Float64Array.of(sum), bound).mean[0];
  }
}
