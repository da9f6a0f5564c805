// Noisy totals of polynomials in bounded values, by group and by cell.
import type { DrawKind } from "@hushstat/accounting/internal";
import type { Level, RandomSource, Term, Totals } from "@hushstat/core";
import { FULL_WEIGHT, ownerOf, presence, termRange } from "@hushstat/data/internal";
import { total, type Vector } from "@hushstat/numeric";
import type { AdditiveMechanism } from "../additive/shared.js";
import { stepped, type Bounded, type Stepped } from "./bounded-values.js";
import { cellOf, frameOf, groupingOf, type Contents, type RowsRequest } from "./frame.js";
import { polynomialBound, roundingOf, valuesIn, type Polynomial } from "./polynomials.js";
import { ask, type Run, type Steps } from "./request.js";
import type { Deriver } from "./rows.js";
import { sensitivityOf, type Norms } from "./sensitivity.js";

/** The noise on each total. It is independent from one total to the next. */
export interface NoiseLaw {
  /** The Laplace scale, or the Gaussian standard deviation. */
  readonly scale: number;
  readonly variance: number;
  /** The noise stays within this bound with probability `confidence`. */
  errorBound(confidence: number): number;
  /** Adds noise of this law to numbers of the task's own, as a bootstrap needs. */
  simulate(values: Vector, random: RandomSource): Float64Array;
}

/** What to total. */
export interface PolynomialRequest extends RowsRequest {
  /** The part of the allowance to spend; all of it by default. */
  readonly share?: number;
  /** Terms from 0 to below `size` that divide each group further. Rows at a negative one share a last, extra cell. */
  readonly cells?: readonly { readonly term: Term; readonly size: number }[];
  /** Each is scaled from its bounds to [0, 1]. A row with a blank one is left out. */
  readonly values?: readonly Bounded[];
  /** By default, the count. With none, nothing is spent and only the groups and their public sizes are given. */
  readonly totals?: readonly Polynomial[];
  /** A row is left out only of the totals that depend on its blank values. */
  readonly pairwise?: boolean;
}

/** Noisy totals. */
export interface MeasuredPolynomials {
  /** Each group's keys. */
  readonly keys: readonly (readonly Level[])[];
  /** Group by group, then cell by cell, then one for each polynomial. */
  readonly totals: Float64Array;
  readonly noise: NoiseLaw;
  /** The exact number of rows in each group, if that is public. */
  readonly sizes?: readonly number[];
}

const COUNT: Polynomial = [[1]];
const NO_NOISE: NoiseLaw = {
  scale: 0,
  variance: 0,
  errorBound: () => 0,
  simulate: (values) => Float64Array.from(values),
};

/** Pays for noise on totals of this sensitivity. */
export function payForNoise(
  run: Run,
  kinds: readonly DrawKind[],
  share: number,
  sensitivity: Norms,
): AdditiveMechanism {
  // Totals that no neighbour can move still get some noise, so that no scale is 0.
  const noise = run.strength.noise(run.spend(kinds, share), share, sensitivity.l1 > 0 ? sensitivity : { l1: 1, l2: 1 });
  run.noises.push(noise);
  return noise;
}

export const lawOf = (noise: AdditiveMechanism): NoiseLaw => ({
  scale: noise.scale,
  variance: noise.variance,
  errorBound: noise.errorBound,
  simulate: (values, random) => noise.sample(values, random) as Float64Array,
});

/** A polynomial's term: a factor, and the place of the exact sum that it multiplies, or -1 for the number of rows. */
type Weighted = readonly [factor: number, sum: number];

/** The exact sums from which the polynomials follow. */
function sumsFor(
  request: PolynomialRequest,
  polynomials: readonly Polynomial[],
  deriver: Deriver,
): { contents: Contents; inputs: Stepped[]; weights: Weighted[][] } {
  const { values = [], pairwise, cells = [], by } = request;
  // A product of two values must stay below 2^52, and many groups are summed faster in smaller integers.
  const isGrouped = groupingOf(by).keysOf().length > 0;
  const bits = polynomials.flat().some((term) => term.length > 2) ? 25 : isGrouped ? 32 : 40;
  const inputs = values.map((value) => stepped(value, bits, deriver));
  // Pairwise, a value is 0 steps where it is blank, and a further term says whether it is there.
  const marks = pairwise
    ? inputs.map(({ term }) =>
        term.blank === undefined ? presence(term.column) : { ...presence(term.column), blank: 1 },
      )
    : [];
  const terms = [...inputs.map(({ term }) => (pairwise ? { ...term, blank: term.blank ?? 0 } : term)), ...marks];
  const [sums, places] = [[] as ([number] | [number, number])[], new Map<string, number>()];
  const weights = polynomials.map((polynomial) =>
    polynomial.map(([coefficient, ...given]): Weighted => {
      const own = given as number[];
      const unnamed = pairwise ? valuesIn(polynomial).filter((value) => !own.includes(value)) : [];
      const factors = [...own, ...unnamed.map((value) => inputs.length + value)].sort((one, other) => one - other);
      if (factors.length > 2) throw new RangeError("A pairwise total cannot have both a square and another value.");
      if (factors.length > 0 && !places.has(factors.join()))
        places.set(factors.join(), sums.push(factors as [number]) - 1);
      return [
        own.reduce((factor, value) => (factor * inputs[value].step) / inputs[value].width, coefficient),
        places.get(factors.join()) ?? -1,
      ];
    }),
  );
  // A row with no value at all takes none of its owner's places.
  const where = pairwise && ownerOf(deriver.rows) ? marks.map((mark) => [mark]) : undefined;
  return { contents: { cells: cells.map(({ term }) => term), values: terms, sums, where }, inputs, weights };
}

/** Noisy totals of polynomials in bounded values. It derives their sensitivity from the polynomials and the caps. */
export function measurePolynomials(request: PolynomialRequest = {}): Steps<MeasuredPolynomials> {
  const { share = 1, cells = [], totals: given = [COUNT], pairwise = false } = request;
  return ask((run) => {
    let [inputs, weights, isWhole]: [Stepped[], Weighted[][], boolean] = [[], [], false];
    const { aggregation, owner, grouping, width, hasPublicSizes } = frameOf(request, run, (deriver) => {
      const made = sumsFor(request, given, deriver);
      [inputs, weights] = [made.inputs, made.weights];
      isWhole =
        inputs.every(({ isBit }) => isBit) &&
        given.flat().every(([coefficient]) => Number.isInteger(coefficient) && Math.abs(coefficient) <= 2 ** 10);
      // Whole totals get whole noise, so they are made of whole rows.
      return { ...made.contents, takesWeights: !isWhole };
    });
    // Where the size is public, a constant is added after the noise, so that a far offset costs no precision. Pairwise,
    // a constant counts only the rows that have values, and their number is secret.
    const addsConstants = hasPublicSizes && !pairwise && !owner.isKeyed && inputs.length > 0;
    const polynomials = addsConstants ? given.map((terms) => terms.filter((term) => term.length > 1)) : given;
    const exact = sensitivityOf(polynomialBound(polynomials, !pairwise && inputs.length <= 2), owner);
    // The last step may lie beyond the upper bound by 2^-26 of the range, which this covers for each of the rows.
    const slack = isWhole ? 0 : roundingOf(polynomials) * (1 + owner.rows * 2 ** -6);
    const isTable =
      isWhole &&
      inputs.length === 0 &&
      given.length === 1 &&
      owner.neighbours === "replace-one" &&
      owner.rows === 1 &&
      exact.l1 === 2;
    const kinds: DrawKind[] = isWhole ? ["counts", "sums", ...(isTable ? (["table"] as const) : [])] : ["sums"];
    const noise =
      given.length > 0 ? payForNoise(run, kinds, share, { l1: exact.l1 + slack, l2: exact.l2 + slack }) : undefined;

    const sizes = cells.map(({ size }) => size);
    const inTable = sizes.reduce((product, size) => product * size, 1);
    const perGroup = inTable + Number(cells.some(({ term }) => termRange(term)[0] < 0));
    const answer = ([totals]: readonly Totals[]): MeasuredPolynomials => {
      const { keys, placeOf } = grouping.read(totals, run);
      const [values, rows] = [new Float64Array(keys.length * perGroup * given.length), keys.map(() => 0)];
      const unit = totals.weighted ? 1 / FULL_WEIGHT : 1;
      for (let entry = 0; entry < totals.rows.length; entry++) {
        const [group, inCell] = [placeOf(entry), cellOf(totals.keys, entry, sizes, width)];
        const cell = inCell < 0 && perGroup > inTable ? inTable : inCell;
        if (group >= 0) rows[group] += totals.rows[entry];
        if (group < 0 || cell < 0) continue;
        weights.forEach((terms, place) => {
          const parts = terms.map(
            ([factor, sum]) =>
              factor * (sum >= 0 ? Number(totals.sums[sum][entry]) * unit : addsConstants ? 0 : totals.rows[entry]),
          );
          values[(group * perGroup + cell) * given.length + place] += total(parts);
        });
      }
      const noisy = noise ? run.context.release(noise, values) : values;
      if (addsConstants)
        weights.forEach(
          (terms, place) => (noisy[place] += rows[0] * total(terms.map(([factor, sum]) => (sum < 0 ? factor : 0)))),
        );
      return { keys, totals: noisy, noise: noise ? lawOf(noise) : NO_NOISE, ...(hasPublicSizes && { sizes: rows }) };
    };
    return { aggregations: [aggregation], isFree: !noise && !grouping.prepare, answer };
  });
}
