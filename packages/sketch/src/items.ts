import type { Cells } from "@hushstat/core";
import { isBlank } from "@hushstat/mechanisms";
import { xxh64Numbers, xxh64Texts, type HashVisitor, type NumberArray } from "@hushstat/numeric";

const CHUNK = 4096;

/**
 * Hashes each cell to at most one value, by a rule that looks at that cell alone. Whole numbers and big integers are
 * 64-bit integers, other numbers are doubles, and a date is its milliseconds. Text is UTF-8, booleans are their names,
 * and a Uint8Array is its bytes. Blanks and anything else are left out.
 */
export function hashItems(cells: Cells, visit: HashVisitor): void {
  if (ArrayBuffer.isView(cells)) return xxh64Numbers(cells as unknown as NumberArray, visit);
  for (let start = 0; start < cells.length; start += CHUNK) {
    const numbers: number[] = [];
    const integers: bigint[] = [];
    const texts: (string | Uint8Array)[] = [];
    for (let row = start; row < Math.min(cells.length, start + CHUNK); row++) {
      const cell = cells[row];
      if (typeof cell === "number") numbers.push(cell);
      else if (typeof cell === "string" ? cell !== "" : cell instanceof Uint8Array) texts.push(cell as string);
      else if (typeof cell === "bigint" && cell >= -(2n ** 63n) && cell < 2n ** 64n) integers.push(cell);
      else if (typeof cell === "bigint" || typeof cell === "boolean") texts.push(String(cell));
      else if (cell instanceof Date) numbers.push(cell.getTime());
    }
    if (numbers.length > 0) xxh64Numbers(new Float64Array(numbers), visit);
    if (integers.length > 0) xxh64Numbers(new BigInt64Array(integers), visit);
    if (texts.length > 0) xxh64Texts(texts, visit);
  }
}

/** The first `most` distinct entries of each row's list, blanks aside. A row that is not an array is a list of itself. */
export function cappedItems(rows: Cells, most: number): unknown[] {
  const items: unknown[] = [];
  for (let row = 0; row < rows.length; row++) {
    const [own, kept] = [rows[row], new Set<unknown>()];
    for (const item of Array.isArray(own) ? own : [own]) if (!isBlank(item) && kept.add(item).size === most) break;
    for (const item of kept) items.push(item);
  }
  return items;
}

/** The number of different hashes. A Set would throw beyond 2^24 of them, and so give the count away. */
export function countDistinct(cells: Cells): number {
  const hashes = new Uint32Array(2 * cells.length);
  let filled = 0;
  hashItems(cells, (halves) => {
    hashes.set(halves, filled);
    filled += halves.length;
  });
  new BigUint64Array(hashes.buffer, 0, filled / 2).sort();
  let distinct = 0;
  for (let at = 0; at < filled; at += 2) {
    if (at === 0 || hashes[at] !== hashes[at - 2] || hashes[at + 1] !== hashes[at - 1]) distinct++;
  }
  return distinct;
}
