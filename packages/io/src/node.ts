/**
 * Reading from the file system, for Node only.
 *
 * @module
 */
import { InputError, type ColumnSpec, type Table } from "@hushstat/core";
import { readFile } from "node:fs/promises";
import { parseCsv, parseJson } from "./parse.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file. Check the path.",
  EISDIR: "it is a folder. Name a file in it.",
  EACCES: "permission is denied. Make it readable.",
};

/** Reads a UTF-8 or UTF-16 text file. A failure is an `InputError` at `key` that names the cause. */
export async function readText(path: string, key: string): Promise<string> {
  try {
    const bytes = await readFile(path);
    const mark = bytes.length >= 2 ? bytes.readUint16BE(0) : 0;
    return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(bytes);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(key, `cannot read ${path}: ${CAUSES[code] ?? message}`);
  }
}

/** Reads the declared columns of a file: JSON if its name ends in `.json`, else CSV. */
export async function readTable(path: string, columns: readonly ColumnSpec[]): Promise<Table> {
  return (/\.json$/i.test(path) ? parseJson : parseCsv)(await readText(path, "data"), columns);
}
