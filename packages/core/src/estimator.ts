import type { TotalsForm } from "./aggregation.js";
import type { Cost, Guarantee } from "./cost.js";
import type { InteractiveMechanism, Mechanism, OutputFor, Session } from "./mechanism.js";
import type { RandomSource } from "./random.js";

/** `[low, high]`. */
export type Interval = readonly [low: number, high: number];

/** How far long work has come. Its counts follow from public facts alone. */
export interface Progress {
  readonly done: number;
  readonly total: number;
  /** A guess from the time taken so far, which no guarantee covers. */
  readonly secondsLeft?: number;
}

/** Controls for long work. */
export interface RunOptions {
  /** Stops the work with the signal's reason. What was charged stays charged. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** An estimator's only access to randomness. The auditor swaps it to record and replay every draw. */
export interface Context extends RunOptions {
  /** Adds noise. Data may reach the result through this and `open` alone. */
  release<Input, Output, Given extends Input>(
    mechanism: Mechanism<Input, Output>,
    value: Given,
  ): OutputFor<Output, Given>;
  /** Starts a session of an interactive mechanism. */
  open<Query, Answer>(mechanism: InteractiveMechanism<Query, Answer>): Session<Query, Answer>;
  /** Coins that are not privacy noise: permutations, splits, tie-breaks. */
  readonly random: RandomSource;
}

/** What an estimator computes. */
export interface Estimate<Value> {
  readonly value: Value;
  /** A confidence interval for a value that is one number, at 95% unless an option says otherwise. */
  readonly interval?: Interval;
  /** What every interval of this result allows for: the privacy noise alone, or also the sampling of the rows. */
  readonly covers?: "noise" | "noise and sampling";
  /** Sentences that say why the value may mislead. They follow from the release alone, so they may be published with it. */
  readonly warnings?: readonly string[];
  /** The method that a task chose. */
  readonly method?: string;
  /** The privacy loss of this very output; it makes the guarantee ex-post. */
  readonly exPostEpsilon?: number;
}

/** An estimate with its guarantee, which is `null` when the run was not private. */
export interface Release<Value> extends Omit<Estimate<Value>, "exPostEpsilon"> {
  readonly guarantee: Guarantee | null;
}

/** A release that a budget has paid for. */
export interface PrivateRelease<Value> extends Release<Value> {
  readonly guarantee: Guarantee;
}

/** Records in, a private result out. It is made from public options alone. */
export interface Estimator<Data, Value> {
  /** `null` for a method that is not private. */
  readonly cost: Cost | null;
  /** Refuses data of the wrong public shape or size. A budget calls it before it charges. It must not read cells. */
  check?(data: Data): void;
  /**
   * Says why the answer is likely to be useless, where public facts show it. It costs nothing, so call it before a run.
   * `rows` is the number of rows, if that is public. The result's `warnings` repeat these sentences.
   */
  forewarn?(rows?: number): readonly string[];
  /** Computes the result and charges nobody: go through a budget. It must spend no more than `cost`. */
  estimate(data: Data, context: Context): Estimate<Value> | Promise<Estimate<Value>>;
  /** Present if exact totals are all that it needs, so that it can run on a stream or inside a database. */
  readonly fromTotals?: TotalsForm<Value>;
}

/** Anything that a budget can run. */
export type Runnable<Data, Value> = Estimator<Data, Value> | Mechanism<Data, Value>;

/** Views a mechanism as the estimator that calls it once. */
export function asEstimator<Data, Value>(runnable: Runnable<Data, Value>): Estimator<Data, Value> {
  if ("estimate" in runnable) return runnable;
  return {
    cost: runnable.cost,
    check: (data) => runnable.check?.(data),
    estimate(data, context) {
      const value = context.release(runnable, data) as Value;
      const margin = typeof value === "number" ? runnable.errorBound?.(0.95) : undefined;
      return {
        value,
        ...(margin !== undefined && {
          interval: [Number(value) - margin, Number(value) + margin] as const,
          covers: "noise" as const,
        }),
        ...(runnable.exPostEpsilon && { exPostEpsilon: runnable.exPostEpsilon(value) }),
      };
    },
  };
}

/** The context that draws all noise and coins from `random`. */
export function createContext(random: RandomSource, { signal, onProgress }: RunOptions = {}): Context {
  return {
    signal,
    onProgress,
    random,
    release: (mechanism, value) => mechanism.sample(value, random) as never,
    open: (mechanism) => mechanism.open(random),
  };
}
