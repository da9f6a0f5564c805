/** Reads a binary file from front to back. Whatever would pass its end throws a RangeError. */
export class ByteCursor {
  at = 0;
  isLittleEndian = true;
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  /** Moves on, and returns where it was. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.remaining)) throw new RangeError("The file ends early.");
    return (this.at += length) - length;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  /** A cursor of its own over the next bytes. */
  part(length: number): ByteCursor {
    return Object.assign(new ByteCursor(this.take(length)), { isLittleEndian: this.isLittleEndian });
  }

  /** A whole number of `length` bytes, which is exact below 2^53. */
  unsigned(length: number): number {
    const start = this.skip(length);
    let value = 0;
    for (let byte = 0; byte < length; byte++)
      value = 256 * value + this.bytes[this.isLittleEndian ? this.at - 1 - byte : start + byte];
    return value;
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), this.isLittleEndian);
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8), this.isLittleEndian);
  }

  /** A short mark, with one character for each byte. */
  mark(length: number): string {
    return String.fromCharCode(...this.take(length));
  }

  expect(mark: string): void {
    if (this.mark(mark.length) !== mark) throw new RangeError("A mark is missing.");
  }

  /** Reads `count` things of at least a byte each. A damaged count must not decide how much is allocated. */
  list<Thing>(count: number, read: (index: number) => Thing): Thing[] {
    if (!(count >= 0 && count <= this.remaining)) throw new RangeError("A count is too large.");
    return Array.from({ length: count }, (_, index) => read(index));
  }
}
