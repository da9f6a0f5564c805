// Presto's and Velox's bytes, little-endian: u8 tag, i32 log2 of the buckets, i32 precision, f64 flip probability,
// i32 byte count, and the bitmap without its trailing zero bytes.
import { InputError } from "@hushstat/core";
import { bytesToWords, wordsToBytes } from "@hushstat/numeric";
import { cellCount, DEFAULT_LAYOUT, MOST_INDEX_BITS, resolveLayout, wordCount, type SketchLayout } from "./layout.js";

const TAG = 7;
const HEADER_BYTES = 21;
/** Velox refuses to read a sketch with more. */
const MOST_EXPORTED_BUCKETS = 2 ** 16;

export interface PrestoFields {
  readonly layout: SketchLayout;
  /** 0 for a sketch without noise. */
  readonly flipProbability: number;
  readonly words: Uint32Array;
}

export function writePresto({ layout, flipProbability, words }: PrestoFields): Uint8Array {
  if (layout.hash !== DEFAULT_LAYOUT.hash) {
    throw new InputError("hash", `Presto's format cannot name the hash "${layout.hash}". Store the sketch as JSON.`);
  }
  if (layout.buckets > MOST_EXPORTED_BUCKETS) {
    throw new InputError(
      "buckets",
      `are more than the ${MOST_EXPORTED_BUCKETS} that Velox reads. Make the sketch with fewer, or store it as JSON.`,
    );
  }
  const bitmap = wordsToBytes(words);
  const length = bitmap.findLastIndex((byte) => byte !== 0) + 1;
  const bytes = new Uint8Array(HEADER_BYTES + length);
  const header = new DataView(bytes.buffer);
  header.setUint8(0, TAG);
  header.setInt32(1, Math.log2(layout.buckets), true);
  header.setInt32(5, layout.precision, true);
  header.setFloat64(9, flipProbability, true);
  header.setInt32(17, length, true);
  bytes.set(bitmap.subarray(0, length), HEADER_BYTES);
  return bytes;
}

function refuse(cause: string): never {
  throw new InputError("bytes", `are not a Presto sketch: ${cause}. Export it again, and pass its bytes unchanged.`);
}

/** Checks every field and both lengths before it allocates. */
export function readPresto(bytes: Uint8Array): PrestoFields {
  if (!(bytes instanceof Uint8Array)) {
    throw new InputError("bytes", "must be a Uint8Array. Decode base 64 or hexadecimal text first.");
  }
  if (bytes.length < HEADER_BYTES) refuse(`there are ${bytes.length} bytes, and the header alone has ${HEADER_BYTES}`);
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const [indexBits, precision, length] = [1, 5, 17].map((offset) => header.getInt32(offset, true));
  const flipProbability = header.getFloat64(9, true);
  if (bytes[0] !== TAG) refuse(`the format tag is ${bytes[0]}, not ${TAG}`);
  if (indexBits < 1 || indexBits > MOST_INDEX_BITS) {
    refuse(`it claims 2^${indexBits} buckets, outside 2^1 to 2^${MOST_INDEX_BITS}`);
  }
  if (precision < 1 || indexBits + precision > 64)
    refuse(`its precision ${precision} is outside 1 to ${64 - indexBits}`);
  if (!(flipProbability >= 0 && flipProbability < 0.5)) {
    refuse(`its flip probability ${flipProbability} is outside [0, 0.5)`);
  }

  const layout = resolveLayout({ buckets: 2 ** indexBits, precision });
  const [cells, bitmap] = [cellCount(layout), bytes.subarray(HEADER_BYTES)];
  if (length !== bitmap.length) refuse(`the header announces ${length} bytes of bitmap, and ${bitmap.length} follow`);
  if (length > Math.ceil(cells / 8) || (8 * length > cells && bitmap[length - 1] >> (cells % 8) !== 0)) {
    refuse(`the bitmap is longer than its ${cells} cells`);
  }
  return { layout, flipProbability, words: bytesToWords(bitmap, wordCount(layout)) };
}
