/**
 * A map with no limit but memory, in the order of insertion. A plain Map throws at 2^24 keys, which would tell how many
 * the data has. Values must not be `undefined`.
 */
export class LargeMap<Key, Value> {
  readonly #parts = [new Map<Key, Value>()];
  readonly #partSize: number;

  /** `partSize` is the most keys in one underlying Map. */
  constructor(partSize = 2 ** 23) {
    this.#partSize = partSize;
  }

  get(key: Key): Value | undefined {
    const parts = this.#parts;
    let value = parts[0].get(key);
    for (let place = 1; value === undefined && place < parts.length; place++) value = parts[place].get(key);
    return value;
  }

  set(key: Key, value: Value): this {
    let place = 0;
    while (this.#parts[place]?.size === this.#partSize && !this.#parts[place].has(key)) place++;
    (this.#parts[place] ??= new Map()).set(key, value);
    return this;
  }

  *[Symbol.iterator](): Generator<[Key, Value]> {
    for (const part of this.#parts) yield* part;
  }
}
