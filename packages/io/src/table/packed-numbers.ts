const BLOCK_BITS = 16;
const BLOCK_ROWS = 2 ** BLOCK_BITS;
const SCALES = [1, 10, 100, 1000, 10_000, 1_000_000];

/** Each value is exactly `(offset + code) / scale`, and the code `blank` is NaN. */
interface Block {
  readonly codes: Uint8Array | Uint16Array | Uint32Array | Float64Array;
  readonly offset: number;
  readonly scale: number;
  readonly blank: number;
}

function packAt(values: Float64Array, scale: number): Block | undefined {
  let least = Infinity;
  let most = -Infinity;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    const steps = Math.round(value * scale);
    if (steps / scale !== value || Math.abs(steps) > 2 ** 52) return undefined;
    if (steps < least) least = steps;
    if (steps > most) most = steps;
  }
  const Codes = [Uint8Array, Uint16Array, Uint32Array].find((type) => most - least < 256 ** type.BYTES_PER_ELEMENT - 1);
  if (!Codes) return undefined;
  const codes = new Codes(values.length);
  const blank = 256 ** Codes.BYTES_PER_ELEMENT - 1;
  for (let row = 0; row < values.length; row++) {
    codes[row] = Number.isNaN(values[row]) ? blank : Math.round(values[row] * scale) - least;
  }
  return { codes, offset: least, scale, blank };
}

function pack(values: Float64Array): Block {
  for (const scale of SCALES) {
    const block = packAt(values, scale);
    if (block) return block;
  }
  return { codes: values.slice(), offset: 0, scale: 1, blank: NaN };
}

/** A growing column of numbers, kept without loss in as few bytes as its decimals allow. */
export class PackedNumbers {
  private readonly blocks: Block[] = [];
  private latest = new Float64Array(256);
  private filled = 0;

  push(value: number): void {
    if (this.filled === this.latest.length) this.makeRoom();
    // Adding zero turns -0 into 0, so that a value does not depend on how its block is packed.
    this.latest[this.filled++] = value + 0;
  }

  private makeRoom(): void {
    if (this.filled === BLOCK_ROWS) {
      this.blocks.push(pack(this.latest));
      this.filled = 0;
    } else {
      const larger = new Float64Array(4 * this.filled);
      larger.set(this.latest);
      this.latest = larger;
    }
  }

  at(row: number): number {
    const place = row & (BLOCK_ROWS - 1);
    if (row >>> BLOCK_BITS === this.blocks.length) return this.latest[place];
    const { codes, offset, scale, blank } = this.blocks[row >>> BLOCK_BITS];
    return codes[place] === blank ? NaN : (offset + codes[place]) / scale;
  }
}

/** A read-only array whose cells are computed as they are asked for. It trades speed for memory. */
export function lazyArray<Cell>(length: number, cellAt: (row: number) => Cell): readonly Cell[] {
  const rowOf = (key: string | symbol): number => {
    const row = typeof key === "string" ? Number(key) : NaN;
    return row >>> 0 === row && row < length ? row : -1;
  };
  return new Proxy<Cell[]>([], {
    get(target, key) {
      if (key === "length") return length;
      const row = rowOf(key);
      return row >= 0 ? cellAt(row) : Reflect.get(target, key);
    },
    has: (target, key) => rowOf(key) >= 0 || key in target,
    set: () => false,
  });
}
