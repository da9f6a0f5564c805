/**
 * Reading from the file system, for Node only. The path `-` is standard input.
 *
 * @module
 */
import { InputError, type ColumnSpec, type Table } from "@hushstat/core";
import { open, type FileHandle } from "node:fs/promises";
import { CHUNK_BYTES, join, type Chunks } from "./bytes.js";
import { fromUtf8, markedEncoding } from "./encoding.js";
import { LIMITS, mebibytes, type ReadOptions } from "./options.js";
import { chunksFrom, headerFrom, tableFrom, type Header, type Source } from "./read.js";
import type { FileSummary, FileTable } from "./table/builder.js";

export type { Header };

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file. Check the path.",
  EISDIR: "it is a folder. Name a file in it.",
  EACCES: "permission is denied. Make it readable.",
};

async function* chunksOf(file: FileHandle): Chunks {
  for (;;) {
    const { bytesRead, buffer } = await file.read(Buffer.allocUnsafeSlow(CHUNK_BYTES), 0, CHUNK_BYTES, null);
    if (bytesRead === 0) return;
    yield buffer.subarray(0, bytesRead);
  }
}

async function sourceOf(file: FileHandle, name: string): Promise<Source> {
  const facts = await file.stat();
  const slice = async (start: number, end = facts.size): Promise<ArrayBuffer> => {
    const bytes = new Uint8Array(Math.min(end, facts.size) - start);
    const { bytesRead } = await file.read(bytes, 0, bytes.length, start);
    if (bytesRead < bytes.length) throw new RangeError("The file ends early.");
    return bytes.buffer;
  };
  return { name, chunks: chunksOf(file), ...(facts.isFile() && { randomAccess: { byteLength: facts.size, slice } }) };
}

/** Runs `work` on a file, and turns the system's errors into an `InputError` at `key`. */
async function withSource<Result>(
  path: string,
  key: string,
  work: (source: Source) => Promise<Result>,
): Promise<Result> {
  let file: FileHandle | undefined;
  try {
    if (path === "-") return await work({ chunks: process.stdin });
    if (path.includes("\0")) throw new InputError(key, "the path holds a NUL character. Remove it.");
    file = await open(path);
    return await work(await sourceOf(file, path));
  } catch (error) {
    const { code = "", syscall, message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(key, `cannot read ${path}: ${CAUSES[code] ?? message}`);
  } finally {
    await file?.close();
    // An open pipe would keep the process waiting for its writer.
    if (path === "-") process.stdin.destroy();
  }
}

/** Reads a text file of up to 16 MiB in UTF-8 or UTF-16. A failure is an `InputError` at `key`. */
export function readText(path: string, key: string): Promise<string> {
  return withSource(path, key, async ({ chunks }) => {
    const parts: Uint8Array[] = [];
    let length = 0;
    for await (const chunk of chunks) {
      parts.push(chunk);
      if ((length += chunk.length) > LIMITS.rowBytes)
        throw new InputError(key, `${path} is larger than the limit of ${mebibytes(LIMITS.rowBytes)}. Check the path.`);
    }
    const bytes = join(parts);
    const marked = markedEncoding(bytes, key) ?? "utf-8";
    if (marked !== "utf-8") return new TextDecoder(marked).decode(bytes);
    const text = fromUtf8(bytes);
    if (text === undefined)
      throw new InputError(key, `${path} is in a code page that it does not name. Save it as UTF-8.`);
    return text.replace(/^\uFEFF/, "");
  });
}

/** Reads the declared columns of a file in any format, as `parseTable` does. */
export function readTable(path: string, columns: readonly ColumnSpec[], options: ReadOptions = {}): Promise<FileTable> {
  return withSource(path, "data", (source) => tableFrom(source, columns, options));
}

/** Passes the rows of a file in any format to `add` a chunk at a time, as `parseChunks` does. */
export function readChunks(
  path: string,
  columns: readonly ColumnSpec[],
  add: (chunk: Table) => void,
  options: ReadOptions = {},
): Promise<FileSummary> {
  return withSource(path, "data", (source) => chunksFrom(source, columns, add, options));
}

/** The names of a file's columns. A first row that looks like a record is refused unless `headerRow` names it. */
export function readHeader(path: string, options: ReadOptions = {}): Promise<Header> {
  return withSource(path, "data", (source) => headerFrom(source, options));
}
