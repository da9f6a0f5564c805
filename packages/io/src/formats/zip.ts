// A zip archive that holds one table, or that is itself a workbook (PKWARE's APPNOTE).
import { InputError } from "@hushstat/core";
import { inChunks, type Chunks } from "../bytes.js";
import { fromWindows } from "../encoding.js";
import { ByteCursor } from "./byte-cursor.js";
import { gunzip } from "./gzip.js";
import { decoding } from "./library.js";

interface Entry {
  readonly name: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packed: Uint8Array;
}

const [STORED, DEFLATED] = [0, 8];
/** A size or a place of this value is given in full in a Zip64 field. */
const SEE_ZIP64 = 0xffffffff;
const END_BYTES = 22;
const LONGEST_BLOCK = 0xffff;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0xff);

const WORKBOOK_PART = /^(?:_rels\/\.rels|xl\/workbook\.xml)$/i;
/** Folders, what file managers add, and the papers and scripts that come with a data set. */
const NO_TABLE =
  /\/$|^__MACOSX\/|(?:^|\/)(?:\.[^/]*|(?:read_?me|licen[cs]e|codebook)(?:\.\w+)?|thumbs\.db|desktop\.ini)$|\.(?:pdf|md|docx?|rtf|do|sps|r)$/i;

/** Moves to the list of entries, and returns how many it has. */
function seekDirectory(file: ByteCursor): number {
  const isAt = (at: number, mark: string): boolean => ((file.at = at), at >= 0 && file.mark(4) === mark);
  let end = file.bytes.length - END_BYTES;
  // A comment may follow the last record.
  for (const earliest = Math.max(0, end - LONGEST_BLOCK); !isAt(end, "PK\x05\x06"); end--)
    if (end <= earliest) throw new RangeError("The end is missing.");
  const isZip64 = isAt(end - 20, "PK\x06\x07");
  file.at = isZip64 ? (file.skip(4), file.unsigned(8) + 32) : end + 10;
  const [count, , start] = (isZip64 ? [8, 8, 8] : [2, 4, 4]).map((length) => file.unsigned(length));
  file.at = start;
  return count;
}

function zip64Field(extras: ByteCursor): ByteCursor {
  for (;;) {
    const [kind, field] = [extras.unsigned(2), extras.part(extras.unsigned(2))];
    if (kind === 1) return field;
  }
}

function readEntry(file: ByteCursor): Entry {
  file.expect("PK\x01\x02");
  const [, flags, method, , checksum, packedSize, plainSize, nameLength, extraLength, commentLength, , place] = [
    4, 2, 2, 4, 4, 4, 4, 2, 2, 2, 8, 4,
  ].map((length) => file.unsigned(length));
  const name = fromWindows(file.take(nameLength)).replaceAll("\\", "/");
  const extras = file.part(extraLength);
  file.skip(commentLength);
  let wide: ByteCursor | undefined;
  const [size, length, start] = [plainSize, packedSize, place].map((value) =>
    value === SEE_ZIP64 ? (wide ??= zip64Field(extras)).unsigned(8) : value,
  );
  const local = new ByteCursor(file.bytes);
  local.skip(start + 26);
  local.skip(local.unsigned(2) + local.unsigned(2));
  return { name, isEncrypted: (flags & 1) === 1, method, checksum, size, packed: local.take(length) };
}

/** An entry dressed as a gzip member. Both hold the same blocks and checksum, so one inflater checks them both. */
function* asGzip({ method, packed, checksum, size }: Entry): Generator<Uint8Array> {
  const littleEndian = (value: number, length: number): number[] =>
    Array.from({ length }, (_, byte) => (value >>> (8 * byte)) & 0xff);
  yield GZIP_HEADER;
  if (method === DEFLATED) yield* inChunks(packed);
  for (let at = 0; method === STORED && at <= packed.length; at += LONGEST_BLOCK) {
    const block = packed.subarray(at, at + LONGEST_BLOCK);
    const isLast = block.length < LONGEST_BLOCK;
    yield Uint8Array.of(Number(isLast), ...littleEndian(block.length, 2), ...littleEndian(~block.length, 2));
    yield block;
  }
  yield Uint8Array.of(...littleEndian(checksum, 4), ...littleEndian(size, 4));
}

/** The one table in an archive, or nothing if the archive is a workbook. No message names an entry, which could name a person. */
export async function tableInZip(zip: Uint8Array): Promise<{ name: string; chunks: Chunks } | undefined> {
  const file = new ByteCursor(zip);
  const entries = await decoding("a zip archive or an xlsx workbook", () =>
    file.list(seekDirectory(file), () => readEntry(file)),
  );
  if (entries.some(({ name }) => WORKBOOK_PART.test(name))) return undefined;
  if (entries.some(({ name }) => name === "mimetype"))
    throw new InputError("data", "the file is an OpenDocument file, such as ods. Save it as xlsx or CSV.");
  const tables = entries.filter(({ name }) => !NO_TABLE.test(name));
  if (tables.length !== 1) {
    throw new InputError(
      "data",
      `the zip archive holds ${tables.length} files that could be tables, and must hold one. Unpack it, and name the file.`,
    );
  }
  const [entry] = tables;
  if (entry.isEncrypted || (entry.method !== STORED && entry.method !== DEFLATED))
    throw new InputError("data", "the zip archive has a password, or is packed otherwise than by Deflate. Unpack it.");
  return { name: entry.name, chunks: gunzip(asGzip(entry), "zip archive") };
}
