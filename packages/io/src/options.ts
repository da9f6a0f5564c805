import { InputError } from "@hushstat/core";

/** A kind of file. TSV is `csv` with tabs, and any kind may be gzipped or be the one table in a zip archive. */
export type Format = "csv" | "json" | "jsonl" | "xlsx" | "parquet" | "arrow" | "stata" | "spss";

/** Pins what a reader would otherwise assume. */
export interface ReadOptions {
  /** By default, what the file's first bytes or its name say. */
  readonly format?: Format;
  /** One ASCII character. By default, that of a `sep=` line or of the header. */
  readonly separator?: string;
  /** A label such as `windows-1251`. By default, a byte-order mark's; else UTF-8, or Windows-1252 for a cell that is not. */
  readonly encoding?: string;
  /** The decimal mark. By default, each cell's own. */
  readonly decimal?: "." | ",";
  /** How to read 01/02/2024, which is otherwise unreadable. */
  readonly dates?: "day-first" | "month-first";
  /** The spellings of a missing cell, in place of the usual ones. */
  readonly missing?: readonly (string | number)[];
  /** The header's line or sheet row, from 1. By default, the first that has every declared column. */
  readonly headerRow?: number;
  /**
   * Whether a row of empty cells is a record; with `inner`, it is if a record follows. By default it is one only in a file
   * of one column. Where the number of rows is to be public, use `inner` or `keep`.
   */
  readonly emptyRows?: "skip" | "keep" | "inner";
  /** Whether a quoted field may hold a line break, as it may by default. */
  readonly multiline?: boolean;
  /** The name of a workbook's sheet. By default, the first that is not hidden. */
  readonly sheet?: string;
  /**
   * Whether each record starts with a row name that the header lacks, as R's `write.table` saves it. By default a record
   * does if it has exactly one field too many, and its first is a quoted whole number.
   */
  readonly rowNames?: boolean;
  /** Whether levels are matched with the value labels of a Stata or SPSS file, as by default, or with its codes alone. */
  readonly valueLabels?: boolean;
}

/** What an engine may ask besides, for the large and uneven files that it is given. */
export interface BulkReadOptions extends ReadOptions {
  /** A field may fill its whole row, and a key that no line of a JSON file has is blank throughout. */
  readonly isBulk?: boolean;
}

/** The sizes beyond which a file is refused. */
export const LIMITS = {
  fieldBytes: 2 ** 20,
  rowBytes: 2 ** 24,
  columns: 16_384,
  nesting: 64,
  /** How far down the header is looked for. */
  headerRows: 50,
  /** For what cannot be read in chunks. */
  wholeBytes: 2 ** 30,
} as const;

/** A size as text. */
export const mebibytes = (bytes: number): string => `${bytes / 2 ** 20} MiB`;

/** Refuses options that no file could be read with. */
export function requireValid({ separator, encoding, headerRow }: ReadOptions): void {
  if (separator !== undefined && !/^(?!")[\t -~]$/.test(separator))
    throw new InputError("read.separator", 'must be one ASCII character, such as ";" or "\\t".');
  if (headerRow !== undefined && !(Number.isInteger(headerRow) && headerRow >= 1))
    throw new InputError("read.headerRow", "must be a whole number, from 1.");
  try {
    new TextDecoder(encoding);
  } catch {
    throw new InputError(
      "read.encoding",
      `"${encoding}" is unknown. Use a label such as utf-8, windows-1251 or shift_jis.`,
    );
  }
}
