// An Arrow file may keep its dictionaries anywhere, and Polars writes them last. The library looks only before a batch.
import { join } from "../bytes.js";

/** The footer's length and "ARROW1" end a file. */
const ENDING_BYTES = 10;
/** The footer lists blocks: an offset of 64 bits, a header's length of 32, padding, and a body's length of 64. */
const BLOCK_BYTES = 24;
const [DICTIONARIES, BATCHES] = [2, 3];
const ALIGNMENT = 8;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Where each block of one of the footer's lists is described. The footer is a FlatBuffers table. */
function blocksOf(file: DataView, field: number): number[] {
  const follow = (at: number): number => at + file.getUint32(at, true);
  const ending = file.byteLength - ENDING_BYTES;
  const footer = follow(ending - file.getInt32(ending, true));
  const slots = footer - file.getInt32(footer, true);
  const slot = 4 + 2 * field;
  const offset = slot < file.getUint16(slots, true) ? file.getUint16(slots + slot, true) : 0;
  if (offset === 0) return [];
  const list = follow(footer + offset);
  const count = file.getUint32(list, true);
  if (count * BLOCK_BYTES > ending - list) throw new RangeError("A count is too large.");
  return Array.from({ length: count }, (_, block) => list + 4 + block * BLOCK_BYTES);
}

/** The same Arrow file with every dictionary before the first batch. It is copied only if it is not so already. */
export function withDictionariesFirst(bytes: Uint8Array): Uint8Array {
  const file = viewOf(bytes);
  const [dictionaries, batches] = [blocksOf(file, DICTIONARIES), blocksOf(file, BATCHES)];
  const startOf = (block: number): number => Number(file.getBigInt64(block, true));
  if (batches.length === 0 || dictionaries.every((block) => startOf(block) < startOf(batches[0]))) return bytes;

  const messages = dictionaries.map((block) => {
    const length = file.getInt32(block + 8, true) + Number(file.getBigInt64(block + 16, true));
    return bytes.subarray(startOf(block), startOf(block) + ALIGNMENT * Math.ceil(length / ALIGNMENT));
  });
  const shift = messages.reduce((total, { length }) => total + length, ALIGNMENT);
  if (shift > bytes.length) throw new RangeError("The dictionaries overlap.");
  // The signature and the dictionaries go in front of the whole file, and its footer is pointed at the new places.
  const moved = join([bytes.subarray(0, ALIGNMENT), ...messages, bytes]);
  const place = (block: number, start: number): void => viewOf(moved).setBigInt64(block + shift, BigInt(start), true);
  for (const block of batches) place(block, startOf(block) + shift);
  let start = ALIGNMENT;
  dictionaries.forEach((block, index) => {
    place(block, start);
    start += messages[index].length;
  });
  return moved;
}
