// Data files as a table. DuckDB reads Parquet itself, and is handed the cells of every other format.
import { InputError } from "@hushstat/core";
import type { Ask, FileRelation, FileSettings } from "./file-relation.js";
import { loadedFiles } from "./loaded-files.js";
import { parquetFiles } from "./parquet.js";

const PARQUET = /\.parquet$/i;
const OTHERS = /\.(csv|tsv|txt|json|jsonl|ndjson|xlsx|arrow|feather|dta|sav|zip)(\.gz)?$/i;

export const isDataFile = (path: string): boolean => PARQUET.test(path) || OTHERS.test(path);

export async function describeFiles(paths: readonly string[], ask: Ask, settings: FileSettings): Promise<FileRelation> {
  if (paths.every((path) => PARQUET.test(path))) return parquetFiles(paths, ask, settings.scratch);
  if (paths.every((path) => OTHERS.test(path))) return loadedFiles(paths, settings);
  throw new InputError(
    "data",
    "DuckDB takes files that all end in .parquet, or all in another format's ending, such as .csv or .jsonl. For a database file, name a table too.",
  );
}
