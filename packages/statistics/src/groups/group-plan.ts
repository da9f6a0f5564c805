// Grouping by a plan's columns. Several columns make one key.
import { InputError, type Cells, type ColumnSpec, type Level } from "@hushstat/core";
import { toKey } from "@hushstat/mechanisms";

export const SEPARATOR = " / ";

/** Every combination of the columns' levels, or nothing if one of them is text. */
export function declaredKeys(columns: readonly ColumnSpec[]): readonly Level[] | undefined {
  const lists = columns.flatMap((column) => (column.type === "categorical" ? [column.levels] : []));
  if (lists.length < columns.length) return undefined;
  if (lists.reduce((size, levels) => size * levels.length, 1) > 1e6) {
    throw new InputError("group", "has over a million combinations. Declare a column as text to find those in use.");
  }
  return lists.reduce((keys, levels) => keys.flatMap((key) => levels.map((level) => `${key}${SEPARATOR}${level}`)));
}

/** Each row's key, which is blank if any of its parts is. */
export function joinedKeys(columns: readonly Cells[]): Cells {
  if (columns.length === 1) return columns[0];
  return Array.from(columns[0], (_, row) => {
    const parts = columns.map((cells) => toKey(cells[row]));
    return parts.includes(undefined) ? null : parts.join(SEPARATOR);
  });
}
