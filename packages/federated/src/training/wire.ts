// Vectors of numbers on the wire, and the bound on their entries.
import { InputError } from "@hushstat/core";
import { norm, type Vector } from "@hushstat/numeric";
import type { NodeId, Outgoing, Slot } from "../protocol/protocol.js";
import { boxed } from "./vectors.js";

/** Beside a number of this many standard deviations, a double still holds noise to one part in 4,096. */
const DEVIATIONS = 2 ** 40;
/** No limit is larger, so that sums of squares stay far from overflow. */
const MOST = 1e100;
/** Leaves room for sums of a few models, such as dual variables. */
const HEADROOM = 2 ** 10;

/** Messages of one length, whose entries are small enough that the noise on them is not rounded away. */
export interface Wire {
  readonly limit: number;
  slot(from: NodeId, to: NodeId, kind: string): Slot;
  /** A copy that is within the limit. */
  box(vector: Vector): Float64Array;
  /** One vector for each of `receivers`. It is kept within the limit, so a run that diverges still ends. */
  send(kind: string, vector: Vector, receivers: readonly NodeId[]): Outgoing<Float64Array>[];
}

/** The wire for `length` numbers, on which one release leaves noise of standard deviation `noiseScale`, or more. */
export function createWire(length: number, noiseScale: number): Wire {
  const limit = Math.min(MOST, DEVIATIONS * noiseScale);
  return {
    limit,
    slot: (from, to, kind) => ({ from, to, kind, length, limit }),
    box: (vector) => boxed(vector, limit),
    send(kind, vector, receivers) {
      const payload = boxed(vector, limit);
      return receivers.map((to) => ({ to, kind, payload }));
    },
  };
}

/** The wire for models. A step moves one by far less than the limit, so only its start can be too large. */
export function modelWire(initial: Vector, noiseScale: number): Wire {
  const wire = createWire(initial.length, noiseScale);
  if (norm(initial, "max") * HEADROOM <= wire.limit) return wire;
  const problem = "is so small that a step's noise would be lost in rounding the starting parameters.";
  throw new InputError("learningRate", `${problem} Raise it, or start nearer 0.`);
}
