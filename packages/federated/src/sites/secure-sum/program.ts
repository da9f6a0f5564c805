// A method on secure sums says what clients add up and what the server makes of the totals, and nothing of how.
import type { RandomSource } from "@hushstat/core";
import { option, type Feature, type SumQuery } from "@hushstat/mechanisms";
import type { Vector } from "@hushstat/numeric";
import * as z from "zod";
import { dropoutsOption } from "../../parties/federated-estimator.js";
import { partyOptions } from "../../parties/split.js";

/** The paper behind every method on secure sums. */
export const SECURE_SUM_CITATION =
  'Heikkilä, Lagerspetz, Kaski, Shimizu, Tarkoma and Honkela, "Differentially Private Bayesian Learning on Distributed Data", 2017';

/** The options of every method that is built on secure sums. */
export const sumOptions = z.strictObject({
  epsilon: option.epsilon.optional(),
  delta: option.delta.optional(),
  rho: option.rho.optional(),
  parties: partyOptions.parties
    .unwrap()
    .optional()
    .describe("the number of clients, or their names; by default each row is a client."),
  split: partyOptions.split,
  trust: z
    .enum(["distributed", "central", "local"])
    .default("distributed")
    .describe("who adds the noise: each client a sliver, or in a simulation one trusted server or each client all."),
  computeNodes: z.int().min(2).max(100).default(3).describe("how many nodes share each vector; one must be honest."),
  colluders: z.int().min(0).default(0).describe("how many clients may reveal their noise to the adversary."),
  dropouts: dropoutsOption,
  fractionBits: z.int().min(0).max(48).default(24).describe("the binary digits kept after the point."),
});

/** The parsed {@link sumOptions}. */
export type SumOptions = z.output<typeof sumOptions>;

/** One sum of an epoch. */
export interface SumSpec {
  readonly query: SumQuery;
  /** Its share of an epoch's rho. The shares of the sums that hold any one row add up to at most 1. */
  readonly share: number;
  /** It covers every `count`-th row from the `index`-th on, counting through the parties in order. All by default. */
  readonly batch?: { readonly index: number; readonly count: number };
  /** How many numbers the server first sends to the clients. None by default. */
  readonly requestLength?: number;
}

/** What the server learns from one sum. */
export interface NoisySum {
  readonly sum: Float64Array;
  /** How many clients the sum covers, and how many rows they hold in it. */
  readonly clients: number;
  readonly rows: number;
  /** The variance of the noise on each entry. */
  readonly noiseVariance: number;
}

/** Gives a row's record. Records are made on demand, so that none is stored twice. */
export type Records = (row: number) => Vector;

/** All that the server knows at the start. */
export interface ServerFacts {
  /** The rows of all parties together. */
  readonly rows: number;
  /** The variance of the noise on each sum of an epoch, if no client drops out. */
  readonly noiseVariances: readonly number[];
  readonly random: RandomSource;
}

/** A method as a run of secure sums. The queries bound every record, so no request can weaken the guarantee. */
export interface SumProgram<Data, Value> {
  /** What the records measure, on which all parties must agree. */
  readonly features: readonly Feature[];
  /** The rule for blanks. */
  readonly note: string;
  /** How often the sums are repeated. Once by default. */
  readonly epochs?: number;
  sums(rows: number): readonly SumSpec[];
  /** Refuses data of the wrong public shape, and gives its number of rows. */
  countRows(data: Data): number;
  /** A client's part: its records for the `index`-th sum of an epoch, given the server's request. */
  read(data: Data): (index: number, request: Float64Array) => Records;
  /** The server's part: it yields a request for each sum in turn, gets that sum back, and returns the result. */
  serve(facts: ServerFacts): Generator<Vector, Value, NoisySum>;
  /** Why a result of `serve` may mislead. */
  warningsOf?(value: Value): readonly string[] | undefined;
}
