// DuckDB ends a line of JSON only at a line feed, and counts a comment as a row. Hushstat's own reader does neither.
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { chunksOf } from "./text-bytes.js";

const LONE_RETURN = /\r(?!\n)/g;
const COMMENT = /^[ \t]*(?:\/\/|#|```).*/gm;

/** A file's whole lines, many at a time, with one character for each byte. */
async function* linesOf(path: string): AsyncIterable<string> {
  let rest = "";
  for await (const chunk of chunksOf(path)) {
    const text = chunk.toString("latin1");
    const end = text.lastIndexOf("\n") + 1 || text.lastIndexOf("\r") + 1;
    if (end > 0) yield rest + text.slice(0, end);
    rest = end > 0 ? text.slice(end) : rest + text;
  }
  yield rest;
}

async function isTidy(path: string): Promise<boolean> {
  for await (const lines of linesOf(path))
    if (lines.search(LONE_RETURN) >= 0 || lines.search(COMMENT) >= 0) return false;
  return true;
}

/** A path at which DuckDB finds the rows of a JSON Lines file: its own, or else `copy`. Each line is tidied by itself. */
export async function withTidyLines(path: string, copy: string): Promise<string> {
  if (await isTidy(path)) return path;
  await pipeline(async function* () {
    for await (const lines of linesOf(path))
      yield Buffer.from(lines.replace(LONE_RETURN, "\n").replace(COMMENT, ""), "latin1");
  }, createWriteStream(copy));
  return copy;
}
