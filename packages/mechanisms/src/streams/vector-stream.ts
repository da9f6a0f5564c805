import { InputError, interactive, type InteractiveMechanism, type Session } from "@hushstat/core";
import type { Vector } from "@hushstat/numeric";
import { requireVector, vectorDistance, type AdditiveMechanism } from "../additive/shared.js";
import { clip } from "../bounding/clipped-sum.js";

/** Answers a stream of vectors, step by step, as one Gaussian mechanism. */
export interface StreamMechanism extends InteractiveMechanism<Vector, Float64Array> {
  /** The standard deviation of each underlying draw. */
  readonly scale: number;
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
  start(perturb: (vector: Vector) => Float64Array): (vector: Float64Array, step: number) => Float64Array;
}

/** What the tree and the matrix factorisations share: a fixed number of steps, one dimension, bounded inputs. */
export function vectorStream({ name, noise, sensitivity, steps, period, maxNorm, start }: Stream): StreamMechanism {
  const session = (perturb: (vector: Vector) => Float64Array): Session<Vector, Float64Array> => {
    const advance = start(perturb);
    let step = 0;
    let dimension: number | undefined;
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
  const mechanism = interactive<Vector, Float64Array>({
    name,
    cost: noise.cost,
    sensitivity,
    distance(first, second) {
      if (first.length !== second.length) return Infinity;
      const moves = first.map((vector, step) => vectorDistance(vector, second[step], 2));
      const slots = new Set(moves.flatMap((move, step) => (move === 0 ? [] : [step % period])));
      return slots.size > 1 ? Infinity : moves.reduce((most, move) => Math.max(most, move), 0);
    },
    check(stream) {
      requireVector(stream);
      if (stream.length > steps)
        throw new InputError("steps", `is ${steps}, and the stream has ${stream.length}. Raise it.`);
      for (const vector of stream) requireVector(vector, stream[0]?.length);
    },
    open: (random) => session((vector) => noise.sample(vector, random) as Float64Array),
    openWithoutNoise: () => session((vector) => Float64Array.from(vector)),
  });
  return { ...mechanism, scale: noise.scale };
}
