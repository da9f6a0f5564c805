// The records of an SPSS file: plain, or compressed by a code for each slot, which a .zsav file then packs with zlib.
import { inflate } from "pako";
import { join } from "../../bytes.js";
import { ByteCursor } from "../byte-cursor.js";
import { SLOT_BYTES, type SpssDictionary } from "./spss-dictionary.js";

/** The number that stands for a blank. */
export const SYSTEM_MISSING = -Number.MAX_VALUE;

const COMPRESSIONS = { none: 0, codes: 1, zlib: 2 };
/** Any other code is a whole number plus the file's bias. */
const CODES = { padding: 0, end: 252, literal: 253, spaces: 254, missing: 255 };

/** Unpacks one block at a time. An index at the end of the file says where they are. */
function* zlibBlocks(file: ByteCursor): Generator<Uint8Array> {
  file.skip(8);
  file.at = file.unsigned(8) + 20;
  const blocks = file.list(file.int32(), () => [8, 8, 4, 4].map((length) => file.unsigned(length)));
  for (const [, start, length, packedLength] of blocks) {
    const block = inflate(file.bytes.subarray(start, start + packedLength));
    if (block.length !== length) throw new RangeError("A block has the wrong length.");
    yield block;
  }
}

/** Gives the next bytes at each call, across the ends of blocks. It gives fewer than a slot only at the very end. */
function slotReader(blocks: Iterator<Uint8Array>): () => Uint8Array {
  let [block, at]: [Uint8Array, number] = [new Uint8Array(0), 0];
  return () => {
    while (at + SLOT_BYTES > block.length) {
      const { done, value } = blocks.next();
      if (done) break;
      [block, at] = [at < block.length ? join([block.subarray(at), value]) : value, 0];
    }
    return block.subarray(at, (at += SLOT_BYTES));
  };
}

function* expanded(
  nextSlot: () => Uint8Array,
  record: ByteCursor,
  { bias }: SpssDictionary,
): Generator<ByteCursor, void> {
  const { bytes, view, isLittleEndian } = record;
  let at = 0;
  // Eight codes come first, and then the slots that they give literally.
  groups: for (let codes = nextSlot(); codes.length > 0; codes = nextSlot()) {
    for (const code of codes) {
      if (code === CODES.end) break groups;
      if (code === CODES.padding) continue;
      if (code === CODES.literal) {
        const slot = nextSlot();
        if (slot.length < SLOT_BYTES) throw new RangeError("The file ends early.");
        bytes.set(slot, at);
      } else if (code === CODES.spaces) bytes.fill(0x20, at, at + SLOT_BYTES);
      else view.setFloat64(at, code === CODES.missing ? SYSTEM_MISSING : code - bias, isLittleEndian);
      at = (at + SLOT_BYTES) % bytes.length;
      if (at === 0) yield record;
    }
  }
  if (at > 0) throw new RangeError("The file ends within a record.");
}

/** Each record's slots, from the end of the dictionary on. A record is valid only until the next is asked for. */
export function* recordsOf(file: ByteCursor, dictionary: SpssDictionary): Generator<ByteCursor, void> {
  const { compression, slotCount } = dictionary;
  const length = slotCount * SLOT_BYTES;
  if (compression === COMPRESSIONS.none) {
    while (file.remaining > 0) yield file.part(length);
    return;
  }
  if (compression !== COMPRESSIONS.codes && compression !== COMPRESSIONS.zlib)
    throw new RangeError("The compression is unknown.");
  const blocks = compression === COMPRESSIONS.zlib ? zlibBlocks(file) : [file.take(file.remaining)].values();
  const record = Object.assign(new ByteCursor(new Uint8Array(length)), { isLittleEndian: file.isLittleEndian });
  yield* expanded(slotReader(blocks), record, dictionary);
}
