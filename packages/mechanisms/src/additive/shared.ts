import { InputError, type Cost, type EpsilonDelta, type Mechanism, type PrivacyEvent } from "@hushstat/core";
import { norm, subtract, type Vector } from "@hushstat/numeric";

/** Noise for a number or for each coordinate of a vector. */
export interface AdditiveMechanism extends Mechanism<number | Vector, number | Float64Array> {
  /** The Laplace scale or the Gaussian standard deviation. */
  readonly scale: number;
  /** The variance of the noise on one coordinate. */
  readonly variance: number;
  errorBound(confidence: number): number;
}

/** The cost of a bare mechanism, whose caller states the sensitivity under the relation in use. */
export function bareCost(events: PrivacyEvent | readonly PrivacyEvent[], stated?: EpsilonDelta): Cost {
  return { events: [events].flat(), neighbours: "any", trust: "central", ...(stated && { stated }) };
}

/** The distance of two vectors, which is infinite if their lengths differ. */
export function vectorDistance(first: Vector, second: Vector, order: 1 | 2 | "max"): number {
  return first.length === second.length ? norm(subtract(first, second), order) : Infinity;
}

/** Refuses anything but a list, of `length` entries if that is given. A list's length is public. */
export function requireVector(value: unknown, length?: number): void {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
    throw new InputError("value", "must be an array or a typed array of numbers.");
  }
  const given = (value as Vector).length;
  if (length === undefined ? given === 0 : given !== length) {
    throw new InputError("value", `has ${given} entries. Give ${length ?? "at least 1"}.`);
  }
}

/** Lifts noise on vectors to numbers too. `prepare` maps an input to the vector that the sensitivity is about. */
export function additive(
  parts: Pick<AdditiveMechanism, "name" | "cost" | "sensitivity" | "scale" | "variance" | "errorBound">,
  order: 1 | 2,
  addNoise: (values: Vector, random: Parameters<AdditiveMechanism["sample"]>[1]) => Float64Array,
  prepare: (values: Vector) => Vector = (values) => values,
): AdditiveMechanism {
  const listed = (value: number | Vector): Vector => prepare(typeof value === "number" ? [value] : value);
  return {
    ...parts,
    distance: (first, second) => vectorDistance(listed(first), listed(second), order),
    check(value) {
      if (typeof value !== "number") requireVector(value);
    },
    sample(value, random) {
      const noisy = addNoise(listed(value), random);
      return typeof value === "number" ? noisy[0] : noisy;
    },
    withoutNoise: (value) => (typeof value === "number" ? listed(value)[0] : Float64Array.from(listed(value))),
  };
}

/** A mechanism followed by a function that sees only its output, which costs nothing more. */
export function postProcess<Input, Output, Result>(
  mechanism: Mechanism<Input, Output>,
  process: (output: Output) => Result,
): Mechanism<Input, Result> {
  const noiseless = mechanism.withoutNoise?.bind(mechanism);
  return {
    name: mechanism.name,
    cost: mechanism.cost,
    sensitivity: mechanism.sensitivity,
    distance: (first, second) => mechanism.distance(first, second),
    check: (value) => mechanism.check?.(value),
    sample: (value, random) => process(mechanism.sample(value, random)),
    ...(noiseless && { withoutNoise: (value) => process(noiseless(value)) }),
  };
}

/** Narrows an additive mechanism to vectors, of one length if that is given. */
export function onVectors(mechanism: AdditiveMechanism, length?: number): Mechanism<Vector, Float64Array> {
  return {
    ...postProcess(mechanism, (noisy) => noisy as Float64Array),
    check: (value) => requireVector(value, length),
  };
}
