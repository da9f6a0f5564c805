// Numbers things in the order in which they first appear.
import { LargeMap } from "../cells/large-map.js";

/** Numbers texts. */
export class TextNumbers {
  readonly texts: string[] = [];
  readonly #numbers = new LargeMap<string, number>();

  numberOf(text: string): number {
    const known = this.#numbers.get(text);
    if (known !== undefined) return known;
    this.#numbers.set(text, this.texts.length);
    return this.texts.push(text) - 1;
  }
}

const asDouble = new Float64Array(1);
const asWords = new Int32Array(asDouble.buffer);

function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** 63 bits of a hash of the text, as a finite double. */
export function fingerprint(text: string): number {
  let [low, high] = [text.length, 1];
  for (let index = 0; index < text.length; index++) {
    low = mix(low + high + text.charCodeAt(index));
    high = mix(high ^ low) + 1;
  }
  asWords[0] = low;
  asWords[1] = high & ~(1 << 30);
  return asDouble[0];
}

/** A copy with room for at least `length` entries, or the list itself if it has that. */
export function withRoom(list: Float64Array, length: number): Float64Array {
  if (length <= list.length) return list;
  const larger = new Float64Array(Math.max(length, 2 * list.length));
  larger.set(list);
  return larger;
}

/** Numbers pairs of an index and a double, by open addressing. */
export class PairNumbers {
  size = 0;
  /** Pair n is at 2n and 2n + 1. */
  pairs: Float64Array = new Float64Array(0);
  /** One more than a pair's number, or 0 where the place is free. */
  #places = new Int32Array(16);

  #placeOf(first: number, second: number): number {
    const [places, pairs] = [this.#places, this.pairs];
    asDouble[0] = second;
    for (let place = mix(mix(mix(first) ^ asWords[0]) ^ asWords[1]); ; place++) {
      place &= places.length - 1;
      const at = 2 * places[place] - 2;
      if (at < 0 || (pairs[at] === first && pairs[at + 1] === second)) return place;
    }
  }

  numberOf(first: number, second: number): number {
    const place = this.#placeOf(first, second + 0);
    if (this.#places[place] > 0) return this.#places[place] - 1;
    const pairs = (this.pairs = withRoom(this.pairs, 2 * this.size + 2));
    pairs[2 * this.size] = first;
    pairs[2 * this.size + 1] = second + 0;
    this.#places[place] = ++this.size;
    if (2 * this.size > this.#places.length) {
      this.#places = new Int32Array(2 * this.#places.length);
      for (let pair = 0; pair < this.size; pair++) {
        this.#places[this.#placeOf(pairs[2 * pair], pairs[2 * pair + 1])] = pair + 1;
      }
    }
    return this.size - 1;
  }
}
