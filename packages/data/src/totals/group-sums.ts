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

  /** Adds each total of `other` to the slot that `slots` names for it. */
  absorb(size: number, slots: Int32Array, other: GroupSums): void {
    this.add(size, slots, other.#recent);
    other.#carried.forEach((carried, from) => {
      if (slots[from] >= 0) this.#carried[slots[from]] = (this.#carried[slots[from]] ?? 0n) + carried;
    });
  }

  read(slot: number): bigint {
    return (this.#carried[slot] ?? 0n) + BigInt(this.#recent[slot]);
  }
}
