// DuckDB drops or refuses a whole row for one cell that is not UTF-8, and takes gzip that is cut short for a whole file.
import { isUtf8 } from "node:buffer";
import { createReadStream, createWriteStream } from "node:fs";
import { pipeline as connect } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";

const CHUNK_BYTES = 2 ** 20;

/** A file's bytes, unzipped, in chunks that split no run of bytes beyond ASCII. */
export async function* chunksOf(path: string): AsyncIterable<Buffer> {
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  // A failure also ends the loop below.
  const stream = /\.gz$/i.test(path) ? connect(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) : file;
  let held: Buffer[] = [];
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    const end = chunk.findLastIndex((byte) => byte < 0x80) + 1;
    if (end > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, end)]);
      held = [];
    }
    held.push(chunk.subarray(end));
  }
  yield Buffer.concat(held);
}

/** Reads a file to its end, so that damaged gzip throws. */
export async function isUtf8File(path: string): Promise<boolean> {
  for await (const chunk of chunksOf(path)) if (!isUtf8(chunk)) return false;
  return true;
}

const western = new TextDecoder("windows-1252");

/** Without `stream`, some versions of Node decode Latin-1 instead. */
export const fromWindows = (bytes: Uint8Array): string => western.decode(bytes, { stream: true });

/** Copies a file, and reads each run of bytes that is not UTF-8 as Windows-1252. No run reaches beyond its cell. */
export function copyAsUtf8(path: string, copy: string): Promise<void> {
  const recode = (run: string): string => {
    const bytes = Buffer.from(run, "latin1");
    return isUtf8(bytes) ? bytes.toString() : fromWindows(bytes);
  };
  return pipeline(async function* () {
    for await (const chunk of chunksOf(path)) yield chunk.toString("latin1").replace(/[\x80-\xff]+/g, recode);
  }, createWriteStream(copy));
}
