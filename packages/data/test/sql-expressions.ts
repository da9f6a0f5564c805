// Expressions on text and dates, with rows to try them on. `first` and `last` hold days since 1970.
import { isoDays } from "@hushstat/data/internal";

const TIMES = [
  ...["2026-01-01", "2026-01-31T23:59:59.999", "2024-02-29T12:30:15.5", "2021-01-03T01:00", "2020-12-31", "2000-02-29"],
  ...["1900-03-01", "1969-12-31T23:00", "2026-03-31T08:00", "2026-01-08", null],
];
const WORDS = ["/shop/Cart", "/shop", "50% off", "a_b", "aXb", "é😀z", "a.b", "line\nend", "12", "(x|y)*", null];

export const EXPRESSION_COLUMNS = new Map(
  [
    { name: "n", type: "numeric" },
    { name: "first", type: "numeric", date: true },
    { name: "last", type: "numeric", date: true },
    { name: "page", type: "text" },
    { name: "other", type: "text" },
    { name: "kind", type: "categorical", levels: ["Big box", "small box", "bag"] },
  ].map((column) => [column.name, column]),
);

export const EXPRESSION_ROWS = Array.from({ length: 33 }, (_, n) => ({
  n,
  first: isoDays(TIMES[n % 11]) ?? null,
  last: isoDays(TIMES[(n + 9 * Math.floor(n / 11)) % 11]) ?? null,
  page: WORDS[n % 11],
  other: WORDS[(n + Math.floor(n / 11)) % 11],
  kind: ["Big box", "small box", "bag", null][n % 4],
}));

const each = (kind, ...texts) => texts.map((text) => [text, kind]);
const FIELDS = "year quarter month week day hour minute dow isodow doy isoyear".split(" ");
const UNITS = "year quarter month week day hour minute second".split(" ");

/** Each with what it gives. Every one means the same in DuckDB. */
export const EXPRESSIONS = [
  ...each("number", ...FIELDS.map((field) => `extract(${field} FROM "first")`)),
  ...each("number", ...UNITS.map((unit) => `date_trunc('${unit}', "first")`)),
  ...each(
    "number",
    ...["year", "quarter", "month", "week", "day", "hour"].map((unit) => `date_diff('${unit}', "first", "last") / 100`),
  ),
  ...each(
    "number",
    `"first" + INTERVAL '1 month'`,
    `"first" - INTERVAL '1' YEAR`,
    `INTERVAL '1 year 1 month 90 minutes' + "first"`,
    `"first" + n * INTERVAL '1 day'`,
    `"first"::date - "last"::date`,
    `"first"::date + 3`,
    `extract(epoch FROM "last" - "first") / 86400`,
    `extract(day FROM "last" - "first")`,
    `coalesce("first", DATE '2026-02-01')`,
    `greatest("first", "last")`,
    "length(page)",
    "length(kind)",
  ),
  ...each(
    "condition",
    `"last" <= "first" + INTERVAL '7 days'`,
    `"last" - "first" < INTERVAL '7 days'`,
    `"first" BETWEEN '2024-01-01' AND DATE '2026-01-01' + INTERVAL '1' MONTH`,
    ...["/shop%", "%a%t", "a_b", "a.b", "___", "line_end", "(x|y)*", "%", ""].map(
      (pattern) => `page LIKE '${pattern}'`,
    ),
    "page NOT ILIKE '%CART'",
    "kind ILIKE 'b%'",
    "starts_with(page, '50%')",
    "page = other",
    "page <> kind",
    "page IN (other, 'a_b')",
    "lower(page) NOT IN ('axb', '12')",
    "kind IN ('bag', 'Big box')",
    "n IN (1, 2, 3, 5, NULL)",
    "coalesce(page, '') = ''",
    "left(page, 2) IS NULL",
  ),
  ...each(
    "text",
    "lower(page)",
    "upper(kind)",
    "substring(page FROM 2 FOR 2)",
    "substr(page, 3)",
    "split_part(page, '/', 3)",
    "split_part(kind, ' ', 2)",
    "page || '-' || kind",
    "kind || '/' || kind",
    "concat(page, '-', kind)",
    "coalesce(page, kind, 'none')",
    "nullif(page, other)",
    "CASE WHEN n < 9 THEN page WHEN n < 20 THEN lower(kind) END",
  ),
];
