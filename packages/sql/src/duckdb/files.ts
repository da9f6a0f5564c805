// Data files as a table. DuckDB would guess their dialect and types from some rows, which lets one cell change how all
// others are read, so every guess is turned off.
import { InputError } from "@hushstat/core";
import { join } from "node:path";
import { csvFiles } from "./csv.js";
import type { FileRelation, FileSettings } from "./file-relation.js";
import { jsonLinesFiles } from "./json-lines.js";
import { withTidyLines } from "./json-lines-tidying.js";
import { parquetFiles } from "./parquet.js";
import { asUtf8 } from "./text-bytes.js";

const FORMATS = { parquet: /\.parquet$/i, csv: /\.(csv|tsv|txt)(\.gz)?$/i, lines: /\.(jsonl|ndjson)(\.gz)?$/i };

export const isDataFile = (path: string): boolean => Object.values(FORMATS).some((ending) => ending.test(path));

export async function describeFiles(paths: readonly string[], settings: FileSettings): Promise<FileRelation> {
  const { ask, scratch, warn, needsWholeRows } = settings;
  const areAll = (ending: RegExp): boolean => paths.every((path) => ending.test(path));
  if (areAll(FORMATS.parquet)) return parquetFiles(paths, ask, scratch);
  const isCsv = areAll(FORMATS.csv);
  if (!isCsv && !areAll(FORMATS.lines)) {
    throw new InputError(
      "data",
      "DuckDB takes files that all end in .parquet, in .csv or .tsv, or in .jsonl. For a database file, name a table too.",
    );
  }
  const readable: string[] = [];
  for (const [place, path] of paths.entries()) {
    const text = await asUtf8(path, { copy: join(scratch, `copy${place}.txt`), keepsMark: isCsv, warn });
    readable.push(isCsv ? text : await withTidyLines(text, join(scratch, `tidy${place}.txt`)));
  }
  return isCsv ? csvFiles(readable, settings) : jsonLinesFiles(readable, needsWholeRows);
}
