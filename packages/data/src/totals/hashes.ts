import { xxh64Numbers, xxh64Texts } from "@hushstat/numeric";
import { toKey } from "../rows/people.js";
import { columnReader, type BlockReader, type TermOf } from "./terms.js";

/** A hash's cell in a sketch, from its two words. The top bits choose the bucket, and the trailing zeros the level. */
export function sketchCell(low: number, high: number, indexBits: number, precision: number): number {
  // One more set bit, at the top level, ends every run of zeros there.
  const first = precision <= 32 ? low | (1 << (precision - 1)) : low;
  const second = high | (1 << (precision - 33));
  const level = first !== 0 ? 31 - Math.clz32(first & ~(first - 1)) : 63 - Math.clz32(second & ~(second - 1));
  return (level << indexBits) | (high >>> (32 - indexBits));
}

/** Numbers, and levels that are numbers, are hashed as numbers. All else is hashed as text. */
export function hashReader({ column, buckets, precision, blank = NaN }: TermOf<"hash">): BlockReader {
  const [read, indexBits] = [columnReader(column), Math.log2(buckets)];
  return (cells, start, integers) => {
    const [numbers, texts, numberRows, textRows]: [number[], string[], number[], number[]] = [[], [], [], []];
    for (let row = 0; row < integers.length; row++) {
      const cell = read(cells[start + row]);
      const text = toKey(cell);
      if (text === undefined) integers[row] = blank;
      else if (typeof cell === "number" && column.type !== "text") numberRows[numbers.push(cell) - 1] = row;
      else textRows[texts.push(text) - 1] = row;
    }
    const into = (rows: readonly number[], done = 0) => {
      return (halves: Uint32Array): void => {
        for (let at = 0; at < halves.length; at += 2) {
          integers[rows[done++]] = sketchCell(halves[at], halves[at + 1], indexBits, precision);
        }
      };
    };
    xxh64Numbers(Float64Array.from(numbers), into(numberRows));
    xxh64Texts(texts, into(textRows));
  };
}
