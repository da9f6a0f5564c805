// A small public table that is held in memory, written into the query as constants.
import { InputError, type ColumnSpec, type Table } from "@hushstat/core";
import { toKey, toNumber } from "@hushstat/data/internal";
import type { Dialect, Relation } from "../engine.js";
import { computedColumn } from "./computed.js";
import { storable } from "./texts.js";

const MOST_ROWS = 2 ** 16;

export function givenRelation(dialect: Dialect, { rowCount, columns }: Table, path: string): Relation {
  if (rowCount > MOST_ROWS)
    throw new InputError(
      path,
      `has more than ${MOST_ROWS} rows, too many to send with each query. Put it in the database.`,
    );
  const entries = Array.from(columns, ([name, { domain, cells }], place) => {
    const column: ColumnSpec = { name, type: domain.type === "numeric" ? "numeric" : "text" };
    const write = (cell: unknown): string =>
      column.type === "numeric" ? dialect.double(toNumber(cell)) : dialect.text(storable(toKey(cell) ?? ""));
    return { column, cell: `given_${place}`, literal: (row: number) => write(cells[row]) };
  });
  // A list of rows cannot be empty, so it has one more, which is marked and left out.
  const rows = Array.from({ length: rowCount + 1 }, (_, row) => [
    String(Number(row < rowCount)),
    ...entries.map(({ literal }) => literal(row)),
  ]);
  const names = ["is_given", ...entries.map(({ cell }) => cell)];
  const stored = new Map(entries.map(({ column, cell }) => [column.name, computedColumn(dialect, column, cell)]));
  return {
    dialect,
    from: `(SELECT ${names.join(", ")} FROM ${dialect.literalRows(names, rows)} WHERE is_given = 1) AS given_rows`,
    names: [...stored.keys()],
    column: (name) => stored.get(name),
  };
}
