import { withRoom } from "./numbering.js";

/** Below this, a total and one more row's integer still add up exactly in a double. */
export const EXACT_LIMIT = 2 ** 52;

/** An exact total for each slot. It is a double for as long as that is exact, and the rest is carried. */
export class GroupSums {
  recent: Float64Array = new Float64Array(0);
  readonly #carried: bigint[] = [];

  reserve(slots: number): void {
    this.recent = withRoom(this.recent, slots);
  }

  /** Moves a slot's recent total out of the way. */
  carry(slot: number): void {
    this.#carried[slot] = this.read(slot);
    this.recent[slot] = 0;
  }

  /** Adds each row's integer, times its factor if there are any. */
  add(slots: Int32Array, integers: Float64Array, factors?: Float64Array): void {
    const { recent } = this;
    for (let row = 0; row < slots.length; row++) {
      const slot = slots[row];
      if (slot < 0) continue;
      if (Math.abs((recent[slot] += factors ? integers[row] * factors[row] : integers[row])) > EXACT_LIMIT)
        this.carry(slot);
    }
  }

  read(slot: number): bigint {
    return (this.#carried[slot] ?? 0n) + BigInt(this.recent[slot]);
  }
}
