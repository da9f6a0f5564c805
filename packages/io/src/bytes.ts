// Streams of bytes.
import { InputError } from "@hushstat/core";
import { LIMITS, mebibytes } from "./options.js";

export type Chunks = AsyncIterable<Uint8Array>;

/** A file's bytes in any order, for formats whose index is at the end. */
export interface RandomAccess {
  readonly byteLength: number;
  slice(start: number, end?: number): Promise<ArrayBuffer>;
}

/** A reader that is fed UTF-8 in pieces of any size. */
export interface TextReader {
  push(chunk: Uint8Array): void;
  end(): void;
}

export const CHUNK_BYTES = 2 ** 18;

export function* inChunks(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

export function join(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** At least the first 512 bytes, if there are as many, and the stream from its start. */
export async function peek(chunks: Chunks | Iterable<Uint8Array>): Promise<[head: Uint8Array, all: Chunks]> {
  const rest = (async function* () {
    yield* chunks;
  })();
  let head = new Uint8Array(0);
  while (head.length < 512) {
    const { done, value } = await rest.next();
    if (done) break;
    head = join([head, value]);
  }
  const all = async function* (): Chunks {
    try {
      yield head;
      yield* rest;
    } finally {
      await rest.return();
    }
  };
  return [head, all()];
}

export async function collect(chunks: Chunks, kind: string): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    if ((length += chunk.length) > LIMITS.wholeBytes) {
      const limit = mebibytes(LIMITS.wholeBytes);
      throw new InputError("data", `${kind} is read whole, up to ${limit}. Save it as CSV or as a plain Parquet file.`);
    }
  }
  return join(parts);
}

/** The refusal of the row at `place`. */
export function rowTooLong(place: string): InputError {
  return new InputError("data", `${place} is longer than the limit of ${mebibytes(LIMITS.rowBytes)}. Shorten it.`);
}

/** The bytes that a reader has been fed and has not yet used. */
export class Backlog {
  private buffer = new Uint8Array(2 * CHUNK_BYTES);
  private length = 0;

  /** The backlog with `chunk` after it. */
  extend(chunk: Uint8Array): Uint8Array {
    const length = this.length + chunk.length;
    if (length > this.buffer.length) this.buffer = join([this.buffer, new Uint8Array(length)]);
    this.buffer.set(chunk, this.length);
    this.length = length;
    return this.buffer.subarray(0, length);
  }

  /** Forgets the first `used` bytes. What is left is the start of the row at `place`, which must be within the limit. */
  drop(used: number, place: string): void {
    this.buffer.copyWithin(0, used, this.length);
    this.length -= used;
    if (this.length > LIMITS.rowBytes) throw rowTooLong(place);
  }
}
