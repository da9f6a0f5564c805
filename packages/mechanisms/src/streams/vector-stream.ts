import { InputError, interactive, type InteractiveMechanism, type Session } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import { requireVector, vectorDistance, type AdditiveMechanism } from "../additive/shared.js";
import { clip } from "../bounding/clipped-sum.js";

/** How far a session has come. It holds exact values, so it is as secret as the data. */
export interface StreamHistory {
  readonly steps: number;
  /** The queries and answers of the last `memory` steps, or of all if there are fewer. */
  readonly recent: readonly { readonly query: Float64Array; readonly answer: Float64Array }[];
}

/** Answers a stream of vectors, step by step, as one Gaussian mechanism. */
export interface StreamMechanism extends InteractiveMechanism<Vector, Float64Array> {
  /** The standard deviation of each underlying draw. */
  readonly scale: number;
  /** The most earlier steps that an answer depends on. */
  readonly memory: number;
  /**
   * The rest of a session that broke off, with fresh noise. Both parts together cost what one session does, provided
   * that no other answer to a later step is ever released.
   */
  after(history: StreamHistory): InteractiveMechanism<Vector, Float64Array>;
}

interface Stream {
  readonly name: string;
  readonly noise: AdditiveMechanism;
  readonly sensitivity: number;
  readonly steps: number;
  /** One record touches steps that are a multiple of this apart. */
  readonly period: number;
  /** Inputs are clipped to this norm, which bounds the rounding of their sums and brings no two apart. */
  readonly maxNorm: number;
  readonly memory: number;
  start(perturb: (vector: Vector) => Float64Array): Advance;
}

/** Answers a step. Given the `known` answer of an earlier session, it draws nothing and only takes that in. */
type Advance = (vector: Float64Array, step: number, known?: Float64Array) => Float64Array;

/** What the tree and the matrix factorisations share: a fixed number of steps, one dimension, bounded inputs. */
export function vectorStream(stream: Stream): StreamMechanism {
  const { steps, memory, noise } = stream;
  return {
    ...streamAfter(stream, { steps: 0, recent: [] }),
    scale: noise.scale,
    memory,
    after(history) {
      const needed = history.steps === steps ? 0 : Math.min(memory, history.steps);
      const isStep = Number.isInteger(history.steps) && history.steps >= 0 && history.steps <= steps;
      if (isStep && history.recent.length === needed) return streamAfter(stream, history);
      throw new InputError("history", `does not fit a stream of ${steps} steps. Give its last ${needed} steps.`);
    },
  };
}

function streamAfter(
  { name, noise, sensitivity, steps, period, maxNorm, start }: Stream,
  { steps: first, recent }: StreamHistory,
): InteractiveMechanism<Vector, Float64Array> {
  const session = (perturb: (vector: Vector) => Float64Array): Session<Vector, Float64Array> => {
    const advance = start(perturb);
    let step = first - recent.length;
    let dimension = recent.at(0)?.query.length;
    for (const { query, answer } of recent) advance(clip(query, maxNorm), step++, answer.slice());
    return {
      get done() {
        return step === steps;
      },
      ask(vector) {
        requireVector(vector, dimension);
        dimension = vector.length;
        return advance(clip(vector, maxNorm), step++);
      },
    };
  };
  return interactive<Vector, Float64Array>({
    name,
    cost: noise.cost,
    sensitivity,
    distance(one, other) {
      if (one.length !== other.length) return Infinity;
      const moves = one.map((vector, step) => vectorDistance(vector, other[step], 2));
      const slots = new Set(moves.flatMap((move, step) => (move === 0 ? [] : [step % period])));
      return slots.size > 1 ? Infinity : moves.reduce((most, move) => Math.max(most, move), 0);
    },
    check(stream) {
      requireVector(stream);
      if (first + stream.length > steps)
        throw new InputError("steps", `is ${steps}, and the stream has ${first + stream.length}. Raise it.`);
      for (const vector of stream) requireVector(vector, stream[0]?.length);
    },
    open: (random) => session((vector) => noise.sample(vector, random) as Float64Array),
    openWithoutNoise: () => session((vector) => Float64Array.from(vector)),
  });
}
