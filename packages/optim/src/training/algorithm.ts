// What an optimiser gives the training loop, and gets from it.
import type { Context, Cost } from "@hushstat/core";
import type { StreamMechanism } from "@hushstat/mechanisms";
import type { GradientQuery, Objective } from "../models/model.js";
import type { TrainingDetails } from "./trained-model.js";
import type { Work } from "./work.js";

/** What an optimiser starts from. */
export interface Run {
  readonly objective: Objective;
  /** The starting parameters, for the optimiser to change in place. */
  readonly parameters: Float64Array;
  /** For dealing rows into fixed batches. Its coins are the same when a run resumes. */
  readonly context: Context;
  /** The next query may overwrite the last sum. */
  gradientSum(query: GradientQuery, meanwhile?: () => void): Float64Array | Promise<Float64Array>;
  /** Opens the run's one stream of correlated noise, which each step asks once. */
  open(mechanism: StreamMechanism): (sum: Float64Array) => Float64Array;
}

/** A run in progress. */
export interface Optimizer {
  /** The most steps. */
  readonly steps: number;
  /** Everything besides the parameters that one step leaves to the next. */
  readonly state: readonly Float64Array[];
  /** What the proof of the cost needs to hold from the first step to the last, besides the cost and `steps`. */
  readonly terms?: unknown;
  /** The batches of every epoch, if they are fixed. */
  readonly batches?: readonly Int32Array[];
  /** Resolves to true if the run ends early. */
  step(index: number, context: Context): Promise<unknown>;
  details?(): TrainingDetails;
}

/** An algorithm with its options resolved. */
export interface Algorithm {
  /** It tells what `state` means, and checkpoints depend on it. */
  readonly name: string;
  readonly cost: Cost | null;
  /** Refuses a public size that it cannot run on. */
  check?(rows: number): unknown;
  /** The size of a run whose length is an option. */
  work?(rows: number): Work;
  start(run: Run): Optimizer;
}
