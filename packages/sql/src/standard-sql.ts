// What DuckDB and PostgreSQL have in common.
import type { CapRequest, Dialect, Sql } from "./engine.js";

export const quoteName = (name: string): Sql => `"${name.replaceAll('"', '""')}"`;

/**
 * Caps by window functions; see `capRows` for the rule. `hash` gives a whole number from 0 that depends on the seed and
 * the cells alone.
 */
function capByWindows(
  { from, person: ids, columns, maxRows, groups, seeds, alias }: CapRequest,
  hash: (seed: number, cells: readonly Sql[]) => Sql,
): { from: Sql; columns: Sql[] } {
  const [person, carried] = [ids.join(", "), [...new Set([...ids, ...columns])].join(", ")];
  if (groups) {
    const [keys, rank] = [groups.places.map((place) => columns[place]), alias()];
    const order = [hash(seeds[0], [person, ...keys]), ...keys].join(", ");
    const ranked = `SELECT ${carried}, dense_rank() OVER (PARTITION BY ${person} ORDER BY ${order}) AS ${rank} FROM ${from}`;
    from = `(${ranked}) AS ${alias()} WHERE ${rank} <= ${groups.most}`;
  }
  const [place, count] = [alias(), alias()];
  const order = columns.length > 0 ? `ORDER BY ${columns.join(", ")}` : "";
  const own = `(PARTITION BY ${person} ${order} ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)`;
  const numbered = `SELECT ${carried}, row_number() OVER own AS ${place}, count(*) OVER own AS ${count} FROM ${from} WINDOW own AS ${own}`;
  const isKept = `(${place} * ${maxRows} + ${hash(seeds[1], [person])}) % ${count} < ${maxRows}`;
  return { from: `(${numbered}) AS ${alias()} WHERE ${isKept}`, columns: [...columns] };
}

/** A double's text is the shortest that reads back as the same double, which both engines parse exactly. */
export const double = (value: number): Sql => `'${value}'::float8`;

export const choose = (condition: Sql, then: Sql, otherwise: Sql): Sql =>
  `CASE WHEN ${condition} THEN ${then} ELSE ${otherwise} END`;

export function standardSql(
  hash: (seed: number, cells: readonly Sql[]) => Sql,
): Omit<Dialect, "name" | "text" | "multiply" | "pick" | "lookup" | "tidy" | "lower" | "upper" | "like" | "fromText"> {
  return {
    length: (text) => `length(${text})::float8`,
    substring: (text, start, length) => `substr(${text}, ${start}${length === undefined ? "" : `, ${length}`})`,
    piece: (text, separator, place) => `split_part(${text}, chr(${separator.charCodeAt(0)}), ${place})`,
    integerText: (integer) => `(${integer})::text`,
    literalRows: (names, rows) =>
      `(VALUES (${rows.map((row) => row.join(", ")).join("), (")})) AS given(${names.join(", ")})`,
    rowNumber: "row_number() OVER ()",
    blank: "NULL::float8",
    double,
    choose,
    // In both engines NaN equals itself.
    isBlank: (number) => `(${number} IS NULL OR ${number} = ${double(NaN)})`,
    truncate: (number) => `trunc(${number})::bigint`,
    // The total of a bigint has 128 bits or more.
    sum: (integer) => ({ parts: [`sum(${integer})`], total: ([total]) => total }),
    countDistinct: (cell, condition) => `count(DISTINCT CASE WHEN ${condition} THEN ${cell} END)`,
    cap: (request) => capByWindows(request, hash),
  };
}
