// Seeded queries on the shop, in the SQL that Hushstat and DuckDB both read.
import { insecureSeededRandom } from "@hushstat/core";

/** What an expression can name. `numbers` all have bounds. */
interface Columns {
  readonly ids: readonly string[];
  readonly numbers: readonly string[];
  readonly dates: readonly string[];
  readonly keys: readonly string[];
  readonly tests: readonly string[];
  /** Keys that must be found in the data. */
  readonly texts?: readonly string[];
}

const users = (as: string): Columns => ({
  ids: [`${as}.id`],
  numbers: [`${as}.age`],
  dates: [`${as}.joined`],
  keys: [
    `${as}.country`,
    `${as}.plan`,
    `floor(${as}.age / 10)`,
    `lower(${as}.country)`,
    `coalesce(${as}.country, 'none')`,
  ],
  tests: [
    `${as}.country IN ('DE', 'US')`,
    `${as}.plan = 'paid'`,
    `${as}.country IS NULL`,
    `${as}.country <> 'FR'`,
    `${as}.id % 3 = 1`,
  ],
});
const orders = (as: string): Columns => ({
  ids: [`${as}.user_id`],
  numbers: [`${as}.amount`, `${as}.discount`],
  dates: [`${as}.day`],
  keys: [`${as}.discount`, `floor(${as}.amount / 100) * 100`, `sign(${as}.discount)`],
  tests: [`${as}.amount IS NOT NULL`, `${as}.amount BETWEEN 50 AND 3e2`],
});
const events = (as: string): Columns => ({
  ids: [`${as}.user_id`],
  numbers: [`${as}.number`],
  dates: [`${as}.day`],
  keys: [`${as}.kind`, `${as}.page LIKE '/docs%'`],
  texts: [`${as}.page`, `upper(${as}.page)`],
  tests: [`${as}.kind <> 'view'`, `${as}.page NOT LIKE '/docs/_'`, `length(${as}.page) > 1`, `${as}.page = '/'`],
});
const countries: Columns = {
  ids: [],
  numbers: ["c.tax"],
  dates: [],
  keys: ["c.name", "c.zone", "c.code"],
  tests: ["c.zone = 'EU'", "c.name LIKE '%e'"],
};
const only = (own: Partial<Columns>): Columns => ({ ids: [], numbers: [], dates: [], keys: [], tests: [], ...own });

/** A query, and the aliases of its keys. */
export interface RandomQuery {
  readonly sql: string;
  readonly keys: readonly string[];
  /** Its keys pass a threshold. This query gives the number of people in each group. */
  readonly peopleSql?: string;
  readonly isOrdered: boolean;
}

export function randomQuery(seed: number): RandomQuery {
  const random = insecureSeededRandom(seed);
  const pick = <Value>(values: readonly Value[]): Value => values[random.below(values.length)];
  const chance = (share: number): boolean => random.uniform() < share;
  const make = <Value>(...makers: (() => Value)[]): Value => pick(makers)();

  const number = (from: Columns, depth = 2): string => {
    if (depth === 0 || chance(0.4)) return pick(from.numbers);
    const inner = (): string => number(from, depth - 1);
    return make(
      () => `(${inner()} ${pick(["+", "-", "*"])} ${inner()})`,
      () => `(${inner()}-${1 + random.below(9)}) / 4`,
      () => `COALESCE(${inner()}, ${random.below(5)})`,
      () => `${pick(["LEAST", "GREATEST"])}(${inner()}, ${random.below(60)})`,
      () => `abs(${inner()})`,
      () => `CASE WHEN ${test(from, 0)} THEN ${inner()} ${pick(["", "ELSE 0 ", `ELSE ${inner()} `])}END`,
      () => `extract(${pick(["month", "dow", "day"])} FROM ${pick(from.dates)})`,
      () => `(${pick(from.dates)} - ${pick(from.dates)})`,
    );
  };
  const test = (from: Columns, depth = 1): string =>
    make(
      () => pick(from.tests),
      () => `${number(from, depth)} ${pick(["<", "<=", ">", ">="])} ${random.below(60)}`,
      () => `${pick(from.dates)} ${pick(["<", ">="])} DATE '2026-0${2 + random.below(2)}-1${random.below(9)}'`,
      () =>
        depth > 0
          ? `(${test(from, 0)} ${pick(["AND", "OR"])} ${pick(["", "NOT "])}(${test(from, 0)}))`
          : pick(from.tests),
    );
  const maybe = (word: string, from: Columns): string => (chance(0.5) ? ` ${word} ${test(from)}` : "");
  const join = (): string => pick(["JOIN", "LEFT JOIN"]);
  const perPerson = (): string =>
    `SELECT o.user_id, COUNT(*) AS orders, SUM(${number(orders("o"), 1)}) AS total, AVG(o.amount) AS mean, MIN(o.day) AS first_day, ` +
    `MAX(o.discount) FILTER (WHERE ${test(orders("o"))}) AS best, BOOL_OR(${test(orders("o"))}) AS ever FROM orders o${maybe("WHERE", orders("o"))} ` +
    `GROUP BY o.user_id${chance(0.3) ? " HAVING COUNT(*) > 1" : ""}`;
  const totals = only({
    ids: ["t.user_id"],
    numbers: ["LEAST(t.orders, 5)", "GREATEST(LEAST(t.total, 900), -900)", "t.mean", "t.best"],
    dates: ["t.first_day"],
    keys: ["t.orders", "t.ever"],
    tests: ["t.ever", "t.orders > 2", "t.total > 300"],
  });

  const [before, tables, ...sides] = make<[string, string, ...Columns[]]>(
    () => ["", "orders o", orders("o")],
    () => ["", "events e", events("e")],
    () => [
      "",
      `users u ${join()} orders o ON o.user_id = u.id${maybe("AND", orders("o"))}${maybe("AND", users("u"))}`,
      users("u"),
      orders("o"),
    ],
    () => [
      "",
      `orders o ${join()} events e ON e.user_id = o.user_id AND ${pick(["e.day <= o.day", "e.day = o.day", "e.number < o.number"])}`,
      orders("o"),
      events("e"),
    ],
    () => ["", `events e JOIN events f USING (user_id, ${pick(["page", "kind"])})`, events("e"), events("f")],
    () => [
      "",
      `orders o JOIN users u ON u.id = o.user_id ${join()} countries c ON c.code = u.country`,
      orders("o"),
      users("u"),
      countries,
    ],
    () => [
      "",
      `countries c JOIN users u ON u.country = c.code LEFT JOIN events e ON u.id = e.user_id`,
      users("u"),
      countries,
      events("e"),
    ],
    () => ["", `(${perPerson()}) t`, totals],
    () => [`WITH t AS (${perPerson()}) `, `users u ${join()} t ON t.user_id = u.id`, users("u"), totals],
    () => [
      "WITH d AS (SELECT user_id, kind, COUNT(DISTINCT page) AS pages, COUNT(*) AS n, MAX(day) AS last_day FROM events GROUP BY user_id, kind) ",
      "d",
      only({
        ids: ["d.user_id"],
        numbers: ["LEAST(d.pages, 9)", "LEAST(d.n, 3)"],
        dates: ["d.last_day"],
        keys: ["d.kind", "d.pages"],
        tests: ["d.n > d.pages"],
      }),
    ],
  );
  const all = (key: keyof Columns): string[] => sides.flatMap((side) => side[key] ?? []);
  const from = {
    ids: all("ids"),
    numbers: all("numbers"),
    dates: all("dates"),
    keys: all("keys"),
    tests: all("tests"),
  };

  const within = (): string =>
    make(
      () =>
        `${pick(["", "NOT "])}EXISTS (SELECT 1 FROM events x WHERE x.user_id = ${from.ids[0]} AND x.day > ${pick(from.dates)}${maybe("AND", events("x"))})`,
      () => `${from.ids[0]} ${pick(["IN", "NOT IN"])} (SELECT x.user_id FROM orders x WHERE ${test(orders("x"))})`,
      () => `(${test(from)} OR ${from.ids[0]} IN (SELECT user_id FROM events GROUP BY user_id HAVING COUNT(*) > 5))`,
    );
  const conditions = [...(chance(0.5) ? [test(from)] : []), ...(chance(0.25) ? [within()] : [])];
  const rows = `FROM ${tables}${conditions.length > 0 ? ` WHERE ${conditions.join(" AND ")}` : ""}`;

  const text = all("texts").length > 0 && chance(0.25) ? [pick(all("texts"))] : [];
  const key = (): string =>
    make(
      () => pick(from.keys),
      () => pick(from.keys),
      () => `date_trunc('${pick(["month", "week"])}', ${pick(from.dates)})::date`,
      () => pick([pick(from.dates), `extract(dow FROM ${pick(from.dates)})`]),
      () => `CASE WHEN ${test(from)} THEN 'yes' ELSE 'no' END`,
    );
  const keys = [...new Set([...text, ...Array.from({ length: random.below(3 - text.length) }, key)])];
  const filter = (): string => (chance(0.25) ? ` FILTER (WHERE ${test(from)})` : "");
  const shared = number(from);
  const value = (): string => (chance(0.5) ? shared : number(from));
  const aggregate = (): string =>
    make(
      () => `COUNT(*)${filter()}`,
      () => `COUNT(${value()})${filter()}`,
      () => `COUNT(DISTINCT ${pick(from.ids)})${filter()}`,
      () => `COUNT(DISTINCT CASE WHEN ${test(from)} THEN ${pick(from.ids)} END)`,
      () => `SUM(${value()})${filter()}`,
      () => `AVG(${value()})${filter()}`,
      () => `${pick(["VARIANCE", "STDDEV", "VAR_POP", "STDDEV_POP"])}(${pick(from.numbers)})`,
      () => `100.0 * COUNT(*) FILTER (WHERE ${test(from)}) / COUNT(*)`,
    );
  const selected = keys.map((own, at) => `${own} AS k${at}`);
  const figures = Array.from({ length: 1 + random.below(3) }, (_, at) => `${aggregate()} AS a${at}`);
  const grouping =
    keys.length > 0 ? ` GROUP BY ${keys.map((own, at) => pick([own, `k${at}`, String(at + 1)])).join(", ")}` : "";
  const isOrdered = keys.length > 0 && text.length === 0 && chance(0.3);
  const order = keys.map((_, at) => `k${at} ${pick(["ASC", "DESC"])} NULLS ${pick(["FIRST", "LAST"])}`);
  const ending = isOrdered
    ? ` HAVING COUNT(*) > ${random.below(3)} ORDER BY COUNT(*) DESC, ${order.join(", ")} LIMIT 5 OFFSET ${random.below(2)}`
    : "";
  return {
    sql: `${before}SELECT ${[...selected, ...figures].join(", ")} ${rows}${grouping}${ending}`,
    keys: keys.map((_, at) => `k${at}`),
    ...(text.length > 0 && {
      peopleSql: `${before}SELECT ${selected.join(", ")}, COUNT(DISTINCT ${from.ids[0]}) AS people ${rows}${grouping}`,
    }),
    isOrdered,
  };
}
