import { InputError } from "@hushstat/core";
import { chunksOf } from "./text-bytes.js";

const LONGEST_HEADER = 2 ** 20;
const SEPARATORS = [",", "\t", ";", "|"];

export interface CsvHeader {
  readonly separator: string;
  readonly names: readonly string[];
}

async function firstLine(path: string): Promise<string> {
  let start = "";
  for await (const chunk of chunksOf(path)) {
    start += chunk.toString();
    if (/[\r\n]/.test(start) || start.length > LONGEST_HEADER) break;
  }
  return start.split(/[\r\n]/, 1)[0].replace(/^\uFEFF/, "");
}

function split(line: string, separator: string): string[] {
  const field = new RegExp(`[${separator}](?:"((?:[^"]|"")*)"(?=[${separator}]|$)|([^${separator}]*))`, "g");
  return Array.from(`${separator}${line}`.matchAll(field), ([, quoted, bare]) =>
    (quoted?.replaceAll('""', '"') ?? bare).trim().normalize("NFC"),
  );
}

/** Takes the separator and the names from the first line alone, so that no row has a say in how others are read. */
export async function readCsvHeader(path: string): Promise<CsvHeader> {
  const line = await firstLine(path);
  if (line.trim() === "" || line.length > LONGEST_HEADER || line.includes("\0") || /^"?sep=/i.test(line)) {
    throw new InputError(
      "data",
      "a file does not start with a header in UTF-8. Save it so, or read it without DuckDB.",
    );
  }
  const unquoted = line.replace(/"[^"]*"/g, "");
  const [separator] = [...SEPARATORS].sort((one, other) => unquoted.split(other).length - unquoted.split(one).length);
  return { separator, names: split(line, separator) };
}
