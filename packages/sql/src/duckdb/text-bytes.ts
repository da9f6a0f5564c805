// DuckDB drops or refuses a whole row for one cell that is not UTF-8, takes gzip that is cut short for a whole file, and
// knows gzip only by a name that ends in .gz, in small letters.
import { isUtf8 } from "node:buffer";
import { createReadStream, createWriteStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline as connect } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";

const CHUNK_BYTES = 2 ** 20;
const MARKS = { "utf-8": "efbbbf", "utf-16le": "fffe", "utf-16be": "feff" };

async function isGzip(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0).finally(() => file.close());
  return buffer.toString("hex") === "1f8b";
}

/** A file's bytes, unzipped, in chunks that split no run of bytes beyond ASCII. */
export async function* chunksOf(path: string): AsyncIterable<Buffer> {
  const isZipped = await isGzip(path);
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  // A failure also ends the loop below.
  const stream = isZipped ? connect(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) : file;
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

/** At least the first `length` bytes, if there are as many. */
export async function startOf(path: string, length: number): Promise<Buffer> {
  let start = Buffer.alloc(0);
  for await (const chunk of chunksOf(path)) if ((start = Buffer.concat([start, chunk])).length >= length) break;
  return start;
}

/** Reads a file to its end, so that damaged gzip throws. */
async function isUtf8File(path: string): Promise<boolean> {
  for await (const chunk of chunksOf(path)) if (!isUtf8(chunk)) return false;
  return true;
}

const western = new TextDecoder("windows-1252");

/** Without `stream`, some versions of Node decode Latin-1 instead. */
export const fromWindows = (bytes: Uint8Array): string => western.decode(bytes, { stream: true });

/** Reads each run of bytes that is not UTF-8 as Windows-1252. No run reaches beyond its cell. */
function fromMixed(chunk: Buffer): string {
  if (isUtf8(chunk)) return chunk.toString();
  return chunk.toString("latin1").replace(/[\x80-\xff]+/g, (run) => {
    const bytes = Buffer.from(run, "latin1");
    return isUtf8(bytes) ? bytes.toString() : fromWindows(bytes);
  });
}

/** A file's text, without its byte-order mark. */
async function* textOf(path: string, marked?: keyof typeof MARKS): AsyncIterable<string> {
  const decoder = marked?.startsWith("utf-16") ? new TextDecoder(marked, { ignoreBOM: true }) : undefined;
  let markLength = marked ? MARKS[marked].length / 2 : 0;
  for await (const chunk of chunksOf(path)) {
    const bytes = chunk.subarray(markLength);
    yield decoder?.decode(bytes, { stream: true }) ?? fromMixed(bytes);
    markLength = 0;
  }
  if (decoder) yield decoder.decode();
}

/**
 * A path at which DuckDB finds a file's text as UTF-8: its own, or else `copy`. `keepsMark` says that the format's reader
 * passes over a UTF-8 byte-order mark by itself.
 */
export async function asUtf8(
  path: string,
  { copy, keepsMark, warn }: { copy: string; keepsMark: boolean; warn(message: string): void },
): Promise<string> {
  const opening = (await startOf(path, 3)).toString("hex", 0, 3);
  const marked = (Object.keys(MARKS) as (keyof typeof MARKS)[]).find((name) => opening.startsWith(MARKS[name]));
  const isMixed = !marked?.startsWith("utf-16") && !(await isUtf8File(path));
  if (isMixed) warn(`${path} has text that is not UTF-8, which was read as Windows-1252.`);
  const isMarkInTheWay = marked !== undefined && !(marked === "utf-8" && keepsMark);
  if (!isMixed && !isMarkInTheWay && (await isGzip(path)) === path.endsWith(".gz")) return path;
  await pipeline(textOf(path, marked), createWriteStream(copy));
  return copy;
}
