/* eslint-disable no-control-regex -- file signatures are made of control characters */
import { InputError } from "@hushstat/core";
import { markedEncoding } from "../encoding.js";
import type { Format } from "../options.js";

const SIGNATURES: [RegExp, Format][] = [
  [/^PK\x03\x04/, "xlsx"],
  [/^PAR1\x15/, "parquet"],
  [/^(?:ARROW1\0|\xff{4})/, "arrow"],
];

const FOREIGN: [RegExp, string][] = [
  [/^\xd0\xcf\x11\xe0/, "an old xls workbook, or one with a password. Save it as xlsx without one, or as CSV"],
  [
    /^(?:BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a)/,
    "compressed with something else than gzip. Unpack it",
  ],
  [/^\x1f\x8b/, "gzipped twice. Unpack it once"],
  [/^SQLite format 3\0/, "an SQLite database. Export the table as CSV"],
  [
    /^(?:RD[XAB]\d\n)?(?:[XB]\n[\0-\x03]{4}|A\r?\n[23]\r?\n\d{6}\r?\n)/,
    "R's own format (rds or RData). In R, save the table with write.csv",
  ],
  [/^%PDF-/, "a PDF. Save the table as CSV"],
  [
    /^(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table)\b/i,
    "HTML or XML, whatever its name. Save the table as CSV or xlsx",
  ],
];

const BY_EXTENSION: Record<string, Format> = {
  csv: "csv",
  tsv: "csv",
  json: "json",
  jsonl: "jsonl",
  ndjson: "jsonl",
};

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** The format by the file's signature, else by its name, else by its first characters. */
export function detectFormat(head: Uint8Array, name = ""): Format {
  const opening = String.fromCharCode(...head.subarray(0, 64));
  const signed = SIGNATURES.find(([signature]) => signature.test(opening));
  if (signed) return signed[1];
  const foreign = FOREIGN.find(([signature]) => signature.test(opening));
  if (foreign) throw new InputError("data", `the file is ${foreign[1]}.`);
  const extension = /\.([a-z]+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
  if (Object.hasOwn(BY_EXTENSION, extension)) return BY_EXTENSION[extension];
  const text = new TextDecoder(markedEncoding(head)).decode(head.subarray(0, 512));
  return /^\s*(?:\[\s*[{\]]|\{\s*["}])/.test(text) ? "json" : "csv";
}
