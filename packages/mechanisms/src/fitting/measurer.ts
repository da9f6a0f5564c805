// What a fit measures. Where a person may have several rows, their terms are added up first, and clipped as one.
import type { ColumnSpec, Expression } from "@hushstat/core";
import { expr } from "@hushstat/data/internal";
import { unpackSymmetric, type GramPrecision } from "@hushstat/numeric";
import { measurePolynomials } from "../measure/measure-polynomials.js";
import { measureVectors, productsDeviation, type MeasuredVector } from "../measure/measure-vectors.js";
import { together, type Steps } from "../measure/request.js";
import type { RowStep } from "../measure/rows.js";
import type { Strength } from "../measure/strength.js";
import {
  entriesOf,
  times,
  type Derivatives,
  type Noisy,
  type NoisyMatrix,
  type RowTerm,
  type Slopes,
} from "./terms.js";

/** The rows of a fit. */
export interface FitRows {
  /** Keeps the rows that have all that the model reads. */
  readonly complete: readonly RowStep[];
  /** The columns that the model reads. */
  readonly columns: readonly ColumnSpec[];
  /** A person with more rows than this is weighted down to it. At 1, one of their rows is drawn. */
  readonly maxRows: number;
  readonly hasPublicSize: boolean;
}

/** A share of the allowance, and the norm at which each person's term is clipped. */
export interface Part {
  readonly share: number;
  readonly radius: number;
}

/** What to measure at one point. A part with no share is skipped. */
export interface DerivativesRequest {
  readonly gradient: Part;
  readonly hessian: Part & { readonly products: GramPrecision };
  /** The share for the outer products of the scores, which are clipped as the gradient's are. */
  readonly variance: number;
}

/** Rows on which each person counts once, and a term on them. */
interface Owned<Value> {
  readonly rows: readonly RowStep[];
  readonly of: Value;
}

/** The number of rows only sets the schedule, so a rough one serves. Gaussian shares are of mu², and go further. */
const COUNT_SHARE = { pure: 0.02, gaussian: 0.004 };
/** A row's entry may be this many times the radius for its person's sum, since their other rows can cancel it. */
const HEADROOM = 64;

const numeric = (name: string): ColumnSpec => ({ name: `\u0001${name}`, type: "numeric" });

function matrixOf({ value, deviation }: MeasuredVector, { vector, size }: RowTerm): NoisyMatrix {
  const whole = unpackSymmetric(value, vector.entries.length);
  return { value: whole.slice(0, size).map((row) => row.slice(0, size)), deviation };
}

/** Measures the rows of one fit, and keeps track of the allowance. */
export class Measurer {
  /** The share of the allowance that is not yet spent. */
  left = 1;
  /** The number of people, with noise unless it is public. It is at least 1. */
  count = 1;
  countDeviation = 0;
  readonly isPure: boolean;
  /** How many times the rows have been asked for totals. */
  scans = 1;
  /** One complete row of each person. */
  readonly oneEach: readonly RowStep[];

  constructor(
    readonly rows: FitRows,
    readonly strength: Strength,
  ) {
    this.isPure = strength.allowance.measure === "epsilon";
    this.oneEach = [...rows.complete, { oneRow: rows.columns }];
  }

  /** Takes a share out of what is left. */
  spend(share: number): number {
    this.left -= share;
    return share;
  }

  /** Counts the people, which is free where their number is public. */
  *measureCount(): Steps<void> {
    const { hasPublicSize } = this.rows;
    const share = this.spend(hasPublicSize ? 0 : COUNT_SHARE[this.isPure ? "pure" : "gaussian"]);
    const request = { rows: this.oneEach, share, totals: hasPublicSize ? [] : undefined };
    const { totals, sizes, noise } = yield* measurePolynomials(request);
    this.count = Math.max(1, sizes?.[0] ?? totals[0]);
    this.countDeviation = sizes ? 0 : Math.sqrt(noise.variance);
  }

  /** Each person's sums of some values of at most `bound` in size, and the factor that holds them to the cap. */
  #summed(values: readonly Expression[], bound: number): Owned<Expression[]> & { readonly capped: Expression } {
    const { complete, maxRows } = this.rows;
    const [count, sums] = [numeric("rows"), values.map((_, place) => numeric(`sum ${place}`))];
    const groupByOwner = [
      { column: count, of: 1, aggregate: "count" } as const,
      ...values.map((of, place) => ({ column: sums[place], of, aggregate: "sum", bounds: [-bound, bound] }) as const),
    ];
    const of = sums.map((column): Expression => ({ op: "column", column }));
    return { rows: [...complete, { groupByOwner }], of, capped: expr.least(1, expr.divide(maxRows, count)) };
  }

  /** Each person's total of a value that is at most `bound` in size. */
  totalOf(value: Expression, bound: number): Owned<Expression> {
    if (this.rows.maxRows === 1) return { rows: this.oneEach, of: value };
    const { rows, of, capped } = this.#summed([value], bound);
    return { rows, of: times(capped, of[0]) };
  }

  /** Each person's total of a term. */
  termOf(term: RowTerm, bound: number): Owned<RowTerm> {
    if (this.rows.maxRows === 1) return { rows: this.oneEach, of: term };
    const { rows, of, capped } = this.#summed(entriesOf(term), bound);
    return { rows, of: { vector: { entries: of }, size: term.size, factor: capped } };
  }

  /** How many people have a value below the first edge, between each two, and beyond the last. */
  *histogram({ rows, of }: Owned<Expression>, edges: readonly number[], share: number): Steps<Noisy<Float64Array>> {
    const column = numeric("size");
    this.scans++;
    const { totals, noise } = yield* measurePolynomials({
      rows: [...rows, { derive: column, as: of }],
      share: this.spend(share),
      cells: [{ term: { type: "bins", column, edges, blank: 0 }, size: edges.length + 1 }],
    });
    return { value: totals, deviation: Math.sqrt(noise.variance) };
  }

  /** The sum of a term over one row of each person, or of its outer products. */
  *sumOfRows({ vector, factor }: RowTerm, { share, radius }: Part, products?: GramPrecision): Steps<MeasuredVector> {
    this.scans++;
    const parts = [{ factor, radius, products, share: this.spend(share) }];
    return (yield* measureVectors({ rows: this.oneEach, vector, parts }))[0];
  }

  *outerOfRows(term: RowTerm, part: Part, products: GramPrecision): Steps<NoisyMatrix> {
    return matrixOf(yield* this.sumOfRows(term, part, products), term);
  }

  /** A person's Hessian is no outer product, so it is clipped as one long vector that has the matrix's norm. */
  *#hessianOfPeople(root: RowTerm, { share, radius }: Part): Steps<NoisyMatrix> {
    const entries = entriesOf(root);
    const stretch = entries.flatMap((_, row) => entries.slice(row).map((_, gap) => (gap ? Math.SQRT2 : 1)));
    const products = entries.flatMap((first, row) => entries.slice(row).map((second) => times(first, second)));
    const stretched = { entries: products.map((product, at) => times(product, stretch[at])) };
    const { rows, of } = this.termOf({ vector: stretched, size: products.length, factor: 1 }, HEADROOM * radius ** 2);
    const parts = [{ factor: of.factor, radius: radius ** 2, share: this.spend(share) }];
    const [{ value, deviation }] = yield* measureVectors({ rows, vector: of.vector, parts });
    const triangle = value.map((sum, at) => sum / stretch[at]);
    return { value: unpackSymmetric(triangle, root.size), deviation: deviation / Math.SQRT2 };
  }

  *#hessianApart(root: RowTerm, part?: DerivativesRequest["hessian"]): Steps<NoisyMatrix | undefined> {
    if (!part?.share) return undefined;
    if (this.rows.maxRows > 1) return yield* this.#hessianOfPeople(root, part);
    return yield* this.outerOfRows(root, part, part.products);
  }

  /** The gradient and what else is asked for, in one round. `known` stands in for a Hessian that has no share. */
  *derivatives({ score, root }: Slopes, request: DerivativesRequest, known?: NoisyMatrix): Steps<Derivatives> {
    const { gradient, hessian, variance } = request;
    const { rows, of } = this.termOf(score, HEADROOM * gradient.radius);
    // Sums of one vector share a scan.
    const isShared = of.vector === root.vector && hessian.share > 0;
    const parts = [
      { ...gradient, factor: of.factor },
      ...(isShared ? [{ ...hessian, factor: root.factor }] : []),
      ...(variance ? [{ ...gradient, share: variance, factor: of.factor, products: "fine" } as const] : []),
    ];
    for (const { share } of parts) this.spend(share);
    this.scans++;
    const [[sum, ...outers], apart] = yield* together(
      measureVectors({ rows, vector: of.vector, parts }),
      this.#hessianApart(root, isShared ? undefined : hessian),
    );
    const matrices = outers.map((outer) => matrixOf(outer, of));
    return {
      gradient: { value: sum.value.slice(0, of.size), deviation: sum.deviation },
      hessian: (isShared ? matrices[0] : (apart ?? known)) as NoisyMatrix,
      scoreMoments: variance ? matrices.at(-1) : undefined,
    };
  }

  /** The noise edge that a sum of outer products would have, at a radius of 1. */
  *unitEdge(share: number, size: number): Steps<number> {
    return 2 * Math.sqrt(size) * (yield* productsDeviation(this.oneEach, size, share));
  }

  /** About the deviation that a sum of vectors would have, at a radius of 1. It serves only to plan. */
  *unitDeviation(share: number, size: number): Steps<number> {
    return 2 * (yield* productsDeviation(this.oneEach, 1, share)) * (this.isPure ? Math.sqrt(size) : 1);
  }
}
