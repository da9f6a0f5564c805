// What must be remembered of each person until all rows have been seen. Rows that are alike are held once, with their
// number, so memory follows the people and their groups.
import type { Interval } from "@hushstat/core";
import { createGroups, type Groups } from "./groups.js";
import { PairNumbers, withRoom } from "./numbering.js";

/** For a person with fewer parts than this, looking for one that is alike would cost more than it saves. */
const FEW_PARTS = 24;

export class HeldParts {
  size = 0;
  #rows: Float64Array = new Float64Array(0);
  readonly #columns: Float64Array[];
  readonly #cells?: Groups;
  /** For each person in turn: their number of parts, and the cell and the number of their latest. */
  #people = new Int32Array(0);
  /** Numbers a cell and a person, for those who have many parts. */
  readonly #pairs = new PairNumbers();
  readonly #partOfPair: number[] = [];

  /**
   * A part has `width` integers, the last of which is the person's number. Rows may share a part if they agree in it and
   * in the others, whose `ranges` are given. With `isStrict` they always do, and without `ranges` never.
   */
  constructor(
    width: number,
    ranges?: readonly Interval[],
    private readonly isStrict = false,
  ) {
    this.#columns = Array.from({ length: width }, () => new Float64Array(0));
    this.#cells = ranges && createGroups(ranges);
  }

  #partOf(cell: number, person: number): number {
    const at = 3 * person;
    if (at >= this.#people.length) {
      const larger = new Int32Array(2 * at + 3);
      larger.set(this.#people);
      this.#people = larger;
    }
    const people = this.#people;
    if (people[at] > 0 && people[at + 1] === cell) return people[at + 2];
    const isSought = this.isStrict || people[at] >= FEW_PARTS;
    const part = isSought ? (this.#partOfPair[this.#pairs.numberOf(cell, person)] ??= this.size) : this.size;
    if (part === this.size) people[at]++;
    people[at + 1] = cell;
    return (people[at + 2] = part);
  }

  /** Holds the rows whose slot is 0, and puts each one's part in its slot. */
  add(block: readonly Float64Array[], slots: Int32Array): void {
    const [people, before] = [block[block.length - 1], this.size];
    this.#cells?.assign(block.slice(0, -1), slots);
    for (let row = 0; row < slots.length; row++) {
      if (slots[row] < 0) continue;
      slots[row] = this.#cells ? this.#partOf(slots[row], people[row] | 0) : this.size;
      if (slots[row] === this.size) this.size++;
    }
    const rows = (this.#rows = withRoom(this.#rows, this.size));
    for (let row = 0; row < slots.length; row++) if (slots[row] >= 0) rows[slots[row]]++;
    block.forEach((integers, index) => {
      const held = (this.#columns[index] = withRoom(this.#columns[index], this.size));
      for (let row = 0; row < slots.length; row++) if (slots[row] >= before) held[slots[row]] = integers[row];
    });
  }

  /** How many rows each part stands for. */
  get rows(): Float64Array {
    return this.#rows.subarray(0, this.size);
  }

  get columns(): Float64Array[] {
    return this.#columns.map((held) => held.subarray(0, this.size));
  }
}
