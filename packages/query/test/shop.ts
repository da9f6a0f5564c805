// A small shop with blanks in most columns, people without orders, and orders without people.
import { insecureSeededRandom } from "@hushstat/core";

const random = insecureSeededRandom(17);
const pick = <Value>(values: readonly Value[]): Value => values[random.below(values.length)];
const sometimes = <Value>(cell: Value): Value | null => (random.below(10) === 0 ? null : cell);
const day = (): string => new Date(Date.UTC(2026, 0, 1 + random.below(90))).toISOString().slice(0, 10);
const times = <Value>(count: number, make: (place: number) => Value): Value[] =>
  Array.from({ length: count }, (_, place) => make(place));

export const COUNTRIES = ["DE", "FR", "US", "BR"] as const;
export const KINDS = ["view", "cart", "buy"] as const;

export const ROWS = {
  users: times(60, (id) => ({
    id,
    country: sometimes(pick(COUNTRIES)),
    plan: pick(["free", "paid"]),
    age: sometimes(18 + random.below(60)),
    joined: day(),
  })),
  orders: times(200, (number) => ({
    user_id: 8 + random.below(56),
    number,
    amount: sometimes(random.below(2000) / 4),
    discount: sometimes(random.below(21) - 10),
    day: sometimes(day()),
  })),
  events: times(300, () => ({
    user_id: random.below(50),
    kind: pick(KINDS),
    page: sometimes(pick(["/", "/pricing", "/docs/a", "/docs/b"])),
    number: sometimes(random.below(200)),
    day: day(),
  })),
  countries: [
    { code: "DE", name: "Germany", zone: "EU", tax: 19 },
    { code: "FR", name: "France", zone: "EU", tax: 20 },
    { code: "US", name: "United States", zone: "other", tax: 7 },
    { code: "JP", name: "Japan", zone: "other", tax: 10 },
  ],
};

const QUARTER = { type: "date", bounds: ["2026-01-01", "2026-03-31"] } as const;

export const TABLES = {
  users: {
    person: "id",
    columns: {
      country: { levels: COUNTRIES },
      plan: { levels: ["free", "paid"] },
      age: { bounds: [18, 80] },
      joined: QUARTER,
    },
  },
  orders: {
    person: "user_id",
    columns: {
      number: { bounds: [0, 200] },
      amount: { bounds: [0, 500] },
      discount: { bounds: [-10, 10] },
      day: QUARTER,
    },
  },
  events: {
    person: "user_id",
    columns: { kind: { levels: KINDS }, page: { type: "text" }, number: { bounds: [0, 200] }, day: QUARTER },
  },
  countries: {
    public: true,
    columns: {
      code: { type: "text" },
      name: { type: "text" },
      zone: { levels: ["EU", "other"] },
      tax: { bounds: [0, 30] },
    },
  },
} as const;

export type Engine = "duckdb" | "postgres" | "clickhouse";
type Records = Readonly<Record<string, readonly Record<string, unknown>[]>>;

const TYPES = {
  duckdb: { whole: "integer", number: "double", text: "varchar", date: "date" },
  postgres: { whole: "int4", number: "float8", text: "text", date: "date" },
  clickhouse: {
    whole: "Nullable(Int32)",
    number: "Nullable(Float64)",
    text: "Nullable(String)",
    date: "Nullable(Date)",
  },
};

/** Statements that make these tables in an engine. A column's cells decide its type. */
export function statementsFor(engine: Engine, records: Records = ROWS): string[] {
  return Object.entries(records).flatMap(([table, rows]) => {
    const columns = Object.keys(rows[0]).map((name) => {
      const cell = rows.find((row) => row[name] !== null)?.[name];
      const kind = /id$|key$/.test(name)
        ? "whole"
        : typeof cell === "number"
          ? "number"
          : /^\d{4}-/.test(String(cell))
            ? "date"
            : "text";
      return `"${name}" ${TYPES[engine][kind]}`;
    });
    const values = rows.map(
      (row) => `(${Object.values(row).map((cell) => (typeof cell === "string" ? `'${cell}'` : String(cell)))})`,
    );
    const storage = engine === "clickhouse" ? " ENGINE = Memory" : "";
    return [`CREATE TABLE ${table} (${columns})${storage}`, `INSERT INTO ${table} VALUES ${values}`];
  });
}

/** Declared tables, each with its data. */
export const placed = <Tables extends object>(
  tables: Tables,
  dataOf: (name: string) => unknown,
): { [Name in keyof Tables]: Tables[Name] & { data: string } } =>
  Object.fromEntries(Object.entries(tables).map(([name, own]) => [name, { ...own, data: dataOf(name) }])) as never;

export const inMemory = (records: Records = ROWS): ReturnType<typeof placed<typeof TABLES>> =>
  placed(TABLES, (name) => records[name]);

/** Caps that touch nobody, and so little noise that answers agree with the plain ones to several digits. */
export const [WIDE, NO_NOISE] = [{ maxRows: 200 }, { epsilon: 1e9, delta: 1e-6 }];
