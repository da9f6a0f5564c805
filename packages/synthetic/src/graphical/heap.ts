// Tables in the kernel's memory.
import { contractor, type Contractor, type Step } from "./contract.js";
import type { Scope, Space } from "./space.js";

/** A table's place in a {@link Heap}. */
export interface Table {
  readonly scope: Scope;
  readonly start: number;
  readonly size: number;
}

/** The number 1, with which a contraction only sums. */
export const ONE: Table = { scope: [], start: 0, size: 1 };

/** A stack of tables. */
export class Heap {
  /** How many numbers are taken. Lowering it frees the tables above. */
  used = ONE.size;
  #kernel: Contractor;

  constructor(
    readonly space: Space,
    private readonly start: (capacity: number) => Contractor = contractor,
  ) {
    this.#kernel = start(64);
    this.#kernel.values[ONE.start] = 1;
  }

  /** Room for a table, which may hold anything at first. */
  reserve(scope: Scope): Table {
    const table = { scope, start: this.used, size: this.space.cellsIn(scope) };
    this.used += table.size;
    if (this.used > this.#kernel.values.length) {
      const kept = this.#kernel.values.subarray(0, table.start);
      this.#kernel = this.start(2 * this.used);
      this.#kernel.values.set(kept);
    }
    return table;
  }

  /** A table's numbers. They are valid only until the next table is reserved. */
  valuesOf({ start, size }: Table): Float64Array {
    return this.#kernel.values.subarray(start, start + size);
  }

  /** The step that fills `result` with the product of two tables, summed over the variables that it lacks. */
  plan(result: Table, first: Table, second: Table = ONE): Step {
    const tables = [result, first, second];
    const [loops, strides] = [[] as number[][], [1, 1, 1]];
    for (const variable of this.space.scopeOf(first.scope, second.scope).toReversed()) {
      const length = this.space.sizes[variable];
      if (length === 1) continue;
      const own = tables.map(({ scope }, at) => (scope.includes(variable) ? strides[at] : 0));
      own.forEach((stride, at) => stride > 0 && (strides[at] *= length));
      // Neighbouring variables that are in the same tables make one loop.
      const [inner] = loops;
      if (inner && own.every((stride, at) => stride === inner[0] * inner[at + 1])) inner[0] *= length;
      else loops.unshift([length, ...own]);
    }
    if (loops.at(-1)?.[2] === 0) return this.plan(result, second, first);
    while (loops.length < 2) loops.unshift([1, 1, 1, 1]);
    return Int32Array.from([result.size, ...tables.map(({ start }) => start), ...loops.flat()]);
  }

  run(step: Step): void {
    this.#kernel.run(step);
  }

  /** A new table over `scope`, contracted at once. */
  contract(scope: Scope, first: Table, second?: Table): Table {
    const result = this.reserve(scope);
    this.run(this.plan(result, first, second));
    return result;
  }
}
