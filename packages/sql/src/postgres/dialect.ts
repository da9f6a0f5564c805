// PostgreSQL raises an error where IEEE arithmetic gives 0 or an infinity, so each such step is guarded.
import { ANY_RUN } from "@hushstat/data/internal";
import type { Dialect, Sql, StoredColumn } from "../engine.js";
import { choose, double, quoteName, standardSql } from "../standard-sql.js";
import { DAY_MILLISECONDS, DECIMAL, INFINITIES, LONGEST_COMPOSED, LONGEST_NUMBER, PADDING } from "../text-rules.js";

/** This form means the same whatever `standard_conforming_strings` says. */
const text = (value: string): Sql => `E'${value.replaceAll("\\", "\\\\").replaceAll("'", "''")}'`;
const trim = (cell: Sql): Sql => `btrim(${cell}, ${text(PADDING)})`;

export const postgresDialect: Dialect = {
  ...standardSql((seed, cells) => `(hashtextextended(concat_ws(',', ${cells.join(", ")}), ${seed}) & ${2 ** 52 - 1})`),
  name: "PostgreSQL",
  fence: "OFFSET 0",
  mostOutputs: 1600,
  text,
  multiply(number, factor) {
    if (factor >= 1) return `(${number} * ${double(factor)})`;
    return choose(`abs(${number}) < ${double(2 ** -1000 / factor)}`, double(0), `${number} * ${double(factor)}`);
  },
  pick: (index, values) => `('{${values.join(",")}}'::float8[])[${index} + 1]`,
  lookup(cell, entries, otherwise) {
    const object = JSON.stringify(Object.fromEntries([...entries].map(([key, value]) => [key, String(value)])));
    return `coalesce((${text(object)}::jsonb ->> ${cell})::float8, ${otherwise})`;
  },
  tidy: (cell) =>
    choose(`octet_length(${trim(cell)}) > ${LONGEST_COMPOSED}`, trim(cell), `normalize(${trim(cell)}, NFC)`),
  lower: (cell) => `lower(${cell} COLLATE "C")`,
  upper: (cell) => `upper(${cell} COLLATE "C")`,
  like(cell, pattern) {
    const written = pattern.map((part) =>
      typeof part === "string" ? part.replace(/[%_\\]/, "\\$&") : part === ANY_RUN ? "%" : "_",
    );
    return `(${cell} COLLATE "C" LIKE ${text(written.join(""))})`;
  },
  integerText: (integer) => `((${integer})::text COLLATE "C")`,
  fromText,
};

/** From here on a number rounds to infinity, and up to 2^-1075 it rounds to 0. */
const OVERFLOW = 2n ** 1024n - 2n ** 970n;
const UNDERFLOW = `${5n ** 1075n}e-1075`;

const fromNumeric = (cell: Sql): Sql =>
  `CASE WHEN ${cell} = 'NaN' THEN NULL WHEN abs(${cell}) >= ${OVERFLOW} THEN sign(${cell})::float8 * ${double(Infinity)} ` +
  `WHEN abs(${cell}) <= ${UNDERFLOW} THEN 0 ELSE ${cell}::float8 END`;

function fromText(cell: Sql): Sql {
  const trimmed = trim(cell);
  // An exponent of five digits would overflow even the type numeric.
  const numeric = `regexp_replace(${trimmed}, '([eE][+-]?)0*[1-9][0-9]{4,}$', ${text("\\1")} || '09999')::numeric`;
  return (
    `CASE WHEN ${cell} ~ '^-?[0-9]{1,20}([.][0-9]{1,20})?$' THEN ${cell}::text::float8 ` +
    `WHEN length(${trimmed}) <= ${LONGEST_NUMBER} AND ${trimmed} ~ '${DECIMAL}' THEN ${fromNumeric(numeric)} ` +
    `ELSE ${postgresDialect.lookup(postgresDialect.lower(trimmed), INFINITIES, "NULL")} END`
  );
}

const asDouble = (cell: Sql): Sql => `${cell}::float8`;
const asText = (cell: Sql): Sql => `(coalesce(${cell}::text, '') COLLATE "C")`;
const asDays = (cell: Sql): Sql => `(floor(extract(epoch FROM ${cell}) * 1000)::float8 / ${DAY_MILLISECONDS})`;

/**
 * How to read a column, by the name and the category of its type in `pg_type`. `equality` is the cast or the collation
 * under which it takes different texts for equal, if there is one.
 */
export function postgresColumn(
  name: string,
  type: string,
  category: string,
  equality?: Sql | null,
): StoredColumn | string {
  const cell = quoteName(name);
  if (/^int[248]$/.test(type))
    return { storage: "integer", integerType: "within 64 bits", cell, number: asDouble, text: asText };
  if (/^float[48]$/.test(type)) return { storage: "float", cell, number: asDouble };
  if (/^timestamp(tz)?$/.test(type)) return { storage: "time", cell, number: asDays };
  if (type === "bool") return { storage: "label", cell, number: (own) => `${own}::int::float8`, text: asText };
  if (type === "uuid") return { storage: "label", cell, number: () => double(NaN), text: asText };
  if (type === "bytea") {
    return { storage: "label", cell, number: () => double(NaN), text: (own) => asText(`encode(${own}, 'hex')`) };
  }
  if (type === "date") return { storage: "time", cell, number: asDays, text: asText };
  if (type === "numeric") {
    // 1.0 and 1.00 are equal, so their texts must be too.
    const plain = (own: Sql): Sql => asText(`trim_scale(nullif(${own}, 'NaN'))`);
    return { storage: "decimal", cell, number: fromNumeric, text: plain };
  }
  if (category !== "S" && category !== "E") return type;
  const stored = { storage: "text", cell: `(${cell}::text COLLATE "C")`, number: fromText, text: asText } as const;
  if (!equality) return stored;
  return { ...stored, id: (tidied) => `min(${tidied}) OVER (PARTITION BY (${tidied})${equality})` };
}
