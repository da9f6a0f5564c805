import { zeros } from "./matrix.js";
import type { Vector } from "./vector.js";
import { instantiate } from "./wasm/instantiate.js";
import { binary } from "./wasm/permuted-sums.generated.js";

/** Subsets of points. Bit `i % 32` of `words[(i >> 5) * count + mask]` says whether point i is in that mask. */
export interface Masks {
  readonly count: number;
  readonly words: Uint32Array;
}

const PANEL = 8;
/** Below this many additions, starting WebAssembly costs more than it saves. */
const LEAST_FOR_TABLES = 50_000;

function totalsBitByBit(cells: Vector, { count, words }: Masks): Float64Array {
  const totals = new Float64Array(count);
  for (let index = 0; index < words.length; index++) {
    const last = Math.floor(index / count) * 32 + 31;
    for (let word = words[index]; word !== 0; word &= word - 1) {
      totals[index % count] += cells[last - Math.clz32(word & -word)];
    }
  }
  return totals;
}

/**
 * For each column, its total over each mask. One byte of a mask picks a tabulated sum of up to eight points. `onRows`
 * is called with the number of points done after every 32, and may throw to stop.
 */
export function maskedTotals(
  columns: readonly Vector[],
  masks: Masks,
  onRows?: (rows: number) => void,
): Float64Array[] {
  const { count } = masks;
  const size = columns[0]?.length ?? 0;
  if (size * count * columns.length < LEAST_FOR_TABLES) {
    for (let first = 0; first < size; first += 32) onRows?.(Math.min(size, first + 32));
    return columns.map((cells) => totalsBitByBit(cells, masks));
  }

  const panels = Math.ceil(columns.length / PANEL);
  const sizes = {
    rows: 32 * PANEL * 8,
    tables: 4 * 256 * PANEL * 8,
    words: count * 4,
    sums: panels * count * PANEL * 8,
  };
  type Exports = { addMaskedRows(...args: number[]): void };
  const { exports, buffer, address } = instantiate<Exports, keyof typeof sizes>(binary, sizes);
  const rows = new Float64Array(buffer, address.rows, 32 * PANEL);
  const words = new Uint32Array(buffer, address.words, count);
  for (let first = 0; first < size; first += 32) {
    const length = Math.min(32, size - first);
    words.set(masks.words.subarray((first / 32) * count, (first / 32 + 1) * count));
    for (let panel = 0; panel < panels; panel++) {
      columns.slice(panel * PANEL, (panel + 1) * PANEL).forEach((cells, lane) => {
        for (let row = 0; row < length; row++) rows[row * PANEL + lane] = cells[first + row];
      });
      const sums = address.sums + panel * count * PANEL * 8;
      exports.addMaskedRows(address.rows, address.tables, address.words, sums, count);
    }
    onRows?.(first + length);
  }

  const sums = new Float64Array(buffer, address.sums);
  const totals = zeros(columns.length, count);
  totals.forEach((target, column) => {
    const start = Math.floor(column / PANEL) * count * PANEL + (column % PANEL);
    for (let mask = 0; mask < count; mask++) target[mask] = sums[start + mask * PANEL];
  });
  return totals;
}

/** For each of `levels` codes, how many of its points each mask holds. */
export function maskedCounts(codes: Vector, levels: number, { count, words }: Masks): Float64Array[] {
  const counts = zeros(levels, count);
  for (let point = 0; point < codes.length; point++) {
    const [target, start, bit] = [counts[codes[point]], (point >> 5) * count, point & 31];
    for (let mask = 0; mask < count; mask++) target[mask] += (words[start + mask] >>> bit) & 1;
  }
  return counts;
}
