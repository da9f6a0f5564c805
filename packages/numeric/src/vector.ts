/** A list of numbers: an array or a typed array. */
export type Vector = ArrayLike<number>;

/** The inner product over the length of `first`. */
export function dot(first: Vector, second: Vector): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
}

/** The sum of the entries. */
export function total(vector: Vector): number {
  let sum = 0;
  for (let index = 0; index < vector.length; index++) sum += vector[index];
  return sum;
}

/** The L1, L2 or largest-entry norm. Squares neither overflow nor underflow. */
export function norm(vector: Vector, order: 1 | 2 | "max" = 2): number {
  let sum = 0;
  if (order === 2) {
    const squares = dot(vector, vector);
    if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
    const largest = norm(vector, "max");
    if (!(largest > 0 && largest < Infinity)) return largest;
    for (let index = 0; index < vector.length; index++) sum += (vector[index] / largest) ** 2;
    return largest * Math.sqrt(sum);
  }
  for (let index = 0; index < vector.length; index++) {
    sum = order === 1 ? sum + Math.abs(vector[index]) : Math.max(sum, Math.abs(vector[index]));
  }
  return sum;
}

/** `first - second`. */
export function subtract(first: Vector, second: Vector): Float64Array {
  const difference = Float64Array.from(first);
  for (let index = 0; index < difference.length; index++) difference[index] -= second[index];
  return difference;
}

/** `target += factor * vector`, in place. */
export function addScaled(target: Float64Array, factor: number, vector: Vector): void {
  for (let index = 0; index < vector.length; index++) target[index] += factor * vector[index];
}

/** The nearest point with non-negative entries that add up to `sum`. */
export function projectOntoSimplex(vector: Vector, sum: number): Float64Array {
  const descending = Float64Array.from(vector).sort().reverse();
  let shift = descending[0] - sum;
  for (let kept = 2, running = descending[0]; kept <= descending.length; kept++) {
    running += descending[kept - 1];
    if (descending[kept - 1] > (running - sum) / kept) shift = (running - sum) / kept;
  }
  return Float64Array.from(vector, (entry) => Math.max(0, entry - shift));
}

/** 0, 1, ..., length - 1. */
export function countUp(length: number): Int32Array {
  const indices = new Int32Array(length);
  for (let index = 0; index < length; index++) indices[index] = index;
  return indices;
}
