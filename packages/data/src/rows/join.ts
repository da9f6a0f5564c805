// The reference meaning of a join. The owner is among the keys of two private sides, and a public side is the same in all
// neighbours, so the rows that an owner gets depend on that owner's data alone.
import type { Cells, ColumnSpec, DerivedColumn, Expression, Table } from "@hushstat/core";
import type { Join } from "@hushstat/core/internal";
import { isBlank } from "../cells/cells.js";
import { columnsOf } from "../expressions/walk.js";
import { cellsAt, derivedCells, idsOf, KeyNumbers, rowsKept, tableOf, type OwnedRows } from "./owned-rows.js";
import { needsUniqueKey, ownerOf, sideLimitOf } from "./row-sets.js";

/** The condition is tested on about this many pairs at a time, so that only those which meet it are held. */
const BATCH_PAIRS = 2 ** 16;

/** Rows of the two sides, in pairs. The second is -1 where the first has no match. */
type Pairs = readonly [first: number[], second: number[]];

/** The other side's rows by key, each as a chain from `latest[key]` through `earlier` to -1. */
interface Index {
  readonly latest: Int32Array;
  readonly earlier: Int32Array;
}

function indexOf(rows: Int32Array, keys: Int32Array, size: number, rowCount: number, isUnique: boolean): Index {
  const [latest, earlier] = [new Int32Array(size).fill(-1), new Int32Array(rowCount)];
  rows.forEach((row, at) => {
    earlier[row] = latest[keys[at]];
    latest[keys[at]] = row;
  });
  return { latest: isUnique ? latest.map((row) => (row >= 0 && earlier[row] >= 0 ? -1 : row)) : latest, earlier };
}

function cellsOfSides(
  join: Join,
  sides: readonly OwnedRows[],
  pairs: Pairs,
  isWanted: (column: ColumnSpec) => boolean,
): [ColumnSpec, Cells][] {
  return [join.columns, join.otherColumns].flatMap((columns: readonly DerivedColumn[], side) =>
    columns.flatMap(({ column }, at): [ColumnSpec, Cells][] =>
      isWanted(column) ? [[column, derivedCells(column, cellsAt(sides[side].values[at], pairs[side]))]] : [],
    ),
  );
}

/** Each side's values are those of its columns, and then those of its keys. */
export function joinRows(
  join: Join,
  sides: readonly [OwnedRows, OwnedRows],
  evaluate: (expression: Expression, table: Table) => Float64Array,
): Table {
  const { kind, condition, mark, columns, otherColumns } = join;
  const [limit, numbers, owner] = [sideLimitOf(join), new KeyNumbers(), ownerOf(join)];
  const [keys, otherKeys] = [columns, otherColumns].map(({ length }, side) => [
    ...(sides[1].owners ? [idsOf(sides[side].owners ?? [])] : []),
    ...sides[side].values.slice(length),
  ]);
  const rows = rowsKept(sides[0], limit);
  // With no blank key on one side, a blank on the other matches nothing.
  const otherRows = rowsKept(sides[1], limit).filter((row) => !otherKeys.some((cells) => isBlank(cells[row])));
  const [keyOf, otherKeyOf] = [numbers.of(keys, rows), numbers.of(otherKeys, otherRows)];
  const { latest, earlier } = indexOf(otherRows, otherKeyOf, numbers.size, sides[1].rowCount, needsUniqueKey(join));

  const read = new Set(columnsOf([condition ?? null]).map(({ name }) => name));
  const [kept, isMatched]: [Pairs, Uint8Array] = [[[], []], new Uint8Array(sides[0].rowCount)];
  for (let at = 0; at < rows.length;) {
    const batch: Pairs = [[], []];
    for (; at < rows.length && batch[0].length < BATCH_PAIRS; at++) {
      for (let other = latest[keyOf[at]]; other >= 0; other = earlier[other]) {
        batch[1][batch[0].push(rows[at]) - 1] = other;
        if (mark && condition === undefined) break;
      }
    }
    const cells = cellsOfSides(join, sides, batch, ({ name }) => read.has(name));
    const holds = condition === undefined ? undefined : evaluate(condition, tableOf(batch[0].length, cells));
    batch[0].forEach((row, pair) => {
      if (holds && !(Math.abs(holds[pair]) > 0)) return;
      isMatched[row] = 1;
      if (!mark) kept[1][kept[0].push(row) - 1] = batch[1][pair];
    });
  }
  for (const row of rows) if (mark ?? (kind === "left" && !isMatched[row])) kept[1][kept[0].push(row) - 1] = -1;

  const hidden = new Set(mark ? otherColumns.map(({ column }) => column) : []);
  return tableOf(kept[0].length, [
    ...(owner ? [[owner, cellsAt(sides[0].owners ?? [], kept[0])] as const] : []),
    ...cellsOfSides(join, sides, kept, (column) => !hidden.has(column)),
    ...(mark ? [[mark, Float64Array.from(kept[0], (row) => isMatched[row])] as const] : []),
  ]);
}
