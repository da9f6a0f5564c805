// Where DuckDB would count or split records otherwise than Hushstat's own reader does, it reads a tidy copy. Each record is
// tidied by what it holds itself, and one that needs no tidying reads the same in the file and in the copy.
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import type { CsvHeader } from "./csv-header.js";
import { recordsOf, type CsvRecord } from "./csv-records.js";
import type { EmptyRows } from "./file-relation.js";

/**
 * The bytes of a row name and its separator, as R's write.table puts them in front of a record, or else 0. A bare and
 * empty last field does not count, since some writers end every record with a separator.
 */
function rowNameLength({ start, end, fields }: CsvRecord, bytes: Buffer, { names, separator }: CsvHeader): number {
  if (fields !== names.length + 1 || names[0] === "" || bytes[end - 1] === separator.charCodeAt(0)) return 0;
  const length = bytes.indexOf(separator, start) - start;
  return /^ *"\d+" *$/.test(bytes.toString("latin1", start, start + length)) ? length + 1 : 0;
}

/** A line of spaces is no record of several cells. In a file of one column, it is the only way to write a blank. */
function fateOf({ isEmpty, fields }: CsvRecord, { names }: CsvHeader, emptyRows: EmptyRows): EmptyRows {
  if (!isEmpty || names.length === 1) return "keep";
  return fields === 1 ? "skip" : emptyRows;
}

async function isTidy(path: string, header: CsvHeader, emptyRows: EmptyRows): Promise<boolean> {
  const isLeftAlone = (record: CsvRecord, bytes: Buffer): boolean => {
    // DuckDB itself passes over a line with nothing on it.
    const isCountedAlike = record.start === record.end || fateOf(record, header, emptyRows) === "keep";
    const endsAlike = record.lineEnd === header.lineEnd || record.lineEnd === "";
    return isCountedAlike && endsAlike && rowNameLength(record, bytes, header) === 0;
  };
  if (!header.isFirstLine) return false;
  for await (const [records, bytes] of recordsOf(path, header))
    if (!records.every((record) => isLeftAlone(record, bytes))) return false;
  return true;
}

/** A path at which DuckDB finds the records of a CSV file in UTF-8: its own, or else `copy`. */
export async function withTidyRecords(
  path: string,
  header: CsvHeader,
  { copy, emptyRows, warn }: { copy: string; emptyRows: EmptyRows; warn(message: string): void },
): Promise<string> {
  if (await isTidy(path, header, emptyRows)) return path;
  const counts = { named: 0, skipped: 0, held: 0 };
  const tidied = (record: CsvRecord, bytes: Buffer): string => {
    const fate = fateOf(record, header, emptyRows);
    if (fate === "inner") counts.held++;
    if (fate === "skip" && record.fields > 1) counts.skipped++;
    if (fate !== "keep") return "";
    const heldRows = `${header.separator}\n`.repeat(counts.held);
    counts.held = 0;
    const nameLength = rowNameLength(record, bytes, header);
    if (nameLength > 0) counts.named++;
    return `${heldRows}${bytes.toString("latin1", record.start + nameLength, record.end)}\n`;
  };
  await pipeline(async function* () {
    // The columns are known by their places, so any names will do.
    yield `${header.names.map(() => '"name"').join(header.separator)}\n`;
    for await (const [records, bytes] of recordsOf(path, header))
      yield Buffer.from(records.map((record) => tidied(record, bytes)).join(""), "latin1");
  }, createWriteStream(copy));
  const skipped = counts.skipped + counts.held;
  if (skipped > 0) warn(`rows of empty cells were skipped: ${skipped}.`);
  if (counts.named > 0) warn(`a row name in front, as R writes it, was dropped from some rows: ${counts.named}.`);
  return copy;
}
