// ClickHouse from 18.16 on. It computes both branches of a choice, has no window functions, and lets integers wrap.
import type { Dialect, Sql, StoredColumn } from "../engine.js";
import { DAY_MILLISECONDS, DECIMAL, INFINITIES, LONGEST_NUMBER, PADDING, patternForRe2 } from "../text-rules.js";
import { capByArrays, countByArrays } from "./caps.js";

const quoteWith = (mark: string, value: string): Sql =>
  mark + value.replaceAll("\\", "\\\\").replaceAll(mark, `\\${mark}`) + mark;
export const quoteName = (name: string): Sql => quoteWith("`", name);
const text = (value: string): Sql => quoteWith("'", value);

const LEAST_NORMAL = 2 ** -1022;

function double(value: number): Sql {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  // The parser refuses subnormal literals.
  if (value !== 0 && Math.abs(value) < LEAST_NORMAL) return `(${double(value * 2 ** 64)} * ${double(2 ** -64)})`;
  return value.toExponential();
}

/** New servers fail on a choice between equal constants, which they take for a constant only some of the time. */
const choose = (condition: Sql, then: Sql, otherwise: Sql): Sql =>
  then === otherwise ? `materialize(${then})` : `if(${condition}, ${then}, ${otherwise})`;
const doubles = (values: Iterable<number>): Sql => `[${Array.from(values, double).join(", ")}]`;

/** Integers below this add up within 64 bits over 2^37 rows. */
const LIMB_BITS = 26;
const PADDED_ENDS = text(`^[\\x00${PADDING}]+|[\\x00${PADDING}]+$`);

export const clickHouseDialect: Dialect = {
  name: "ClickHouse",
  isFlat: true,
  isEager: true,
  blank: "nan",
  naturalLog: "log",
  text,
  double,
  choose,
  isBlank: (number) => `isNaN(${number})`,
  multiply: (number, factor) => `(${number} * ${double(factor)})`,
  truncate: (number) => `toInt64(${number})`,
  // Indexing a constant array would copy it for each row.
  pick: (index, values) =>
    `transform(${index}, CAST([${[...values.keys()].join(", ")}] AS Array(Int64)), ${doubles(values)}, ${double(0)})`,
  lookup: (cell, entries, otherwise) =>
    `transform(${cell}, [${Array.from(entries.keys(), text).join(", ")}], ${doubles(entries.values())}, ${otherwise})`,
  tidy: (cell) => `replaceRegexpAll(${cell}, ${PADDED_ENDS}, '')`,
  lower: (cell) => `lower(${cell})`,
  upper: (cell) => `upper(${cell})`,
  length: (cell) => `toFloat64(lengthUTF8(${cell}))`,
  // The substringUTF8 of old servers can cut a character in two.
  substring: (cell, start, length) => `extract(${cell}, '(?s)^.{${start - 1}}(.{0,${length ?? ""}})')`,
  piece: (cell, separator, place) => `splitByChar(${text(separator)}, ${cell})[${place}]`,
  // The outer choice keeps the server from searching for what it takes to be a required part, which it can get wrong.
  like: (cell, pattern) => `match(${cell}, ${text(`(?s)^(?:${patternForRe2(pattern)})$|^\\b\\B`)})`,
  fromText,
  integerText: (integer) => `toString(${integer})`,
  literalRows(names, rows) {
    const list = names.map((name, at) => `tupleElement(entry, ${at + 1}) AS ${name}`).join(", ");
    return `(SELECT ${list} FROM (SELECT arrayJoin([${rows.map((row) => `tuple(${row.join(", ")})`).join(", ")}]) AS entry))`;
  },
  rowNumber: "rowNumberInAllBlocks()",
  allMatches: "ALL",
  wellFormed: (cell) => `convertCharset(${cell}, 'utf-8', 'utf-8')`,
  sum(integer, size) {
    if (size < 2 ** LIMB_BITS) return { parts: [`sum(${integer})`], total: ([total]) => total };
    // The first part is right modulo 2^64, and the second comes within 2^63 of the total.
    return {
      parts: [`sum(${integer})`, `sum(bitShiftRight(${integer}, ${LIMB_BITS}))`],
      total([wrapped, high]) {
        const near = high << BigInt(LIMB_BITS);
        return near + BigInt.asIntN(64, wrapped - near);
      },
    };
  },
  countDistinct: (cell, condition) => `uniqExactIf(${cell}, ${condition})`,
  output: (value) => `toString(${value})`,
  cap: capByArrays,
  countRows: countByArrays,
};

/** For servers that have `xxHash64` and `bitCount`. Whole numbers are hashed as 64-bit integers, as in memory. */
export const sketchCell: Dialect["sketchCell"] = (item, isNumber, { buckets, precision }) => {
  const isWhole = `${item} = floor(${item}) AND ${item} >= ${double(-(2 ** 63))} AND ${item} < ${double(2 ** 63)}`;
  const ofWhole = `xxHash64(toInt64(${choose(isWhole, item, double(0))}))`;
  const hashed = isNumber ? choose(isWhole, ofWhole, `xxHash64(${item})`) : `xxHash64(${item})`;
  const stopped = `bitOr(${hashed}, toUInt64(${1n << BigInt(precision - 1)}))`;
  const level = `(bitCount(bitXor(${stopped}, toUInt64(${stopped} - 1))) - 1)`;
  return `(toFloat64(${level}) * ${buckets} + toFloat64(bitShiftRight(${hashed}, ${64 - Math.log2(buckets)})))`;
};

const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** The old parser can miss the nearest double. Up to 15 digits and their power of ten are exact, so one division hits it. */
function fromText(cell: Sql): Sql {
  const { tidy, lookup, lower, pick } = clickHouseDialect;
  const trimmed = tidy(cell);
  const unsigned = `replaceRegexpOne(${trimmed}, '^[+]', '')`;
  const digits = `replaceOne(${unsigned}, '.', '')`;
  const decimals = `toInt64(length(extract(${trimmed}, '[.]([0-9]*)$')))`;
  const exact = `toFloat64(toInt64OrZero(${digits})) / ${pick(decimals, POWERS_OF_TEN)}`;
  const isShort = `match(${digits}, '^-?[0-9]{1,${EXACT_DIGITS}}$')`;
  const isDecimal = `length(${trimmed}) <= ${LONGEST_NUMBER} AND match(${trimmed}, '${DECIMAL}')`;
  // It also takes 0 times a huge power of ten for NaN.
  const long = `ifNull(toFloat64OrNull(replaceRegexpOne(${unsigned}, '^-?[0.]*[eE].*', '0')), nan)`;
  const parsed = choose(isShort, exact, long);
  return choose(isDecimal, parsed, lookup(lower(trimmed), INFINITIES, "nan"));
}

/** Old servers fail to write an enum's text, if the 0 that lies under a NULL has none. */
function enumText(cell: Sql, declared: string): Sql {
  const entries = [...declared.matchAll(/('(?:[^'\\]|\\.)*') = (-?\d+)/gs)];
  const [labels, codes] = [1, 2].map((part) => entries.map((entry) => entry[part]).join(", "));
  return `transform(toInt64(ifNull(toInt32(${cell}), ${2 ** 16})), CAST([${codes}] AS Array(Int64)), [${labels}], '')`;
}

/** In hexadecimal: a control character that is not white space, or a NUL with something else after it. */
const BINARY = "^(..)*(0[1-8EF]|1.|00(0[^0]|[^0].))";

/** How to read a column, by the name of its type. */
export function clickHouseColumn(name: string, declared: string): StoredColumn | string {
  const [, nullable, type] = /^(?:LowCardinality\()?(Nullable\()?(\w*)/.exec(declared) ?? [];
  const cell = quoteName(name);
  const orElse = (value: Sql, blank: Sql): Sql => (nullable ? `ifNull(${value}, ${blank})` : value);
  const number = (own: Sql): Sql => orElse(`toFloat64(${own})`, "nan");
  const asText = (own: Sql): Sql => orElse(`toString(${own})`, "''");
  if (/^U?Int\d+$/.test(type)) return { storage: "integer", integerType: declared, cell, number, text: asText };
  if (/^Float\d+$/.test(type)) return { storage: "float", cell, number };
  if (/^Decimal\d*$/.test(type)) {
    const plain = (own: Sql): Sql => `replaceRegexpOne(${asText(own)}, '[.]0*$|([.][0-9]*[1-9])0+$', '\\\\1')`;
    return { storage: "decimal", cell, number, text: plain };
  }
  if (type === "Bool") return { storage: "label", cell, number, text: asText };
  if (/^(UUID|IPv[46])$/.test(type)) return { storage: "label", cell, number: () => "materialize(nan)", text: asText };
  if (/^Date(32)?$/.test(type)) {
    const day = (own: Sql): Sql => `replaceOne(${asText(own)}, '0000-00-00', '1970-01-01')`;
    return { storage: "time", cell, number, text: day };
  }
  if (type === "DateTime") return { storage: "time", cell, number: (own) => `(${number(own)} / 86400)` };
  if (type === "DateTime64") {
    // Scaling a coarser time up to whole milliseconds can overflow.
    const isCoarse = /DateTime64\([012]\b/.test(declared);
    const milliseconds = (own: Sql): Sql =>
      isCoarse ? `round(${number(own)} * 1000)` : number(`toUnixTimestamp64Milli(${own})`);
    return { storage: "time", cell, number: (own) => `(${milliseconds(own)} / ${DAY_MILLISECONDS})` };
  }
  if (!/^(String|FixedString|Enum\d+)$/.test(type)) return declared;
  const written = type.startsWith("Enum") ? (own: Sql): Sql => enumText(own, declared) : asText;
  // A string may hold a binary id, whose bytes are not padding. A control character gives that away.
  const id: StoredColumn["id"] = (tidied, carry) => {
    const bytes = `hex(${written(carry(cell))})`;
    return choose(`match(${bytes}, ${text(BINARY)})`, `concat(unhex('00'), ${bytes})`, tidied);
  };
  return { storage: "text", cell, number: (own) => fromText(written(own)), text: written, id };
}
