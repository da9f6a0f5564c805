// R's write.table starts each record with the row's name, and gives that column no name in the header.
import type { CsvScanner } from "./csv-scanner.js";

const [QUOTE, ZERO, NINE] = [0x22, 0x30, 0x39];

/**
 * Whether the record in a scanner starts with a row name, under a header of `width` names. The record alone decides. It
 * is `"unsure"` if its extra field is bare and empty, since some writers end every record with a separator.
 */
export function hasRowName({ starts, ends, count }: CsvScanner, bytes: Uint8Array, width: number): boolean | "unsure" {
  // The scanner leaves a field's quotes out, so a quoted field ends at one.
  const isQuoted = (field: number): boolean => bytes[ends[field]] === QUOTE;
  if (count !== width + 1 || starts[0] === ends[0] || !isQuoted(0)) return false;
  if (!bytes.subarray(starts[0], ends[0]).every((byte) => byte >= ZERO && byte <= NINE)) return false;
  return starts[width] < ends[width] || isQuoted(width) || "unsure";
}
