// Numbers things in the order in which they first appear.

const asDouble = new Float64Array(1);
const asWords = new Int32Array(asDouble.buffer);

function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

const MOST_EXACT_DIGITS = 15;
const FEW_TEXTS = 4096;

/** For a short run of digits, a positive number that no other text has. For any other text, a negative hash. */
function codeOf(text: string): number {
  let [whole, hash, areDigits] = [1, 0, text.length <= MOST_EXACT_DIGITS];
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 48 || unit > 57) areDigits = false;
    whole = whole * 10 + unit - 48;
    hash = Math.imul(hash ^ unit, 0x01000193) ^ (hash >>> 15);
  }
  return areDigits ? whole : -1 - (hash >>> 0);
}

const firstPlace = (code: number): number => mix(mix((code / 2 ** 32) | 0) ^ code) << 1;

/** Numbers texts, by open addressing. With millions of ids that is several times quicker than a Map, and has no limit. */
export class TextNumbers {
  readonly texts: string[] = [];
  /** Pairs of a text's code and its number. The code is 0 where the place is free. */
  #entries = new Float64Array(32);
  /** While the texts are few, a Map is twice as quick, since a string remembers its hash. */
  readonly #few = new Map<string, number>();

  #numberOfFew(text: string): number {
    let number = this.#few.get(text);
    if (number === undefined) this.#few.set(text, (number = this.numberOf(text)));
    return number;
  }

  /** Without a `text`, the first free place. */
  #placeOf(code: number, text?: string): number {
    const entries = this.#entries;
    for (let place = firstPlace(code); ; place += 2) {
      const held = entries[(place &= entries.length - 1)];
      if (held === 0 || (held === code && (code > 0 || this.texts[entries[place + 1]] === text))) return place;
    }
  }

  /** The numbers of many texts, with NaN for those that are `undefined`. */
  numberAll(texts: readonly (string | undefined)[], numbers: Float64Array): void {
    if (this.texts.length < FEW_TEXTS) {
      for (let row = 0; row < numbers.length; row++) {
        const text = texts[row];
        numbers[row] = text === undefined ? NaN : this.#numberOfFew(text);
      }
      return;
    }
    const [entries, codes] = [this.#entries, new Float64Array(numbers.length)];
    for (let row = 0; row < codes.length; row++) codes[row] = codeOf(texts[row] ?? "");
    // This only brings the entries into the cache. In so short a loop, the processor waits for many of them at once.
    for (let row = 0; row < codes.length; row++) numbers[row] = entries[firstPlace(codes[row]) & (entries.length - 1)];
    for (let row = 0; row < codes.length; row++) {
      const text = texts[row];
      numbers[row] = text === undefined ? NaN : this.numberOf(text, codes[row]);
    }
  }

  numberOf(text: string, code = codeOf(text)): number {
    const entries = this.#entries;
    const place = this.#placeOf(code, text);
    if (entries[place] !== 0) return entries[place + 1];
    entries[place] = code;
    entries[place + 1] = this.texts.push(text) - 1;
    if (3 * this.texts.length > entries.length) {
      this.#entries = new Float64Array(2 * entries.length);
      for (let old = 0; old < entries.length; old += 2) {
        if (entries[old] === 0) continue;
        const free = this.#placeOf(entries[old]);
        this.#entries[free] = entries[old];
        this.#entries[free + 1] = entries[old + 1];
      }
    }
    return this.texts.length - 1;
  }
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
