import type { Dialect, Sql, StoredColumn } from "../engine.js";
import { choose, double, quoteName, standardSql } from "../standard-sql.js";
import {
  DAY_MILLISECONDS,
  DECIMAL,
  INFINITIES,
  LONGEST_COMPOSED,
  LONGEST_NUMBER,
  PADDING,
  patternForRe2,
} from "../text-rules.js";

const text = (value: string): Sql => `'${value.replaceAll("'", "''")}'`;
const pick = (index: Sql, values: readonly number[]): Sql => `('[${values.join(",")}]'::float8[])[${index} + 1]`;

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const PADS = `[\\x00${Array.from(PADDING, (space) => `\\x{${space.charCodeAt(0).toString(16)}}`).join("")}]+`;
const trim = (cell: Sql): Sql => `regexp_replace(${cell}, '^${PADS}|${PADS}$', '', 'g')`;
/** Most text is printable ASCII without padding, which is quick to tell. */
const isPlain = (cell: Sql): Sql => `regexp_full_match(${cell}, '[!-~]([ -~]*[!-~])?')`;

export const duckDbDialect: Dialect = {
  ...standardSql((seed, cells) => `(hash(xor(hash(${cells.join(", ")}), ${seed}::ubigint)) >> 12)::bigint`),
  name: "DuckDB",
  text,
  multiply: (number, factor) => `(${number} * ${double(factor)})`,
  pick,
  lookup(cell, entries, otherwise) {
    // A cast to an enum is a lookup in a hash table.
    const place = `enum_code(TRY_CAST(${cell} AS ENUM(${Array.from(entries.keys(), text).join(", ")})))::bigint`;
    return `coalesce(${pick(place, [...entries.values()])}, ${otherwise})`;
  },
  tidy(cell) {
    const composed = choose(`strlen(${trim(cell)}) > ${LONGEST_COMPOSED}`, trim(cell), `nfc_normalize(${trim(cell)})`);
    return choose(isPlain(cell), cell, composed);
  },
  lower: (cell) => `translate(${cell}, '${LETTERS}', '${LETTERS.toLowerCase()}')`,
  upper: (cell) => `translate(${cell}, '${LETTERS.toLowerCase()}', '${LETTERS}')`,
  // DuckDB's own LIKE goes back over a text once for each `%`.
  like: (cell, pattern) => `regexp_full_match(${cell}, ${text(patternForRe2(pattern))}, 's')`,
  fromText,
};

/** Decimal text as a double. The cast alone would also take forms such as 1_000. */
export function fromText(cell: Sql): Sql {
  const parse = (own: Sql): Sql =>
    `CASE WHEN strlen(${own}) <= ${LONGEST_NUMBER} AND regexp_matches(${own}, '${DECIMAL}') THEN TRY_CAST(${own} AS float8) END`;
  return `coalesce(${parse(cell)}, ${parse(trim(cell))}, ${duckDbDialect.lookup(`lower(${trim(cell)})`, INFINITIES, "NULL")})`;
}

export const asText = (cell: Sql): Sql => `coalesce(${cell}::varchar, '')`;
const asDouble = (cell: Sql): Sql => `${cell}::float8`;
/** The direct cast of a wide number rounds twice. */
const throughText = (cell: Sql): Sql => `${cell}::varchar::float8`;
const unlessEndless = (cell: Sql, days: Sql): Sql =>
  choose(`isinf(${cell})`, `TRY_CAST(${cell}::varchar AS float8)`, days);
export const timeAsDays = (cell: Sql): Sql =>
  unlessEndless(cell, `(floor(TRY(epoch_us(${cell})) / 1000) / ${DAY_MILLISECONDS})`);

const textColumn = (name: string): StoredColumn => ({
  storage: "text",
  cell: `(${quoteName(name)} COLLATE "binary")`,
  number: fromText,
  text: asText,
});

/** How to read a column, by the name of its type. */
export function duckDbColumn(name: string, type: string): StoredColumn | string {
  const cell = quoteName(name);
  if (/^U?((TINY|SMALL|BIG|HUGE)INT|INTEGER)$/.test(type))
    return {
      storage: "integer",
      integerType: type.includes("HUGE") ? type : "within 64 bits",
      cell,
      number: type.includes("HUGE") ? throughText : asDouble,
      text: asText,
    };
  if (type === "DOUBLE" || type === "FLOAT") return { storage: "float", cell, number: asDouble };
  if (type === "BOOLEAN") return { storage: "label", cell, number: asDouble, text: asText };
  if (type === "UUID") return { storage: "label", cell, number: () => double(NaN), text: asText };
  if (type === "BLOB")
    return { storage: "label", cell, number: () => double(NaN), text: (own) => asText(`hex(${own})`) };
  if (type === "DATE") {
    const days = (own: Sql): Sql => unlessEndless(own, `(${own} - DATE '1970-01-01')::float8`);
    return { storage: "time", cell, number: days, text: asText };
  }
  if (/^TIMESTAMP(_N?M?S| WITH TIME ZONE)?$/.test(type)) return { storage: "time", cell, number: timeAsDays };
  const digits = /^DECIMAL\((\d+),\d+\)$/.exec(type)?.[1];
  if (digits) {
    const plain = (own: Sql): Sql => `regexp_replace(${asText(own)}, '[.]0*$|([.][0-9]*[1-9])0+$', '\\1')`;
    return { storage: "decimal", cell, number: Number(digits) > 15 ? throughText : asDouble, text: plain };
  }
  if (/^ENUM\(.*\)$/s.test(type))
    return { storage: "text", cell, number: (own) => fromText(asText(own)), text: asText };
  // The name of a nested type can list values.
  if (type !== "VARCHAR") return type.replace(/\(.*\)/s, "");
  return textColumn(name);
}

/** A column of text under a collation that takes different texts for equal, such as NOCASE. */
export function collatedColumn(name: string): StoredColumn {
  // Joining an empty piece of the cell to a text gives that text the cell's collation.
  const id: StoredColumn["id"] = (tidied, carry) =>
    `min(${tidied}) OVER (PARTITION BY left(${carry(quoteName(name))}, 0) || decode(encode(${tidied})))`;
  return { ...textColumn(name), id };
}
