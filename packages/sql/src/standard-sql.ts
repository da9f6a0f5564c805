// What DuckDB and PostgreSQL have in common.
import type { CapRequest, CountedParts, Dialect, Sql } from "./engine.js";

export const quoteName = (name: string): Sql => `"${name.replaceAll('"', '""')}"`;

/** Gives a whole number from 0 that depends on the seed and the cells alone. */
type Hash = (seed: number, cells: readonly Sql[]) => Sql;

/** What follows FROM, for the rows of the groups that each person keeps. */
function inKeptGroups({ from, person: ids, columns, groups, seeds, alias }: CapRequest, hash: Hash): Sql {
  if (!groups) return from;
  const [person, carried] = [ids.join(", "), [...new Set([...ids, ...columns])].join(", ")];
  const [keys, rank] = [groups.places.map((place) => columns[place]), alias()];
  const order = [hash(seeds[0], [person, ...keys]), ...keys].join(", ");
  const ranked = `SELECT ${carried}, dense_rank() OVER (PARTITION BY ${person} ORDER BY ${order}) AS ${rank} FROM ${from}`;
  return `(${ranked}) AS ${alias()} WHERE ${rank} <= ${groups.most}`;
}

function countByWindows(request: CapRequest, hash: Hash, maxRowsPerGroup?: number): CountedParts {
  const { person: ids, columns, groups, alias } = request;
  const [person, carried] = [ids.join(", "), [...new Set([...ids, ...columns])].join(", ")];
  const [from, inAll] = [inKeptGroups(request, hash), alias()];
  if (maxRowsPerGroup === undefined || !groups)
    return {
      from: `(SELECT ${carried}, count(*) OVER (PARTITION BY ${person}) AS ${inAll} FROM ${from}) AS ${alias()}`,
      columns,
      inAll,
    };
  const [inGroup, place] = [alias(), alias()];
  const own = `(PARTITION BY ${[person, ...groups.places.map((at) => columns[at])].join(", ")})`;
  const numbered = `SELECT ${carried}, count(*) OVER ${own} AS ${inGroup}, row_number() OVER ${own} AS ${place} FROM ${from}`;
  const within = `count(CASE WHEN ${place} <= ${maxRowsPerGroup} THEN 1 END) OVER (PARTITION BY ${person})`;
  const counted = `SELECT ${carried}, ${inGroup}, ${within} AS ${inAll} FROM (${numbered}) AS ${alias()}`;
  return { from: `(${counted}) AS ${alias()}`, columns, inGroup, inAll };
}

/** Caps by window functions; see `capRows` for the rule. */
function capByWindows(request: CapRequest, hash: Hash): { from: Sql; columns: Sql[] } {
  const { person: ids, columns, maxRows, seeds, alias } = request;
  const [person, carried] = [ids.join(", "), [...new Set([...ids, ...columns])].join(", ")];
  const from = inKeptGroups(request, hash);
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
  hash: Hash,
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
    countRows: (request, maxRowsPerGroup) => countByWindows(request, hash, maxRowsPerGroup),
    cap: (request) => capByWindows(request, hash),
  };
}
