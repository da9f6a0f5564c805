import { withRoom } from "./numbering.js";

/** Up to this size, a total and one more integer still add up exactly in a double. */
export const EXACT_LIMIT = 2 ** 52;

/** An exact total for each slot. It is a double for as long as that is exact, and the rest is carried. */
export class GroupSums {
  #recent: Float64Array = new Float64Array(0);
  readonly #carried: bigint[] = [];

  /** Adds each row's integer, times its factor if there are any, to its slot. The slots are below `size`. */
  add(size: number, slots: Int32Array, integers: Float64Array, factors?: Float64Array): void {
    const recent = (this.#recent = withRoom(this.#recent, size));
    for (let row = 0; row < slots.length; row++) {
      const slot = slots[row];
      if (slot < 0) continue;
      recent[slot] += factors ? integers[row] * factors[row] : integers[row];
      if (Math.abs(recent[slot]) <= EXACT_LIMIT) continue;
      this.#carried[slot] = this.read(slot);
      recent[slot] = 0;
    }
  }

  read(slot: number): bigint {
    return (this.#carried[slot] ?? 0n) + BigInt(this.#recent[slot]);
  }
}
