/**
 * How two neighbouring data sets differ. `zero-out` blanks one record in place. `any` belongs to bare mechanisms,
 * whose caller states the sensitivity under the relation in use.
 */
export type Relation = "replace-one" | "add-remove" | "zero-out" | "any";

/** Who sees raw data: one curator, nobody but its owner, or nobody unless parties collude. */
export type Trust = "central" | "local" | "distributed";

/**
 * What was sampled, `count` times (once by default). A noise multiplier is the Laplace scale or Gaussian standard
 * deviation over the sensitivity; for `laplaceTable` it is the scale, and two cells move by one each.
 */
export type PrivacyEvent = { readonly count?: number } & (
  | { readonly mechanism: "pure"; readonly epsilon: number }
  | { readonly mechanism: "boundedRange"; readonly epsilon: number }
  | { readonly mechanism: "approximate"; readonly epsilon: number; readonly delta: number }
  | { readonly mechanism: "zcdp"; readonly rho: number }
  | { readonly mechanism: "laplace"; readonly noiseMultiplier: number }
  | { readonly mechanism: "laplaceTable"; readonly noiseMultiplier: number }
  | { readonly mechanism: "gaussian"; readonly noiseMultiplier: number }
  | { readonly mechanism: "poissonGaussian"; readonly noiseMultiplier: number; readonly samplingRate: number }
  | {
      readonly mechanism: "withoutReplacementGaussian";
      readonly noiseMultiplier: number;
      readonly populationSize: number;
      readonly sampleSize: number;
    }
);

/** A point on a privacy curve. */
export interface EpsilonDelta {
  readonly epsilon: number;
  readonly delta: number;
}

/** Whom a guarantee protects, from whom, and what it leaves out. */
export interface Scope {
  readonly neighbours: Relation;
  readonly trust: Trust;
  /** What neighbours differ in, when that is not one row: `"person"`, say. */
  readonly unit?: string;
  /** Facts that are the same in neighbours, and so unprotected. */
  readonly public?: readonly string[];
  /** What a reader of the result must know: the rule for blanks, an inexact sampler. */
  readonly notes?: readonly string[];
}

/** The price of a release, as plain JSON, known before any data is seen. */
export interface Cost extends Scope {
  /** Everything that is sampled. */
  readonly events: readonly PrivacyEvent[];
  /** The point that the noise was calibrated to. The events must compose to no more. */
  readonly stated?: EpsilonDelta;
  /** The column or property that holds the unit's ids, where that is known. A budget tells kinds of person apart by it. */
  readonly idColumn?: string;
  /** Marks random DP, which fails outright with this probability over the data. No budget accepts it. */
  readonly randomDpGamma?: number;
}

/**
 * What a release promises. Only `type: "dp"` is differential privacy at `epsilon`. An ex-post one is the loss of this
 * very output, and is DP at `worstCaseEpsilon`. Random DP fails outright with probability `gamma` over the data.
 */
export type Guarantee = Scope &
  EpsilonDelta &
  (
    | { readonly type: "dp" }
    | { readonly type: "ex-post"; readonly worstCaseEpsilon: number }
    | { readonly type: "random-dp"; readonly gamma: number }
  );

/** Costs in, an (epsilon, delta) curve out. Every answer is an upper bound. */
export interface Accountant {
  /** Whether this accountant has a valid bound for the event. */
  supports(event: PrivacyEvent): boolean;
  /** The least epsilon that it can prove at `delta`; `Infinity` if there is none. */
  epsilon(events: readonly PrivacyEvent[], delta: number): number;
}
