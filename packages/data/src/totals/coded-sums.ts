// The commonest heavy case in one pass: a sum of steps by small whole codes. Separate passes take three times as long.
import type { Aggregation, Cells, Table } from "@hushstat/core";
import { toNumber } from "../cells/cells.js";
import { EXACT_LIMIT } from "./group-sums.js";
import { cellReader, stepsRule, termRange } from "./terms.js";

const INTEGER_ARRAYS = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array];

/** Takes the key that each code gives, and each code's rows and sum over some of the table. */
type PartVisitor = (keys: Float64Array, rows: Float64Array, sums: Float64Array) => void;

function addPart(
  rule: Float64Array,
  codes: Int32Array,
  cells: Cells,
  start: number,
  rows: Float64Array,
  sums: Float64Array,
): void {
  const [low, high, origin, scale, offset, blank] = [rule[0], rule[1], rule[2], rule[3], rule[4], rule[5]];
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    const cell = cells[start + row];
    const value = typeof cell === "number" ? cell : +toNumber(cell);
    let steps = blank;
    if (value >= low && value <= high) steps = Math.trunc((value - origin) * scale + offset);
    else if (!Number.isNaN(value)) steps = Math.trunc(((value < low ? low : high) - origin) * scale + offset);
    else if (Number.isNaN(blank)) continue;
    if (code < 0 || code >= rows.length) continue;
    rows[code]++;
    sums[code] += steps;
  }
}

/** Totals a table in parts if it is such a case, and says whether it was. */
export function sumByCode(aggregation: Aggregation, { rowCount, columns }: Table, visit: PartVisitor): boolean {
  const { where, unit, distinct, keys: [key, ...moreKeys] = [], values: [value, ...more] = [], sums } = aggregation;
  if (where ?? unit ?? distinct ?? moreKeys[0] ?? more[0]) return false;
  if (key?.type !== "levels" || value?.type !== "steps" || sums?.length !== 1 || sums[0].length !== 1) return false;
  const [codes, cells] = [key, value].map(({ column }) => columns.get(column.name)?.cells as Int32Array);
  const read = cellReader(key);
  const areSmall = key.levels.every((level) => (Number(level) & 0xffff) === level);
  // Every code beyond the levels must give nothing, whether its column takes it for a blank or not.
  const dropsOthers = key.other === undefined && Number.isNaN(read(-1));
  if (!INTEGER_ARRAYS.some((type) => codes instanceof type) || !areSmall || !dropsOthers) return false;

  const size = key.levels.reduce((most: number, level) => Math.max(most, Number(level)), 0) + 1;
  const keys = new Float64Array(size).map((_, code) => read(code));
  const partRows = Math.min(2 ** 20, Math.floor(EXACT_LIMIT / Math.max(...termRange(value).map(Math.abs))));
  for (let start = 0; start < rowCount; start += partRows) {
    const [rows, totals] = [new Float64Array(size), new Float64Array(size)];
    addPart(stepsRule(value), codes.subarray(start, start + partRows), cells, start, rows, totals);
    visit(keys, rows, totals);
  }
  return true;
}
