// Finds a CSV file's records where DuckDB would find them. At a quote that never closes, DuckDB would drop that row and all
// that follow, without an error.
import { InputError } from "@hushstat/core";
import type { CsvHeader } from "./csv-header.js";
import { LONGEST_ROW } from "./file-relation.js";
import { chunksOf } from "./text-bytes.js";

const [NEWLINE, RETURN, SPACE, QUOTE] = [0x0a, 0x0d, 0x20, 0x22];

export const MALFORMED_CSV =
  "a CSV file is damaged: it has a stray quote, a row wider than its header or a row over 16 MB. Repair it, or read it without DuckDB.";

export interface CsvRecord {
  /** Its place among the bytes, without its line end. */
  readonly start: number;
  readonly end: number;
  /** It is empty if the file ends here. */
  readonly lineEnd: string;
  readonly fields: number;
  /** Whether its fields hold only spaces and control characters. */
  readonly isEmpty: boolean;
}

/** The record at `start`, or nothing if the bytes end before it does. */
function recordAt(bytes: Buffer, start: number, separator: number, isFinal: boolean): CsvRecord | undefined {
  const { length } = bytes;
  let at = start;
  let fields = 1;
  let isEmpty = true;
  for (; ; at++, fields++) {
    // A quote opens at a field's start or one space later, and again if only spaces follow its closing.
    let open = at < length && bytes[at] === SPACE && separator !== SPACE ? at + 1 : at;
    for (let isReopened = false; open < length && bytes[open] === QUOTE; isReopened = true) {
      if (isReopened) isEmpty = false;
      for (at = open + 1; at < length && bytes[at] !== QUOTE; at++) if (bytes[at] > SPACE) isEmpty = false;
      if (at === length) return undefined;
      for (open = ++at; open < length && bytes[open] === SPACE && separator !== SPACE;) open++;
    }
    for (; at < length; at++) {
      const byte = bytes[at];
      if (byte === separator || byte === NEWLINE || byte === RETURN) break;
      if (byte > SPACE) isEmpty = false;
    }
    if (at === length || bytes[at] !== separator) break;
  }
  // The next chunk may hold the rest of the record, or of its line end.
  if (at + 1 >= length && !isFinal) return undefined;
  const lineEnd = at === length ? "" : bytes[at] === NEWLINE ? "\n" : bytes[at + 1] === NEWLINE ? "\r\n" : "\r";
  return { start, end: at, lineEnd, fields, isEmpty };
}

/** The records below the header, a chunk at a time, with the bytes that hold them. */
export async function* recordsOf(path: string, header: CsvHeader): AsyncIterable<[CsvRecord[], Buffer]> {
  const separator = header.separator.charCodeAt(0);
  let [bytes, at] = [Buffer.alloc(0), header.length];
  const takeRecords = (isFinal: boolean): [CsvRecord[], Buffer] => {
    const records: CsvRecord[] = [];
    for (let record; at < bytes.length && (record = recordAt(bytes, at, separator, isFinal));) {
      records.push(record);
      at = record.end + record.lineEnd.length;
    }
    if (bytes.length - at > (isFinal ? 0 : LONGEST_ROW)) throw new InputError("data", MALFORMED_CSV);
    return [records, bytes];
  };
  for await (const chunk of chunksOf(path)) {
    [bytes, at] = [Buffer.concat([bytes.subarray(at), chunk]), Math.max(0, at - bytes.length)];
    yield takeRecords(false);
  }
  yield takeRecords(true);
}
