// The one operation that inference spends its time in: multiply two tables, and sum over what the result lacks.
import { hasWebAssembly, instantiate } from "@hushstat/numeric/internal";
import { binary } from "../wasm/contract.generated.js";

/**
 * A contraction, four words at a time. The first four are the size of the result, and the places of the result and of the
 * two operands. Two or more loops follow, outermost first, each as its length and its strides in those three tables. In the
 * innermost loop the first operand's stride is 1, and the others are 0 or 1.
 */
export type Step = Int32Array;

/** Room for tables, and the way to run steps on them. */
export interface Contractor {
  readonly values: Float64Array;
  run(step: Step): void;
}

const LOOP = 4;
/** A table with more loops than this would not fit in memory. */
const MOST_WORDS = 64 * LOOP;

/** The kernel in plain TypeScript. It adds in the order of the two SIMD lanes, so both give the same bits. */
export function plainContractor(capacity: number): Contractor {
  const values = new Float64Array(capacity);

  function dot(first: number, second: number, secondStride: number, length: number): number {
    let [even, odd, at] = [0, 0, 0];
    for (; at + 2 <= length; at += 2) {
      even += secondStride ? values[first + at] * values[second + at] : values[first + at];
      odd += secondStride ? values[first + at + 1] * values[second + at + 1] : values[first + at + 1];
    }
    const rest = at === length ? 0 : secondStride ? values[first + at] * values[second + at] : values[first + at];
    return secondStride ? even + odd + rest : (even + odd + rest) * values[second];
  }

  function walk(step: Step, loop: number, result: number, first: number, second: number): void {
    const length = step[loop];
    const resultStride = step[loop + 1];
    const secondStride = step[loop + 3];
    if (loop + LOOP < step.length) {
      for (let at = 0; at < length; at++)
        walk(step, loop + LOOP, result + at * resultStride, first + at * step[loop + 2], second + at * secondStride);
    } else if (resultStride === 0) values[result] += dot(first, second, secondStride, length);
    else
      for (let at = 0; at < length; at++)
        values[result + at] += values[first + at] * values[second + at * secondStride];
  }

  return {
    values,
    run(step) {
      values.fill(0, step[1], step[1] + step[0]);
      walk(step, LOOP, step[1], step[2], step[3]);
    },
  };
}

/** The SIMD kernel. */
export function simdContractor(capacity: number): Contractor {
  const { exports, buffer, address } = instantiate<
    { contract(values: number, step: number, length: number): void },
    "step" | "values"
  >(binary, { step: 4 * MOST_WORDS, values: 8 * capacity });
  const words = new Int32Array(buffer, address.step, MOST_WORDS);
  return {
    values: new Float64Array(buffer, address.values, capacity),
    run(step) {
      words.set(step);
      exports.contract(address.values, address.step, step.length);
    },
  };
}

/** For fewer numbers than this, starting the SIMD kernel takes longer than it saves. */
const LEAST_FOR_SIMD = 2 ** 12;

/** The quickest kernel that may run here. */
export const contractor = (capacity: number): Contractor =>
  capacity >= LEAST_FOR_SIMD && hasWebAssembly() ? simdContractor(capacity) : plainContractor(capacity);
