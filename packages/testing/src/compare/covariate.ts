// Takes out of an outcome what a covariate from before the test explains. It is the method of Deng, Xu, Kohavi and Walker,
// "Improving the Sensitivity of Online Controlled Experiments by Utilizing Pre-Experiment Data", 2013.
import type { Expression } from "@hushstat/core";
import { expr, measurePolynomials, together, type Steps } from "@hushstat/mechanisms";
import {
  errorOf,
  errorOfMean,
  meanOf,
  scaledToUnit,
  varianceAtShare,
  varianceOf,
  weightedParts,
  type Polynomial,
} from "@hushstat/mechanisms/internal";
import type { MeanPair } from "./contrasts.js";
import { groupMeans, type GroupMeans, type Outcome } from "./group-means.js";
import { peopleOf, type Sample } from "./people.js";

/** The four corners' parts of two values t and z, which add up to 1, and z(1 - z). */
const PRODUCTS: readonly Polynomial[] = [
  [[1], [-1, 0], [-1, 1], [1, 0, 1]],
  weightedParts(0, 1)[0],
  ...weightedParts(1, 0),
  [
    [1, 1],
    [-1, 1, 1],
  ],
];

/** A covariance within so many deviations of its noise is taken for none. */
const LEAST_EVIDENCE = 2.5;

/**
 * The slope of the outcome on the covariate, both from 0 to 1, over all people. Any slope leaves a randomised comparison
 * valid. A steeper one widens the bounds, and so the noise of the means, for which `meansShare` is left. So the slope is
 * shrunk to where sampling and noise together are least.
 */
function* usefulSlope(
  sample: Sample,
  values: readonly [outcome: Expression, covariate: Expression],
  { share, meansShare }: { readonly share: number; readonly meansShare: number },
): Steps<number> {
  const { rows, parts } = peopleOf({ ...sample, group: undefined }, values);
  const { totals, noise } = yield* measurePolynomials({
    rows,
    values: parts[0].values.map((of) => ({ of, bounds: [0, 1] })),
    totals: PRODUCTS,
    share,
  });
  const [neither, outcomeOnly, covariateOnly, both, inner] = totals;
  const [count, outcomes, covariates] = [
    neither + outcomeOnly + covariateOnly + both,
    outcomeOnly + both,
    covariateOnly + both,
  ];
  const deviation = Math.sqrt(noise.variance);
  if (!(count > 2 * LEAST_EVIDENCE * deviation)) return 0;
  const [products, squares] = [both - (outcomes * covariates) / count, covariates - inner - covariates ** 2 / count];
  if (!(Math.abs(products) > LEAST_EVIDENCE * deviation)) return 0;
  const price = varianceAtShare(errorOf(noise), meansShare / share);
  return (Math.sign(products) * Math.max(0, Math.abs(products) - price)) / (Math.max(0, squares) + deviation + price);
}

/** The parts of its share that an adjusted comparison spends on the slope, and on the covariate's mean over all rows. */
const [FOR_SLOPE, FOR_CENTRE] = [0.15, 0.1];

/** Means that stand for `origin + width * mean` on the outcome's scale from 0 to 1. */
export interface AdjustedMeans extends GroupMeans, Pick<MeanPair, "origin" | "width" | "originVariance"> {
  readonly isAdjusted: boolean;
}

/** The means of the outcome itself. */
export function* unadjustedMeans(sample: Sample, outcome: Outcome, share: number): Steps<AdjustedMeans> {
  return { ...(yield* groupMeans(sample, outcome, share)), origin: 0, width: 1, originVariance: 0, isAdjusted: false };
}

/** Each group's mean as it would be if its covariate had the mean of all rows. The covariate is from 0 to 1. */
export function* adjustedMeans(
  sample: Sample,
  outcome: Outcome,
  covariate: Expression,
  share: number,
): Steps<AdjustedMeans> {
  const meansShare = share * (1 - FOR_SLOPE - FOR_CENTRE);
  const slope = yield* usefulSlope(sample, [outcome.value, covariate], { share: share * FOR_SLOPE, meansShare });
  if (slope === 0) return yield* unadjustedMeans(sample, outcome, share * (1 - FOR_SLOPE));

  const [low, high] = [Math.min(0, -slope), 1 + Math.max(0, -slope)];
  const rest = scaledToUnit(expr.subtract(outcome.value, expr.multiply(slope, covariate)), [low, high]);
  const [means, ofAll] = yield* together(
    groupMeans(sample, { value: rest, isBinary: false }, meansShare),
    groupMeans({ ...sample, group: undefined }, { value: covariate, isBinary: false }, share * FOR_CENTRE),
  );
  const centre = ofAll.groups[0].mean;
  const originVariance = slope ** 2 * varianceOf(errorOfMean(centre));
  return { ...means, origin: low + slope * meanOf(centre), width: high - low, originVariance, isAdjusted: true };
}
