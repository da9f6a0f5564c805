// The one training loop. An optimiser supplies its state and its step; this adds progress, cancellation, threads and
// checkpoints.
import { guaranteeOf } from "@hushstat/accounting";
import {
  createContext,
  InputError,
  secureRandom,
  type Context,
  type Cost,
  type Estimator,
  type InteractiveMechanism,
  type Release,
  type RunOptions,
} from "@hushstat/core";
import { drawKey, keyedRandom } from "@hushstat/mechanisms";
import type { Vector } from "@hushstat/numeric";
import { allRows, type Examples, type GradientQuery, type Objective } from "../models/model.js";
import { fingerprint, fromCheckpoint, toCheckpoint, type Snapshot } from "./checkpoint.js";
import type { TrainingOptions } from "./options.js";
import type { Subject, TrainingData } from "./subject.js";
import { withParameters, type TrainedModel, type TrainingDetails } from "./trained-model.js";

/** An estimator that trains a model. */
export interface Trainer extends Estimator<TrainingData, TrainedModel> {
  /**
   * Finishes a run that was paid for, from its checkpoint as text or parsed. It charges nothing, because it replays the
   * same coins and noise, and so gives the very model that the run would have. It refuses other options or other data.
   */
  resume(data: TrainingData, checkpoint: unknown, controls?: RunOptions): Promise<Release<TrainedModel>>;
}

/** What an optimiser starts from. */
export interface Run {
  readonly objective: Objective;
  /** The starting parameters, for the optimiser to change in place. */
  readonly parameters: Float64Array;
  /** For the coins that are drawn once. */
  readonly context: Context;
  gradientSum(query: GradientQuery): Float64Array | Promise<Float64Array>;
  /** Opens the run's one stream of correlated noise. */
  open(mechanism: InteractiveMechanism<Vector, Float64Array>): (sum: Float64Array) => Float64Array;
}

/** A run in progress. */
export interface Optimizer {
  /** The most steps. */
  readonly steps: number;
  /** Everything besides the parameters that one step leaves to the next. */
  readonly state: readonly Float64Array[];
  /** Resolves to true if the run ends early. */
  step(index: number, context: Context): Promise<unknown>;
  details?(): TrainingDetails;
}

/** An algorithm with its options resolved. */
export interface Algorithm {
  readonly name: string;
  readonly cost: Cost | null;
  /** Refuses a public size that it cannot run on. What it returns must be the same when a run resumes. */
  check?(rows: number): unknown;
  start(run: Run): Optimizer;
}

const MILLISECONDS_BETWEEN_PAUSES = 50;
const NOISE_BUFFER_WORDS = 4096;

/** Reports progress, and now and then pauses so that an abort can arrive. */
function pacer({ signal, onProgress }: RunOptions, first: number, total: number): (done: number) => Promise<void> {
  const started = performance.now();
  let lastPause = started;
  return async (done) => {
    const now = performance.now();
    onProgress?.({ done, total, secondsLeft: (((now - started) / 1000) * (total - done)) / (done - first) });
    if (now - lastPause > MILLISECONDS_BETWEEN_PAUSES) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    if (done < total) signal?.throwIfAborted();
  };
}

/** Makes an estimator of an algorithm. */
export function trainer(options: TrainingOptions, subject: Subject, algorithm: Algorithm): Trainer {
  const { checkpoint, ...settings } = options;
  const cost = algorithm.cost && { ...algorithm.cost, ...(subject.notes && { notes: subject.notes }) };
  /** A function can change while its source stays the same, so schedules and models are also told by what they give. */
  function identify(examples: Examples): Pick<Snapshot, "options" | "data"> {
    const { model } = subject;
    const given = algorithm.check?.(model.check(examples));
    const probe = (): Float64Array => {
      const parameters = subject.initial(keyedRandom(new Uint8Array(32))).map((entry, at) => entry + Math.sin(at + 1));
      const objective = model.bind(examples);
      return objective.gradientSum({ parameters, batch: allRows(objective.rows), clip: Infinity });
    };
    return {
      options: fingerprint([algorithm.name, cost, given, { ...settings, model: model.spec ?? probe() }]),
      data: fingerprint([examples.x, examples.y]),
    };
  }

  /** With a snapshot, each step's coins and noise come from its key, and so are the same whenever it is redone. */
  async function train(examples: Examples, given: Context, from?: Snapshot): Promise<TrainedModel> {
    const contextOf = (stream: number): Context =>
      from ? createContext(keyedRandom(from.key, stream, NOISE_BUFFER_WORDS)) : given;
    const context = contextOf(0);
    const objective = subject.model.bind(examples);
    const parameters = subject.initial(context.random);
    const asked = [...(from?.asked ?? [])];
    const threads = options.workers > 1 ? objective.inParallel?.(options.workers) : undefined;
    try {
      const optimizer = algorithm.start({
        objective,
        parameters,
        context,
        gradientSum: (query) => (threads ?? objective).gradientSum(query),
        open(mechanism) {
          const session = context.open(mechanism);
          for (const sum of asked) session.ask(sum);
          return (sum) => {
            if (checkpoint) asked.push(sum.slice());
            return session.ask(sum);
          };
        },
      });
      const state = [parameters, ...optimizer.state];
      from?.state.forEach((saved, index) => state[index].set(saved));
      const pace = pacer(given, from?.step ?? 0, optimizer.steps);
      given.signal?.throwIfAborted();
      for (let step = from?.step ?? 0; step < optimizer.steps;) {
        if (from && checkpoint && step % checkpoint.every === 0) {
          await checkpoint.save(toCheckpoint({ ...from, step, state, asked }));
        }
        step = (await optimizer.step(step, contextOf(step + 1))) === true ? optimizer.steps : step + 1;
        await pace(step);
      }
      return withParameters(subject, parameters, optimizer.details?.());
    } finally {
      threads?.close();
    }
  }

  function check(data: TrainingData): void {
    const rows = subject.check(data);
    algorithm.check?.(rows);
  }

  return {
    cost,
    check,
    async estimate(data, context) {
      const examples = subject.examples(data);
      const { random } = context;
      const secure = random === secureRandom();
      const start = checkpoint && {
        step: 0,
        key: drawKey(random),
        secure,
        ...identify(examples),
        state: [],
        asked: [],
      };
      return { value: await train(examples, context, start) };
    },
    async resume(data, stored, controls) {
      const from = fromCheckpoint(stored);
      check(data);
      const examples = subject.examples(data);
      const current = identify(examples);
      // Old noise on a new value would give their exact difference away.
      for (const part of ["data", "options"] as const) {
        if (from[part] === current[part]) continue;
        throw new InputError(
          "checkpoint",
          `was made with other ${part}. Restore them, or start a new run and pay again.`,
        );
      }
      const value = await train(examples, createContext(secureRandom(), controls), from);
      return { value, guarantee: from.secure ? cost && guaranteeOf(cost) : null };
    },
  };
}
