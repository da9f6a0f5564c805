// The keys of groups. Several columns make one key, which is shown joined, and which stays apart from every other list.
import { InputError, type ColumnSpec, type Level } from "@hushstat/core";

const SEPARATOR = " / ";

/** A group's key as it is shown. */
export const keyOf = (parts: readonly Level[]): Level => (parts.length === 1 ? parts[0] : parts.join(SEPARATOR));

/** Numbers by size, then all else as text by code unit, which is the same in every locale. */
export function compareKeys(first: Level, second: Level): number {
  if (typeof first === "number" && typeof second === "number") return first - second;
  if (typeof first === "number" || typeof second === "number") return typeof first === "number" ? -1 : 1;
  return String(first) < String(second) ? -1 : Number(String(first) > String(second));
}

/** Each column's levels, or nothing if one of them is text. */
export function declaredLevels(columns: readonly ColumnSpec[]): (readonly Level[])[] | undefined {
  const lists = columns.flatMap((column) => (column.type === "categorical" ? [column.levels] : []));
  if (lists.length < columns.length) return undefined;
  if (lists.reduce((size, levels) => size * levels.length, 1) <= 1e6) return lists;
  throw new InputError("group", "has over a million combinations. Declare a column as text to find those in use.");
}

/** Every list of one value for each column that is shown as this key. */
export function partsOf(key: string, [column, ...others]: readonly ColumnSpec[]): string[][] {
  const fits = (part: string): boolean =>
    column.type !== "categorical" || column.levels.some((level) => String(level) === part);
  if (others.length === 0) return fits(key) ? [[key]] : [];
  const pieces = key.split(SEPARATOR);
  return pieces.slice(1).flatMap((_, cut) => {
    const first = pieces.slice(0, cut + 1).join(SEPARATOR);
    return fits(first) ? partsOf(pieces.slice(cut + 1).join(SEPARATOR), others).map((rest) => [first, ...rest]) : [];
  });
}
