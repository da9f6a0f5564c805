import { instantiate } from "./wasm/instantiate.js";
import { plainXxh64 } from "./wasm/plain-xxh64.js";
import { binary } from "./wasm/xxh64.generated.js";

/** Receives a batch of 64-bit hashes, each as its low word and then its high word. It must not keep the batch or hash more. */
export type HashVisitor = (halves: Uint32Array) => void;

/** A typed array of numbers or of 64-bit integers. */
export type NumberArray = ArrayLike<number | bigint> & { subarray(start: number, end: number): NumberArray };

interface Exports {
  hashWords(words: number, count: number): void;
  packDoubles(words: number, count: number): number;
  hashBytes(bytes: number, length: number, target: number): void;
}

interface Workspace {
  readonly exports: Exports;
  readonly doubles: Float64Array;
  readonly integers: BigInt64Array;
  readonly halves: Uint32Array;
  readonly bytes: Uint8Array;
}

const BATCH = 2048;
const USUAL_BYTES = 32_768;
/** A longer text is faster through the platform's encoder. */
const SHORT_TEXT = 48;

function createWorkspace(byteCount: number): Workspace {
  const sizes = { words: 8 * BATCH, bytes: byteCount };
  const { exports, buffer, address } = instantiate<Exports, keyof typeof sizes>(binary, sizes, plainXxh64);
  return {
    exports,
    doubles: new Float64Array(buffer, address.words, BATCH),
    integers: new BigInt64Array(buffer, address.words, BATCH),
    halves: new Uint32Array(buffer, address.words, 2 * BATCH),
    bytes: new Uint8Array(buffer, address.bytes, byteCount),
  };
}

// Shared, since starting a kernel costs as much as thousands of hashes. A call reads only what it wrote.
let shared: Workspace | undefined;
let encoder: TextEncoder | undefined;

/** Writes a text as UTF-8, or copies bytes, and returns the length. */
function writeBytes(item: string | Uint8Array, bytes: Uint8Array): number {
  if (typeof item !== "string") {
    bytes.set(item);
    return item.length;
  }
  if (item.length <= SHORT_TEXT) {
    let seen = 0;
    for (let index = 0; index < item.length; index++) seen |= bytes[index] = item.charCodeAt(index);
    if (seen < 128) return item.length;
  }
  return (encoder ??= new TextEncoder()).encodeInto(item, bytes).written;
}

/**
 * XXH64 of each number's 8 little-endian bytes: those of the 64-bit integer if it is one, else those of the double.
 * NaN is left out.
 */
export function xxh64Numbers(values: NumberArray, visit: HashVisitor): void {
  const { exports, doubles, integers, halves } = (shared ??= createWorkspace(USUAL_BYTES));
  const areIntegers = typeof values[0] === "bigint";
  for (let start = 0; start < values.length; start += BATCH) {
    const batch = values.subarray(start, start + BATCH);
    if (areIntegers) integers.set(batch as ArrayLike<bigint>);
    else doubles.set(batch as ArrayLike<number>);
    const count = areIntegers ? batch.length : exports.packDoubles(halves.byteOffset, batch.length);
    exports.hashWords(halves.byteOffset, count);
    visit(halves.subarray(0, 2 * count));
  }
}

/** XXH64 of each text's UTF-8 bytes, or of each list of bytes. */
export function xxh64Texts(items: readonly (string | Uint8Array)[], visit: HashVisitor): void {
  const needed = items.reduce((most, item) => Math.max(most, item.length * (typeof item === "string" ? 3 : 1)), 0);
  const { exports, halves, bytes } =
    needed > USUAL_BYTES ? createWorkspace(needed) : (shared ??= createWorkspace(USUAL_BYTES));
  const [source, target] = [bytes.byteOffset, halves.byteOffset];
  for (let start = 0; start < items.length; start += BATCH) {
    const count = Math.min(BATCH, items.length - start);
    for (let index = 0; index < count; index++) {
      exports.hashBytes(source, writeBytes(items[start + index], bytes), target + 8 * index);
    }
    visit(halves.subarray(0, 2 * count));
  }
}

/** XXH64 with seed 0 of one text or list of bytes, as 16 hexadecimal digits. It is not a cryptographic hash. */
export function xxh64(item: string | Uint8Array): string {
  let digits = "";
  xxh64Texts(
    [item],
    ([low, high]) => (digits = [high, low].map((half) => half.toString(16).padStart(8, "0")).join("")),
  );
  return digits;
}
