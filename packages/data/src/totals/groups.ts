// Gives each combination of keys a slot.
import type { Interval } from "@hushstat/core";
import { PairNumbers } from "./numbering.js";

/** With more combinations than this, only those that occur get a slot. */
const MOST_DENSE_SLOTS = 2 ** 20;

export interface Groups {
  /** Fills in each row's slot, and gives a number above them all. A slot of -1 marks a row that is left out. */
  assign(keys: readonly Float64Array[], slots: Int32Array): number;
  /** The keys of these slots, one list for each key. */
  keysOf(slots: readonly number[]): Float64Array[];
}

/** Appends a digit to each slot, and gives the number of slots that are then in use. */
function appendDigits(slots: Int32Array, integers: Float64Array, least: number, radix: number): number {
  let most = 0;
  for (let row = 0; row < slots.length; row++) {
    if (slots[row] < 0) continue;
    const slot = (Math.imul(slots[row], radix) + ((integers[row] - least) | 0)) | 0;
    slots[row] = slot;
    if (slot > most) most = slot;
  }
  return most + 1;
}

/** Counts in a mixed radix. The first key may be of any size. */
function denseGroups(ranges: readonly Interval[], sizes: readonly number[]): Groups {
  return {
    assign: (keys, slots) =>
      keys.reduce((_, integers, key) => appendDigits(slots, integers, ranges[key][0], key > 0 ? sizes[key] : 0), 1),
    keysOf: (slots) =>
      ranges.map(([least], key) => {
        const stride = sizes.slice(key + 1).reduce((product, size) => product * size, 1);
        return Float64Array.from(slots, (slot) => least + (Math.floor(slot / stride) % sizes[key]));
      }),
  };
}

/** Numbers each key together with the number of the keys before it. */
function sparseGroups(width: number): Groups {
  const numbers = Array.from({ length: width }, () => new PairNumbers());
  return {
    assign(keys, slots) {
      keys.forEach((integers, key) => {
        for (let row = 0; row < slots.length; row++) {
          if (slots[row] >= 0) slots[row] = numbers[key].numberOf(slots[row], integers[row]);
        }
      });
      return numbers[width - 1].size;
    },
    keysOf(slots) {
      const keys = numbers.map(() => new Float64Array(slots.length));
      slots.forEach((slot, group) => {
        for (let key = width - 1; key >= 0; slot = numbers[key--].pairs[2 * slot]) {
          keys[key][group] = numbers[key].pairs[2 * slot + 1];
        }
      });
      return keys;
    },
  };
}

/** Whether there are few enough combinations to give each a slot in advance. */
export const areFew = (ranges: readonly Interval[]): boolean =>
  ranges.reduce((product, [least, most]) => product * (most - least + 1), 1) <= MOST_DENSE_SLOTS;

/** `ranges` bounds each key. One that ends at infinity belongs to texts, which are numbered as they appear. */
export function createGroups(ranges: readonly Interval[]): Groups {
  const sizes = ranges.map(([least, most]) => most - least + 1);
  const isOneText = sizes.length === 1 && sizes[0] === Infinity;
  const isDense = isOneText || areFew(ranges);
  return isDense ? denseGroups(ranges, sizes) : sparseGroups(ranges.length);
}
