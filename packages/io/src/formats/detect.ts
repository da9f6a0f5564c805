/* eslint-disable no-control-regex -- file signatures are made of control characters */
import { InputError } from "@hushstat/core";
import { markedEncoding } from "../encoding.js";
import type { Format } from "../options.js";

/** An archive starts with an entry, or with its end if it has none. */
const ZIP = /^PK(?:\x03\x04|\x05\x06)/;

const SIGNATURES: [RegExp, Format][] = [
  [ZIP, "xlsx"],
  [/^PAR1\x15/, "parquet"],
  [/^(?:ARROW1\0|\xff{4})/, "arrow"],
  [/^(?:<stata_dta>|[\x6e\x6f\x71-\x73][\x01\x02]\x01)/, "stata"],
  [/^\$FL[23]@\(#\)/, "spss"],
];

const FOREIGN: [RegExp, string][] = [
  [/^\xd0\xcf\x11\xe0/, "an old xls workbook, or one with a password. Save it as xlsx without one, or as CSV"],
  [
    /^(?:BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a)/,
    "compressed with something else than gzip or zip. Unpack it",
  ],
  [/^\x1f\x8b/, "gzipped twice. Unpack it once"],
  [/^SQLite format 3\0/, "an SQLite database. Export the table as CSV"],
  [
    /^(?:RD[XAB]\d\n)?(?:[XB]\n[\0-\x03]{4}|A\r?\n[23]\r?\n\d{6}\r?\n)/,
    "R's own format (rds or RData). In R, save the table with write.csv",
  ],
  [
    /^(?:\0{12}\xc2\xea\x81|HEADER RECORD\*{7}LIB|\*\*COMPRESSED\*\* )/,
    "SAS's own format (sas7bdat, a catalogue or a transport file). In SAS, save the table with PROC EXPORT and DBMS=CSV",
  ],
  [
    /^FEA1[^]*\0/,
    "Feather of version 1. Read it with pyarrow or R's arrow, and save it with write_feather, which writes version 2",
  ],
  [/^[\x66-\x69\x6c][\0-\x02]\x01/, "from Stata 6 or earlier. Open it in Stata, and save it again"],
  [/^[^]{40}ASCII SPSS PORT FILE/, "an SPSS portable file. In SPSS, save it as .sav"],
  [/^[^]{8}ENCRYPTEDSAV/, "an SPSS file with a password. In SPSS, save it without one"],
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
export const isZip = (head: Uint8Array): boolean => ZIP.test(String.fromCharCode(...head.subarray(0, 4)));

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
