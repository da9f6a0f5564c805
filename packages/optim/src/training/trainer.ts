// The one training loop. An optimiser supplies its state and its step; this adds progress, cancellation, threads and
// checkpoints.
import { guaranteeOf } from "@hushstat/accounting";
import {
  createContext,
  InputError,
  secureRandom,
  type Context,
  type Estimator,
  type Release,
  type RunOptions,
  type Session,
} from "@hushstat/core";
import { drawKey, keyedRandom, type StreamHistory } from "@hushstat/mechanisms";
import type { Vector } from "@hushstat/numeric";
import type { Examples } from "../models/model.js";
import type { Algorithm, Optimizer, Run } from "./algorithm.js";
import { openChain, type CheckpointChain } from "./checkpoint-store.js";
import type { Checkpoint } from "./checkpoint.js";
import { fingerprint } from "./fingerprint.js";
import type { TrainingOptions } from "./options.js";
import type { Subject, TrainingData } from "./subject.js";
import type { TrainedModel } from "./trained-model.js";
import { requireFeasible } from "./work.js";

/** Controls for {@link Trainer.resume}. */
export interface ResumeOptions extends RunOptions {
  /** Takes the place of secure noise, so that a test or an audit sees every draw. The result has no guarantee. */
  readonly contextForTests?: Context;
}

/** An estimator that trains a model. */
export interface Trainer extends Estimator<TrainingData, TrainedModel> {
  /**
   * Finishes the run in the store of the `checkpoint` option, or resolves to nothing if the store is empty. The run was
   * paid for, and this charges nothing: however often it is called, only one model ever comes out of a store.
   */
  resume(data: TrainingData, controls?: ResumeOptions): Promise<Release<TrainedModel> | undefined>;
}

const MILLISECONDS_BETWEEN_PAUSES = 50;

/** Reports progress, and now and then pauses so that an abort can arrive. */
function pacer({ onProgress }: RunOptions, first: number, total: number): (done: number) => Promise<void> {
  const started = performance.now();
  let lastPause = started;
  return async (done) => {
    const now = performance.now();
    onProgress?.({ done, total, secondsLeft: (((now - started) / 1000) * (total - done)) / (done - first) });
    if (now - lastPause > MILLISECONDS_BETWEEN_PAUSES) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
  };
}

/** Opens a stream at its first query, after `history`. With `recent`, it keeps there what a checkpoint needs. */
function streamOpener(
  context: Context,
  history: StreamHistory,
  recent?: StreamHistory["recent"][number][],
): Run["open"] {
  return (mechanism) => {
    let session: Session<Vector, Float64Array> | undefined;
    return (sum) => {
      const answer = (session ??= context.open(mechanism.after(history))).ask(sum);
      if (recent && recent.push({ query: sum.slice(), answer: answer.slice() }) > mechanism.memory) recent.shift();
      return answer;
    };
  };
}

/** Other terms would void the proof of the cost, and rows that changed places could enter one epoch twice. */
function requireSame(from: Checkpoint, current: Pick<Checkpoint, "options" | "data">): void {
  for (const part of ["options", "data"] as const) {
    if (from[part] === current[part]) continue;
    throw new InputError("checkpoint", `was made with other ${part}. Restore them, or pay for a run in another store.`);
  }
}

/** Makes an estimator of an algorithm. */
export function trainer(
  { checkpoint, workers, maxHours }: TrainingOptions,
  subject: Subject,
  algorithm: Algorithm,
): Trainer {
  const cost = algorithm.cost && { ...algorithm.cost, ...(subject.notes && { notes: subject.notes }) };

  function identify(examples: Examples, { steps, terms, batches }: Optimizer): Pick<Checkpoint, "options" | "data"> {
    const { model, table } = subject;
    const claim = cost && [cost.events, cost.neighbours, cost.stated];
    return {
      options: fingerprint([algorithm.name, claim, steps, terms, model.size, model.spec, table?.spec]),
      data: fingerprint([examples.x, examples.y, batches]),
    };
  }

  async function train(
    data: TrainingData,
    context: Context,
    secure: boolean,
    chain?: CheckpointChain,
  ): Promise<TrainedModel> {
    const from = chain?.from;
    const examples = subject.examples(data);
    const objective = subject.model.bind(examples);
    const parameters = from ? new Float64Array(subject.model.size) : subject.initial(context.random);
    const batchKey = from?.batchKey ?? drawKey(context.random);
    const history = { steps: from?.step ?? 0, recent: from?.recent ?? [] };
    const recent = [...history.recent];
    const threads = objective.inParallel?.(workers);
    try {
      const optimizer = algorithm.start({
        objective,
        parameters,
        context: { ...context, random: keyedRandom(batchKey) },
        gradientSum: (query, meanwhile) => threads?.gradientSum(query, meanwhile) ?? objective.gradientSum(query),
        open: streamOpener(context, history, chain && recent),
      });
      const { steps } = optimizer;
      const state = [parameters, ...optimizer.state];
      const identity = chain && identify(examples, optimizer);
      if (from && identity) requireSame(from, identity);
      from?.state.forEach((saved, index) => state[index].set(saved));

      let [step, lastSaved] = [history.steps, from?.step];
      async function save(): Promise<void> {
        if (!identity || step === lastSaved) return;
        await chain.save({ ...identity, step, secure, batchKey, state, recent: step < steps ? recent : [] });
        lastSaved = step;
      }
      await save();
      const pace = pacer(context, step, steps);
      while (step < steps) {
        if (context.signal?.aborted) await save();
        context.signal?.throwIfAborted();
        step = (await optimizer.step(step, context)) === true ? steps : step + 1;
        if (checkpoint && (step === steps || step % checkpoint.every === 0)) await save();
        await pace(step);
      }
      return subject.trained(parameters, optimizer.details?.());
    } finally {
      threads?.close();
    }
  }

  function checkData(data: TrainingData): void {
    const rows = subject.check(data);
    // The length is judged first, since a schedule is then tried at every step.
    requireFeasible(subject.model, algorithm.work?.(rows) ?? { steps: 0, gradients: 0 }, { maxHours }, "Lower epochs");
    algorithm.check?.(rows);
  }

  return {
    cost,
    check(data) {
      checkData(data);
      if (checkpoint?.store.read() === undefined) return;
      throw new InputError("checkpoint", "has a run in its store. Call resume for that one, or use an empty store.");
    },
    async estimate(data, context) {
      const chain = checkpoint && openChain(checkpoint.store);
      return { value: await train(data, context, context.random === secureRandom(), chain) };
    },
    async resume(data, { contextForTests, ...controls } = {}) {
      if (!checkpoint) throw new InputError("checkpoint", "is required to resume. Add the store that the run had.");
      const chain = openChain(checkpoint.store, checkpoint.store.read());
      if (!chain.from) return undefined;
      checkData(data);
      const secure = chain.from.secure && !contextForTests;
      const context = contextForTests ? { ...contextForTests, ...controls } : createContext(secureRandom(), controls);
      const value = await train(data, context, secure, chain);
      return { value, guarantee: secure ? cost && guaranteeOf(cost) : null };
    },
  };
}
