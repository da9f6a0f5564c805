// The one implementation of a filter in memory.
import type { Filter, Table, Term } from "@hushstat/core";
import { blockReader, cellReader, type BlockReader, type PlainTerm } from "../totals/terms.js";

const BLOCK_ROWS = 2048;

/** A row passes both filters. */
export function bothFilters(first: Filter | undefined, second: Filter | undefined): Filter | undefined {
  return first && second ? first.flatMap((terms) => second.map((others) => [...terms, ...others])) : (first ?? second);
}

/** Whether a term gives 1 for every number, so that only blanks can fail it. */
const testsPresence = (term: Term): boolean =>
  term.type === "bins" && term.edges.length === 0 && term.codes?.[0] === 1 && cellReader(term)(null) !== 1;

function failBlanks(cells: Float64Array | Float32Array, passes: Uint8Array): void {
  for (let row = 0; row < cells.length; row++) if (Number.isNaN(cells[row])) passes[row] = 0;
}

function failOthers(integers: Float64Array, passes: Uint8Array, start: number): void {
  for (let row = 0; row < integers.length; row++) if (integers[row] !== 1) passes[start + row] = 0;
}

/** 1 for each row that passes. `readerOf` is given by callers who take hashes. */
export function filterMask(
  where: Filter,
  { rowCount, columns }: Table,
  readerOf = (term: Term): BlockReader => blockReader(term as PlainTerm),
): Uint8Array {
  const block = new Float64Array(Math.min(rowCount, BLOCK_ROWS));
  const masks = where.map((terms) => {
    const passes = new Uint8Array(rowCount).fill(1);
    for (const term of terms) {
      const cells = columns.get(term.column.name)?.cells ?? [];
      // A regression asks this of every column, so it has a loop of its own.
      if ((cells instanceof Float64Array || cells instanceof Float32Array) && testsPresence(term)) {
        failBlanks(cells, passes);
        continue;
      }
      const read = readerOf(term);
      for (let start = 0; start < rowCount; start += BLOCK_ROWS) {
        const integers = block.subarray(0, rowCount - start);
        read(cells, start, integers);
        failOthers(integers, passes, start);
      }
    }
    return passes;
  });
  return masks.length === 0
    ? new Uint8Array(rowCount)
    : masks.reduce((any, next) => any.map((passes, row) => passes | next[row]));
}
