import { InputError } from "@hushstat/core";
import { dot, type Vector } from "@hushstat/numeric";

const MEANS = {
  logistic: (margin: number): number => 1 / (1 + Math.exp(-margin)),
  gaussian: (margin: number): number => margin,
  poisson: Math.exp,
};

/** A fit on simulated data, whose true coefficients are known. */
export interface ScoreAttackOptions {
  readonly estimate: Vector;
  readonly truth: Vector;
  /** A family, or the mean as a function of the linear predictor. */
  readonly family: keyof typeof MEANS | ((margin: number) => number);
  /** 1 by default. */
  readonly dispersion?: number;
  /** Use only the coordinates where the truth is not zero. */
  readonly sparse?: boolean;
}

/**
 * A membership score for one row of a generalised linear model. Its mean is 0 for rows outside the training set; over
 * the training rows of an unbiased fit it adds up to about the dimension. It is not private. Cai, Wang and Zhang, "The
 * Cost of Privacy in Generalized Linear Models", 2020.
 */
export function scoreAttack(options: ScoreAttackOptions, row: { readonly x: Vector; readonly y: number }): number {
  const { estimate, truth, family, dispersion = 1, sparse = false } = options;
  const meanOf = typeof family === "function" ? family : Object.hasOwn(MEANS, family) && MEANS[family];
  if (!meanOf) throw new InputError("family", `must be a function or one of ${Object.keys(MEANS).join(", ")}.`);
  if (estimate.length !== truth.length || row.x.length !== truth.length) {
    throw new InputError("truth", "must be as long as the estimate and the row's x.");
  }
  if (!(dispersion > 0)) throw new InputError("dispersion", "must be above 0.");
  const error = Float64Array.from(truth, (value, axis) => (sparse && value === 0 ? 0 : estimate[axis] - value));
  return ((row.y - meanOf(dot(row.x, truth))) * dot(row.x, error)) / dispersion;
}
