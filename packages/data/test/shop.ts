// Small, awkward tables of a shop, and random trees of rows over them. The engines' tests and the audit use them too.
import { insecureSeededRandom, type Aggregation, type ColumnSpec, type Table } from "@hushstat/core";
import { copyOf, expr, holds, isPublic, narrowed, ownerOf, quantizer, tableOf, textOf } from "@hushstat/data/internal";

export const numeric = (name: string) => ({ name, type: "numeric" }) as const;
export const text = (name: string) => ({ name, type: "text" }) as const;
const country = { name: "country", type: "categorical", levels: ["DE", "FR", "US"] } as const;

const NUMBERS = [0, 1, 1, 2, 2.5, -3, 7, 40, 1e200, null];
const PAGES = ["/a", "/a/b", "/A/b/c", "50%", "x_y", "é😀/z", "7", "a.b", "back\\slash", "x\ny", null];
const DAYS = [20_454, 20_454.5, 20_455, 20_484.75, 20_512, 19_782, -1, null];
const CODES = ["DE", "FR", "US", "XX", null];

/** Each table's columns, and the cells that they are filled from. Ids are numbers, but text among the events. */
export const SHOP = {
  users: {
    owner: text("id"),
    rows: 9,
    columns: [
      [country, CODES],
      [{ ...numeric("age"), missing: 2 }, NUMBERS],
    ],
  },
  orders: {
    owner: text("user_id"),
    rows: 30,
    columns: [
      [numeric("amount"), NUMBERS],
      [numeric("at"), DAYS],
      [text("code"), CODES],
    ],
  },
  events: {
    owner: text("id"),
    rows: 30,
    columns: [
      [text("page"), PAGES],
      [numeric("at"), DAYS],
      [numeric("amount"), NUMBERS],
    ],
  },
  countries: {
    rows: 7,
    columns: [
      [text("code"), CODES],
      [numeric("rate"), NUMBERS],
      [text("site"), PAGES],
    ],
  },
};
export const PEOPLE = 8;

export type Records = Record<string, Record<string, unknown>[]>;

export function shopRecords(seed: number): Records {
  const random = insecureSeededRandom(seed);
  const entries = Object.entries(SHOP).map(([name, { owner, rows, columns }]) => {
    const record = () => {
      const person = random.below(PEOPLE + 1);
      const id = person === PEOPLE ? null : name === "events" ? String(person) : person;
      const cells = columns.map(([column, choices]) => [column.name, choices[random.below(choices.length)]]);
      return Object.fromEntries([...(owner ? [[owner.name, id]] : []), ...cells]);
    };
    return [name, Array.from({ length: rows }, record)];
  });
  return Object.fromEntries(entries);
}

export const columnsOfTable = (name: string): ColumnSpec[] => [
  ...(SHOP[name].owner ? [SHOP[name].owner] : []),
  ...SHOP[name].columns.map(([column]) => column),
];

export function shopTables(records: Records): Record<string, Table> {
  const entries = Object.entries(records).map(([name, rows]) => [
    name,
    tableOf(
      rows.length,
      columnsOfTable(name).map((column) => [column, rows.map((row) => row[column.name])]),
    ),
  ]);
  return Object.fromEntries(entries);
}

export const scanOf = (table: string) =>
  ({ type: "scan", table, owner: SHOP[table].owner, isPublic: !SHOP[table].owner }) as const;

/** A random tree with the columns that it has. Its unit is a person, a row or a person's day. */
export function randomRows(seed: number, { unit = "person", sideRows = 1000 } = {}) {
  const random = insecureSeededRandom(seed);
  const pick = (choices) => choices[random.below(choices.length)];
  const some = (choices) => choices.filter(() => random.below(2));
  let count = 0;
  const fresh = () => `made ${count++}`;

  function textOn(columns, depth) {
    const own = columns.filter(({ type }) => type !== "numeric");
    const part = () => textOn(columns, depth - 1);
    if (depth === 0)
      return own.length > 0 && random.below(5) ? { op: "cell", column: pick(own) } : pick(["DE", "/a", ""]);
    return pick([
      part,
      () => ({ op: pick(["lower", "upper"]), texts: [part()] }),
      () => ({ op: "concat", texts: [part(), part()] }),
      () => ({ op: "substring", texts: [part()], start: pick([1, 2, 9]), length: pick([1, 2, undefined]) }),
      () => ({ op: "piece", texts: [part()], separator: pick(["/", "."]), place: pick([1, 2, 3]) }),
      () => ({ op: "choose", condition: condition(columns, depth - 1), texts: [part(), part()] }),
    ])();
  }
  function number(columns, depth) {
    const own = columns.filter(({ type }) => type !== "text");
    const part = () => number(columns, depth - 1);
    if (depth === 0) return own.length > 0 && random.below(5) ? copyOf(pick(own)).expression : pick([0, 1, 2, null]);
    return pick([
      part,
      () => pick([expr.add, expr.subtract, expr.multiply, expr.divide, expr.least, expr.coalesce])(part(), part()),
      () => ({ op: pick(["month", "monthStart", "floor"]), of: [part()] }),
      () => ({ op: pick(["length", "spelledNumber"]), texts: [textOn(columns, depth - 1)] }),
      () => condition(columns, depth - 1),
    ])();
  }
  function condition(columns, depth) {
    return pick([
      () => expr.atMost(number(columns, depth), number(columns, depth)),
      () => expr.atMost(number(columns, depth), number(columns, depth)),
      () => expr.not(expr.isBlank(number(columns, depth))),
      () => ({
        op: "like",
        texts: [textOn(columns, depth)],
        pattern: pick(["/%", "%\\%", "__", "%_/%", "x_y", "%a.b", "%"]),
      }),
      () => expr.not({ op: "sameText", texts: [textOn(columns, depth), textOn(columns, depth)] }),
    ])();
  }
  const computed = (columns) =>
    random.below(3)
      ? { column: numeric(fresh()), expression: number(columns, 2) }
      : { column: text(fresh()), expression: { op: "text", texts: [textOn(columns, 2)] } };

  function scan(table) {
    const rows = { ...scanOf(table), ...(unit === "row" && { owner: undefined }) };
    return {
      rows: unit === "day" && rows.owner ? { ...rows, day: numeric("at") } : rows,
      columns: columnsOfTable(table),
    };
  }
  function join(first, second) {
    const [columns, otherColumns] = [first, second].map((side) =>
      side.columns.map((column) => copyOf(column, fresh())),
    );
    const [kind, all] = [pick(["inner", "left", "mark"]), [...columns, ...otherColumns].map(({ column }) => column)];
    const asText = (side) =>
      side.columns.find(({ name }) => /code|country/.test(name)) ?? side.columns.find(({ type }) => type !== "numeric");
    const hasTexts = asText(first) && asText(second) && random.below(3);
    const key = [first, second].map((side) => (hasTexts ? textOf(asText(side)) : number(side.columns, 0)));
    const mark = kind === "mark" ? numeric(fresh()) : undefined;
    return {
      rows: {
        ...{ type: "join", kind, mark, from: first.rows, other: second.rows, columns, otherColumns, sideRows },
        keys: isPublic(second.rows) || random.below(5) === 0 ? [key] : undefined,
        condition: random.below(2) ? condition(all, random.below(2)) : undefined,
      },
      columns: mark ? [...all.slice(0, columns.length), mark] : all,
    };
  }
  function tree(depth, isOpen = false) {
    if (depth === 0)
      return scan(isOpen ? "countries" : pick(unit === "day" ? ["orders", "events"] : ["users", "orders", "events"]));
    const below = tree(depth - 1, isOpen);
    const { rows: from, columns } = below;
    const withPublic = () => join(below, tree(random.below(depth), true));
    const withPrivate = () => join(below, tree(random.below(depth)));
    const derive = (made) => ({ rows: { type: "derive", from, columns: [made] }, columns: [...columns, made.column] });
    const filter = () => {
      const column = numeric(fresh());
      const { rows } = derive({ column, expression: condition(columns, 1) });
      return { rows: { type: "filter", from: rows, where: [[holds(column)]] }, columns };
    };
    const group = () => {
      const keys = some(columns)
        .slice(0, 2)
        .map((column) => copyOf(column, fresh()));
      const totals = ["count", "sum", pick(["min", "max"])].map((aggregate) => ({
        ...{ aggregate, column: numeric(fresh()), expression: number(columns, 1), bounds: [-5, 20] },
      }));
      return {
        rows: { type: "group-by-owner", from, keys, totals },
        columns: [...keys, ...totals].map(({ column }) => column),
      };
    };
    return pick([
      () => derive(computed(columns)),
      filter,
      withPublic,
      ...(ownerOf(from) ? [withPrivate, withPrivate, group] : []),
    ])();
  }

  const { rows, columns } = tree(1 + random.below(3));
  const wanted = random.shuffle([...columns]).slice(0, 4);
  return { rows: narrowed(rows, wanted), columns: wanted };
}

/** Groups some rows by their owner and by all of these columns, blanks included, so that the totals show every row. */
export function showing({ rows, columns }): Aggregation {
  const { term } = quantizer([-1e5, 1e5], 30);
  const keys = columns.map((column) =>
    column.type === "numeric"
      ? { ...term(column, NaN), blank: -1 }
      : { type: "text", column: { ...column, missing: column.missing ?? "(blank)" } },
  );
  const owner = ownerOf(rows);
  return { from: rows, keys: [...(owner ? [{ type: "text", column: owner }] : []), ...keys] };
}

/** The tables without one unit: a person, one of their days, or the row at that place in each private table. */
export function without(records: Records, person: number, unit = "person"): Records {
  const isTheirs = (table, row, place) => {
    if (!SHOP[table].owner || unit === "row") return Boolean(SHOP[table].owner) && place === person;
    return (
      String(row[SHOP[table].owner.name]) === String(person) && (unit === "person" || Math.floor(row.at) === 20_454)
    );
  };
  const entries = Object.entries(records).map(([table, rows]) => [
    table,
    rows.filter((row, place) => !isTheirs(table, row, place)),
  ]);
  return Object.fromEntries(entries);
}
