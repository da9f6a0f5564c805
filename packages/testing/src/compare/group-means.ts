// Measures each group's mean, and what its standard error needs.
import type { Expression } from "@hushstat/core";
import { clamp, expr, measure, measurePolynomials, together, type Steps } from "@hushstat/mechanisms";
import {
  asShare,
  asWeightedShare,
  cautiousSquares,
  countWarning,
  errorOf,
  FOR_A_CHECK,
  meanOf,
  MOMENT_PARTS,
  momentsOfParts,
  sumsOfParts,
  weightedParts,
  withSquares,
  type MeanSums,
  type NoisyMean,
  type NoisySquares,
} from "@hushstat/mechanisms/internal";
import { peopleOf, type People, type Sample } from "./people.js";

/** What is averaged: a number from 0 to 1 for each row. */
export interface Outcome {
  readonly value: Expression;
  /** It is only ever 0 or 1. */
  readonly isBinary: boolean;
}

/** The means of an outcome. */
export interface GroupMeans {
  readonly groups: readonly { readonly count: number; readonly mean: NoisyMean }[];
  /** The sampling covariance of the two groups' totals, which people who are in both bring about. */
  readonly covariance: number;
  /** The noise hides the spread in some group, so its sampling error is taken on the safe side. */
  readonly hidesSpread: boolean;
  /** Says if the caps have cut many people. */
  readonly warnings: readonly string[];
}

const UNIT = [0, 1] as const;
/** The part of its share that a mean of people or of weighted rows spends on its standard error. */
const FOR_SQUARES = 0.25;

const besselFactor = (count: number): number => (count > 2 ? count / (count - 1) : 2);
const isHidden = ({ value, deviation }: NoisySquares): boolean => value < deviation;

/** Rows that are independent and alike in weight give all that is needed in one measurement. */
function* plainMeans({ columns, group }: Sample, { value, isBinary }: Outcome, share: number): Steps<GroupMeans> {
  const polynomials = isBinary ? [[[1], [-1, 0]] as const, [[1, 0]] as const] : MOMENT_PARTS;
  const { keys, totals, noise } = yield* measurePolynomials({
    rows: [{ complete: columns }],
    by: group ? [group] : [],
    values: [{ of: value, bounds: UNIT }],
    totals: polynomials,
    share,
  });
  const groups = keys.map((_, place) => {
    const own = totals.subarray(place * polynomials.length);
    if (isBinary) return { mean: asShare(sumsOfParts(own, UNIT, errorOf(noise))), hidesSpread: false };
    const { squares, ...sums } = momentsOfParts(own, errorOf(noise));
    return {
      mean: withSquares(sums, cautiousSquares(squares) * besselFactor(sums.weight)),
      hidesSpread: isHidden(squares),
    };
  });
  return {
    groups: groups.map(({ mean }) => ({ count: mean.weight, mean })),
    covariance: 0,
    hidesSpread: groups.some(({ hidesSpread }) => hidesSpread),
    warnings: [],
  };
}

/** For each group, the sums behind a weighted mean. `pairs` has a weight and a value for each of a person's parts. */
function* weightedSums(
  { rows, by }: People,
  pairs: readonly (readonly [weight: Expression, value: Expression])[],
  share: number,
): Steps<MeanSums[]> {
  const { totals, noise } = yield* measurePolynomials({
    rows,
    by,
    values: pairs.flat().map((of) => ({ of, bounds: UNIT })),
    totals: pairs.flatMap((_, part) => weightedParts(2 * part, 2 * part + 1)),
    share,
  });
  return Array.from({ length: totals.length / 2 }, (_, group) =>
    sumsOfParts(totals.subarray(2 * group), UNIT, errorOf(noise)),
  );
}

/** The sum over people of the product of their two residuals, taken a little low, which errs towards a wider interval. */
function* residualProducts({ rows }: People, residuals: readonly Expression[], share: number): Steps<number> {
  const product = { of: expr.multiply(residuals[0], residuals[1]), bounds: [-1, 1] } as const;
  const { groups, noise } = yield* measure({ rows, sums: [product], share });
  return groups[0].sums[0] - Math.sqrt(noise[0].variance);
}

const cappedSentence = (count: string): string =>
  `About ${count} people have more rows than the caps allow, so their rows weigh less than the others'.`;

/**
 * Ratios of weighted sums, and then each person's squared residual from them. That is the linearised standard error of a
 * survey whose people are drawn independently.
 */
function* meansOfPeople(sample: Sample, { value, isBinary }: Outcome, whole: number): Steps<GroupMeans> {
  const people = peopleOf(sample, [value]);
  const { by, parts, rowsAtMost } = people;
  const pairs = parts.map(({ weight, values }) => [weight, values[0]] as const);
  const checks = sample.group && people.isCapped ? [countWarning(people.rows, people.isCapped, cappedSentence)] : [];
  const share = whole - checks.length * FOR_A_CHECK;
  const [sums, warnings = []] = yield* together(weightedSums(people, pairs, share * (1 - FOR_SQUARES)), ...checks);

  // Over its reach, a residual lies within the size of the person's part, on either side of 0.
  const means = sums.map(meanOf);
  const reaches = means.map((mean) => Math.max(mean, 1 - mean));
  const residuals = pairs.map(([weight, own], part) => {
    const ofGroup = (figures: number[]): Expression => (by.length > 0 ? expr.lookup(figures, by[0]) : figures[part]);
    return expr.divide(expr.multiply(weight, expr.subtract(own, ofGroup(means))), ofGroup(reaches));
  });
  // With the sizes as weights, the same two totals also count the rows.
  const squared = parts.map(({ size }, part) => {
    const square = expr.multiply(residuals[part], residuals[part]);
    return [size, expr.coalesce(expr.divide(square, size), 0)] as const;
  });
  const isPaired = parts.length > 1;
  const forProducts = isPaired ? (share * FOR_SQUARES) / 4 : 0;
  const [seconds, products = 0] = yield* together(
    weightedSums(people, squared, share * FOR_SQUARES - forProducts),
    ...(isPaired ? [residualProducts(people, residuals, forProducts)] : []),
  );

  const noisy = seconds.map(({ total, noises }) => ({ value: total, deviation: Math.sqrt(noises[0].variance) }));
  const squares = noisy.map((own, group) => reaches[group] ** 2 * cautiousSquares(own));
  const groups = sums.map((own, group) => ({
    // Without weights, the first round has counted the rows with less noise.
    count: rowsAtMost * (sample.weights ? seconds[group] : own).weight,
    mean: (isBinary ? asWeightedShare : withSquares)(own, squares[group]),
  }));
  const most = Math.sqrt(squares[0] * squares[1]);
  return {
    groups,
    covariance: isPaired ? clamp(products * reaches[0] * reaches[1], [-most, most]) : 0,
    hidesSpread: noisy.some(isHidden),
    warnings,
  };
}

/** The mean of an outcome in each group, for a share of the allowance. */
export function groupMeans(sample: Sample, outcome: Outcome, share: number): Steps<GroupMeans> {
  return (sample.weights || sample.caps ? meansOfPeople : plainMeans)(sample, outcome, share);
}
