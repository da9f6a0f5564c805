import { InputError } from "@hushstat/core";
import { startOf } from "./text-bytes.js";

const LONGEST_HEADER = 2 ** 20;
const SEPARATORS = [",", "\t", ";", "|"];
/** What may lie above the header: a byte-order mark, a spreadsheet's line that names the separator, and blank lines. */
const ABOVE = /^(?:\xef\xbb\xbf)?(?:"?sep=([\t -!#-~])"? *(?=[\r\n]))?(?:[ \t\r\n]*[\r\n])?/i;
/** One record and its line end. A line break does not end it within a quoted field. */
const RECORD = /^((?:(?<=^|[,\t;|]) *"[^"]*(?:""[^"]*)*"(?= *(?:[,\t;|\r\n]|$))|[^\r\n])*)(\r\n?|\n|$)/;

export interface CsvHeader {
  readonly separator: string;
  readonly names: readonly string[];
  /** Where the records start, in bytes. */
  readonly length: number;
  readonly lineEnd: string;
  /** Whether it is the file's first line and no more, as DuckDB expects. */
  readonly isFirstLine: boolean;
}

function split(line: string, separator: string): string[] {
  const mark = `\\x${separator.charCodeAt(0).toString(16).padStart(2, "0")}`;
  const field = new RegExp(`${mark}(?: *"([^"]*(?:""[^"]*)*)" *(?=${mark}|$)|([^${mark}]*))`, "g");
  return Array.from(`${separator}${line}`.matchAll(field), ([, quoted, bare]) =>
    (quoted?.replaceAll('""', '"') ?? bare).trim().normalize("NFC"),
  );
}

/** Takes the separator and the names from the header alone, so that no row has a say in how others are read. */
export async function readCsvHeader(path: string): Promise<CsvHeader> {
  // One character for each byte keeps the places in the text equal to those in the file.
  const start = (await startOf(path, 2 * LONGEST_HEADER)).toString("latin1", 0, 2 * LONGEST_HEADER);
  const [above = "", declared] = ABOVE.exec(start) ?? [];
  const [record = "", content = "", lineEnd = ""] = RECORD.exec(start.slice(above.length)) ?? [];
  const [line, length] = [Buffer.from(content, "latin1").toString(), above.length + record.length];
  if (line.trim() === "" || length > LONGEST_HEADER || line.includes("\0")) {
    throw new InputError(
      "data",
      "a file does not start with a header in UTF-8. Save it so, or read it without DuckDB.",
    );
  }
  const unquoted = line.replace(/"[^"]*"/g, "");
  const [usual] = [...SEPARATORS].sort((one, other) => unquoted.split(other).length - unquoted.split(one).length);
  const separator = declared ?? usual;
  return { separator, names: split(line, separator), length, lineEnd, isFirstLine: !/[\r\n]/.test(above + content) };
}
