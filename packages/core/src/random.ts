/** A stream of uniform random bits. Its state is private, so it cannot be copied or serialised. */
export class RandomSource {
  readonly #words: Uint32Array<ArrayBuffer>;
  readonly #fill: (words: Uint32Array<ArrayBuffer>) => void;
  #next: number;

  /**
   * @param fill - Overwrites all of `words` with fresh uniform bits.
   * @param bufferWords - How many words to ask for at a time.
   */
  constructor(fill: (words: Uint32Array<ArrayBuffer>) => void, bufferWords = 128) {
    if (!Number.isInteger(bufferWords) || bufferWords < 1) throw new RangeError(`Cannot buffer ${bufferWords} words.`);
    this.#words = new Uint32Array(bufferWords);
    this.#fill = fill;
    this.#next = bufferWords;
  }

  /** 32 uniform bits. */
  uint32(): number {
    if (this.#next === this.#words.length) {
      this.#fill(this.#words);
      this.#next = 0;
    }
    return this.#words[this.#next++];
  }

  /** A uniform multiple of 2^-53 in [0, 1). */
  uniform(): number {
    return ((this.uint32() >>> 11) * 2 ** 32 + this.uint32()) * 2 ** -53;
  }

  /** An exactly uniform integer in 0..size-1, for whole sizes from 1 to 2^53. */
  below(size: number): number {
    if (!Number.isInteger(size) || size < 1 || size > 2 ** 53)
      throw new RangeError(`Cannot draw an integer below ${size}.`);
    const range = size <= 2 ** 32 ? 2 ** 32 : 2 ** 53;
    for (;;) {
      const draw = range === 2 ** 32 ? this.uint32() : this.uniform() * range;
      const result = range === 2 ** 32 ? draw - Math.floor(draw / size) * size : draw % size;
      if (draw - result <= range - size) return result;
    }
  }

  /** Puts `items` in a uniformly random order, in place. */
  shuffle<List extends { length: number; [index: number]: unknown }>(items: List): List {
    for (let last = items.length - 1; last > 0; last--) {
      const pick = this.below(last + 1);
      const item = items[last];
      items[last] = items[pick];
      items[pick] = item;
    }
    return items;
  }
}

let secure: RandomSource | undefined;

/** Bits from the platform's cryptographic generator. */
export function secureRandom(): RandomSource {
  return (secure ??= new RandomSource((words) => crypto.getRandomValues(words), 16_384));
}

/** Repeatable bits (a small fast counter generator) for tests and simulations. Noise drawn from them is not private. */
export function insecureSeededRandom(seed: number): RandomSource {
  const state = Int32Array.of(0x9e3779b9, seed, Math.floor(seed / 2 ** 32), 1);
  const fill = (words: Uint32Array): void => {
    let [first, second, third, counter] = state;
    for (let index = 0; index < words.length; index++) {
      const word = (first + second + counter++) | 0;
      first = second ^ (second >>> 9);
      second = (third + (third << 3)) | 0;
      third = (((third << 21) | (third >>> 11)) + word) | 0;
      words[index] = word;
    }
    state.set([first, second, third, counter]);
  };
  // Nearby seeds start in nearby states, so the first words are dropped.
  fill(new Uint32Array(20));
  return new RandomSource(fill);
}
